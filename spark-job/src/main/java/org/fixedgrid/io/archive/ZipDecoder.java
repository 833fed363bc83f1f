package org.fixedgrid.io.archive;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.compress.compressors.deflate.DeflateCompressorInputStream;
import org.apache.commons.compress.compressors.deflate.DeflateParameters;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.InputFile.Member;

/** Expands a member of a zip, and holds it to the size and checksum that the zip lists. */
record ZipDecoder(Member member, long bytes) implements ExpandedContent.Decoder {
  @Override
  public String title() {
    return "zip";
  }

  @Override
  public InputStream open(InputStream packed) throws IOException {
    return new CheckedInputStream(expand(packed), new CRC32()) {
      private long total;

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        total += Math.max(0, count);
        if (total > bytes
            || (count < 0 && (total < bytes || getChecksum().getValue() != member.crc()))) {
          throw new BadInputException(
              "The file is damaged: it has not the size and CRC that its zip lists; fetch it again");
        }
        return count;
      }
    };
  }

  private InputStream expand(InputStream packed) throws IOException {
    int method = member.zipMethod();
    if (method == ZipMethod.STORED.getCode()) {
      return packed;
    } else if (method == ZipMethod.DEFLATED.getCode()) {
      DeflateParameters raw = new DeflateParameters();
      raw.setWithZlibHeader(false);
      // Without a header, zlib may ask for one byte beyond the data.
      return new DeflateCompressorInputStream(
          new SequenceInputStream(packed, new ByteArrayInputStream(new byte[1])), raw);
    } else if (method == ZipMethod.ENHANCED_DEFLATED.getCode()) {
      return new Deflate64CompressorInputStream(packed);
    } else if (method == ZipMethod.BZIP2.getCode()) {
      return Compression.BZIP2.open(packed);
    } else if (method == ZipMethod.XZ.getCode()) {
      return Compression.XZ.open(packed);
    }
    throw new BadInputException(
        "The file is compressed with zip method "
            + method
            + ", which is not read; unpack it first");
  }
}
