package org.fixedgrid.read.codec.deflate;

import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Inflates a zlib stream of known size, checksum included. */
public enum Inflate {
  /** libdeflate: two to three times as fast as zlib, on the platforms that its jar covers. */
  NATIVE {
    @Override
    public int run(byte[] input, int length, byte[] output) throws DataFormatException {
      try (LibdeflateDecompressor decompressor = new LibdeflateDecompressor()) {
        return decompressor
            .zlibDecompressEx(input, 0, length, output, 0, output.length)
            .outputBytesProduced();
      } catch (LibdeflateException e) {
        throw new DataFormatException(e.getMessage());
      }
    }
  },
  JDK {
    @Override
    public int run(byte[] input, int length, byte[] output) throws DataFormatException {
      Inflater inflater = new Inflater();
      try {
        inflater.setInput(input, 0, length);
        int count = inflater.inflate(output);
        if (!inflater.finished() && (inflater.inflate(new byte[1]) > 0 || !inflater.finished())) {
          throw new DataFormatException("the stream does not end with the chunk");
        }
        return count;
      } finally {
        inflater.end();
      }
    }
  };

  public static final Inflate FASTEST = fastest();

  /** Returns the number of bytes written; a stream too long for the output is an error. */
  public abstract int run(byte[] input, int length, byte[] output) throws DataFormatException;

  private static Inflate fastest() {
    try {
      new LibdeflateDecompressor().close();
      return NATIVE;
    } catch (LinkageError unavailable) {
      return JDK;
    }
  }
}
