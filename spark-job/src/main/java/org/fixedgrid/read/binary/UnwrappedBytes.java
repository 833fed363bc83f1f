package org.fixedgrid.read.binary;

import java.io.IOException;
import java.util.Arrays;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.scene.Limits;

/**
 * A file that its reader goes through from start to end, so that a compressed one need not be
 * expanded beforehand. The head is kept for all who ask.
 */
public final class UnwrappedBytes {
  /** Bytes after the declared end that pass for padding, as to a block of a cipher or a disk. */
  static final int MAX_PADDING_BYTES = 4096;

  private final Source source;
  private byte[] head = new byte[0];

  private UnwrappedBytes(Source source) {
    this.source = source;
  }

  /** The content of a source, shared by all formats. */
  public static UnwrappedBytes of(Source source) throws IOException {
    return source.view(UnwrappedBytes.class, () -> new UnwrappedBytes(source));
  }

  /** The first bytes, or all of a shorter content. */
  public byte[] peek(int length) throws IOException {
    if (head.length < length) {
      byte[] longer = Arrays.copyOf(head, length);
      int count = source.readForward(head.length, longer, head.length, length - head.length);
      head = Arrays.copyOf(longer, head.length + count);
    }
    return Arrays.copyOf(head, Math.min(length, head.length));
  }

  /** Exactly the first bytes; a shorter content is rejected as truncated. */
  public byte[] head(int length) throws IOException {
    byte[] bytes = peek(length);
    if (bytes.length < length) {
      throw source.truncated(length);
    }
    return bytes;
  }

  /** Exactly these bytes; a content that ends before them is rejected as truncated. */
  public byte[] bytes(long position, long length) throws IOException {
    byte[] bytes = new byte[Limits.checkBlock("a block", length)];
    if (source.readForward(position, bytes, 0, bytes.length) < length) {
      throw source.truncated(position + length);
    }
    return bytes;
  }

  /** Checks the length that the header declares, as far as that needs no decompression. */
  public void checkLength(long declaredBytes) {
    if (!source.isCompressed()) {
      checkEnd(declaredBytes);
    }
  }

  /** Reads to the end, so that every checksum is tested, but never far beyond the declared end. */
  public void drain(long declaredBytes) throws IOException {
    if (source.isCompressed()) {
      checkEnd(declaredBytes);
    }
  }

  private void checkEnd(long declaredBytes) {
    if (source.readForward(declaredBytes + MAX_PADDING_BYTES, new byte[1], 0, 1) > 0) {
      throw new BadInputException(
          "The file "
              + (source.isCompressed() ? "decompresses to" : "holds")
              + " more than the "
              + declaredBytes
              + " bytes that its header declares; fetch it again");
    }
    if (source.size() < declaredBytes) {
      throw source.truncated(declaredBytes);
    }
  }
}
