package org.fixedgrid.read.formats.geotiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import javax.imageio.stream.ImageInputStreamImpl;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;

/** A TIFF file as ImageIO's stream, for its directories. */
final class TiffInput extends ImageInputStreamImpl {
  /** A COG has all its directories in about so many bytes at its start. */
  private static final int PAGE_BYTES = 1 << 15;

  private static final int MAX_DIRECTORIES = 256;

  /** Offsets and sizes for two million blocks. */
  private static final long MAX_TAG_BYTES = 32 << 20;

  /** Of one value, by the number of its type. */
  private static final int[] TYPE_BYTES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private final Source source;
  private byte[] page = new byte[0];
  private long pageStart;

  TiffInput(Source source) {
    this.source = source;
  }

  /** Either byte order, classic or BigTIFF. */
  static boolean isTiff(byte[] head) {
    return new String(head, StandardCharsets.ISO_8859_1).matches("II[*+]\0|MM\0[*+]");
  }

  /**
   * Refuses directories that are cut short or too large, and goes back to the start. The library
   * would pass over the first, scale and all, and take memory for the second.
   */
  void checkDirectories() throws IOException {
    ByteOrder order = bytes(0, 1).get() == 'I' ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    setByteOrder(order);
    boolean big = bytes(2, 2).getShort() == GeoTiffCodes.BIGTIFF_MAGIC;
    int offsetBytes = big ? Long.BYTES : Integer.BYTES;
    int countBytes = big ? Long.BYTES : Short.BYTES;
    int entryBytes = 4 + 2 * offsetBytes;
    long total = 0;
    long at = unsigned(offsetBytes, offsetBytes);
    for (int directories = 1; at != 0; directories++) {
      long entries = unsigned(at, countBytes);
      at += countBytes;
      for (long i = 0; i < entries; i++, at += entryBytes) {
        long type = unsigned(at + 2, Short.BYTES);
        long count = Math.min(MAX_TAG_BYTES, unsigned(at + 4, offsetBytes));
        long size = count * (type < TYPE_BYTES.length ? TYPE_BYTES[(int) type] : 0);
        total += entryBytes + size;
        if (size == 0 && count > 0) {
          throw new BadInputException("The file is damaged: a TIFF tag has the type " + type);
        }
        if (total > MAX_TAG_BYTES) {
          throw new BadInputException(
              "The file claims more than " + MAX_TAG_BYTES + " bytes of TIFF tags");
        }
        if (size > offsetBytes) {
          requireWithin(unsigned(at + 4 + offsetBytes, offsetBytes), size);
        }
      }
      if (directories > MAX_DIRECTORIES) {
        throw new BadInputException(
            "The file claims more than " + MAX_DIRECTORIES + " TIFF directories");
      }
      at = unsigned(at, offsetBytes);
    }
    seek(0);
  }

  private long unsigned(long position, int size) throws IOException {
    ByteBuffer bytes = bytes(position, size);
    return switch (size) {
      case Short.BYTES -> Short.toUnsignedLong(bytes.getShort());
      case Integer.BYTES -> Integer.toUnsignedLong(bytes.getInt());
      default -> {
        long value = bytes.getLong();
        yield value < 0 ? Long.MAX_VALUE / 2 : Math.min(value, Long.MAX_VALUE / 2);
      }
    };
  }

  private ByteBuffer bytes(long position, int size) throws IOException {
    requireWithin(position, size);
    byte[] bytes = new byte[size];
    seek(position);
    readFully(bytes);
    return ByteBuffer.wrap(bytes).order(getByteOrder());
  }

  private void requireWithin(long position, long size) {
    if (position + size > source.size()) {
      throw source.truncated(position + size);
    }
  }

  @Override
  public long length() {
    return source.size();
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  // Never fewer bytes than the file has: ImageIO takes a short read of a number for the end.
  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = (int) Math.min(length, source.size() - streamPos);
    if (count <= 0) {
      return length == 0 ? 0 : -1;
    }
    if (streamPos < pageStart || streamPos + count > pageStart + page.length) {
      pageStart = streamPos;
      page =
          source.bytes(
              pageStart, (int) Math.min(Math.max(count, PAGE_BYTES), source.size() - pageStart));
    }
    System.arraycopy(page, (int) (streamPos - pageStart), into, offset, count);
    streamPos += count;
    return count;
  }
}
