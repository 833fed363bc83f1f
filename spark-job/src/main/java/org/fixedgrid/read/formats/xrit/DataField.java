package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.PackedBits;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.codec.jpeg.GreyJpeg;
import org.fixedgrid.read.codec.wavelet.WaveletImage;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.read.scene.ReadOptions;

/** The pixels behind a header, in the file's own order, however they are packed or compressed. */
final class DataField {
  // Every segment is far smaller. Only a whole JMA disk in one file is not, and it is streamed.
  private static final int MAX_HELD_BYTES = 32 << 20;
  private static final int JPEG_START = 0xFFD8;

  private enum Coding {
    PLAIN,
    WAVELET,
    JPEG
  }

  private final UnwrappedBytes content;
  private final XritHeader header;
  private final ReadOptions options;
  private final Coding coding;

  /** Rejects a file whose pixels could not be decoded, without decoding them. */
  DataField(UnwrappedBytes content, XritHeader header, ReadOptions options) throws IOException {
    this.content = content;
    this.header = header;
    this.options = options;
    Limits.checkImage(header.lines(), header.cols());
    if (header.bitsPerPixel() < 1 || header.bitsPerPixel() > Short.SIZE) {
      throw RecordFields.contradiction(header.bitsPerPixel() + " bits a pixel");
    }
    coding = header.isCompressed() ? compression() : Coding.PLAIN;
    if (coding == Coding.PLAIN) {
      checkPlain();
    } else if (Math.max(header.pixelBytes(), header.dataBytes()) > MAX_HELD_BYTES) {
      throw new BadInputException(
          "The header claims a compressed segment of over " + MAX_HELD_BYTES + " bytes, the limit");
    } else if (coding == Coding.WAVELET) {
      WaveletImage.checkSize(header.lines(), header.cols());
      WaveletTool.named(options).ifPresent(WaveletTool::check);
    }
  }

  static BadInputException encrypted() {
    return new BadInputException(
        "The file is encrypted; decrypt it with the key that its provider issues");
  }

  // A receiver that decrypts may leave the key's number in the header, so the data decide.
  private Coding compression() throws IOException {
    byte[] head = content.head(header.headerBytes() + Short.BYTES);
    int start = Short.toUnsignedInt(ByteBuffer.wrap(head).getShort(header.headerBytes()));
    if (start == WaveletImage.START) {
      return Coding.WAVELET;
    }
    if (start == JPEG_START && header.bitsPerPixel() == Byte.SIZE) {
      return Coding.JPEG;
    }
    if (header.namesAKey()) {
      throw encrypted();
    }
    throw new BadInputException(
        "The pixels are compressed in a way that fixedgrid does not read, such as JPEG 2000 or"
            + " lossless JPEG; have the receiving software write them uncompressed");
  }

  private void checkPlain() {
    if (header.namesAKey()) {
      throw encrypted();
    }
    // A cipher pads to eight bytes.
    long spareBytes = header.dataBytes() - header.pixelBytes();
    if (spareBytes < 0 || spareBytes > Long.BYTES) {
      throw RecordFields.contradiction(
          header.lines()
              + " x "
              + header.cols()
              + " pixels of "
              + header.bitsPerPixel()
              + " bits do not take "
              + header.dataBytes()
              + " bytes");
    }
  }

  XritImage.Rows rows() throws IOException {
    if (header.dataBytes() > MAX_HELD_BYTES) {
      return row -> {
        long firstBit = firstBit(row);
        long firstByte = firstBit / Byte.SIZE;
        long endByte = (firstBit(row + 1) + Byte.SIZE - 1) / Byte.SIZE;
        byte[] packed = content.bytes(header.headerBytes() + firstByte, endByte - firstByte);
        return unpack(packed, firstBit % Byte.SIZE);
      };
    }
    byte[] data = content.bytes(header.headerBytes(), header.dataBytes());
    // Checksums first, so that no decoder is given damaged data.
    content.drain(header.fileBytes());
    return switch (coding) {
      case PLAIN -> packedRows(data);
      case JPEG -> packedRows(GreyJpeg.decode(data, header.lines(), header.cols()));
      case WAVELET -> waveletRows(data);
    };
  }

  private XritImage.Rows waveletRows(byte[] data) throws IOException {
    Optional<WaveletTool> tool = WaveletTool.named(options);
    if (tool.isPresent()) {
      return packedRows(tool.get().expand(header, content.head(header.headerBytes()), data));
    }
    short[][] rows =
        WaveletImage.decode(data, header.bitsPerPixel(), header.lines(), header.cols());
    return row -> rows[row].clone();
  }

  private XritImage.Rows packedRows(byte[] pixels) {
    return row -> unpack(pixels, firstBit(row));
  }

  // Rows are not padded, so one may start inside a byte.
  private long firstBit(int row) {
    return (long) row * header.cols() * header.bitsPerPixel();
  }

  private short[] unpack(byte[] packed, long firstBit) {
    return PackedBits.unpack(packed, firstBit, header.bitsPerPixel(), header.cols());
  }
}
