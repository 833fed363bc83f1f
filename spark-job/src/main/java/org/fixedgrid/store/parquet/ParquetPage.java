package org.fixedgrid.store.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import java.io.Closeable;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * One binary value as a finished Parquet data page: its length, then its bytes, under zstd.
 *
 * <p>A tile is compressed once, where it is made. It crosses the shuffle small, and the writer
 * copies it into the file as it is.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record ParquetPage(int rawBytes, byte[] zstd) implements Serializable {

  public byte[] value() {
    return Arrays.copyOfRange(Zstd.decompress(zstd, rawBytes), Integer.BYTES, rawBytes);
  }

  /** Keeps zstd's context and buffers from one page to the next. For one thread. */
  public static final class Compressor implements Closeable {
    /** Noisy imagery gains next to nothing from higher levels. */
    private static final int LEVEL = 1;

    private final ZstdCompressCtx context = new ZstdCompressCtx().setLevel(LEVEL).setChecksum(true);
    private byte[] plain = new byte[0];
    private byte[] packed = new byte[0];

    /**
     * For compact pixels and other differences, which owe little to repeated strings: looking for
     * fewer of those saves a third of the time and costs few bytes, if any. Spark 3.5's zstd has no
     * such settings, and goes without.
     */
    static Compressor forDifferences() {
      Compressor compressor = new Compressor();
      try {
        ZstdCompressCtx.class.getMethod("setHashLog", int.class).invoke(compressor.context, 10);
        ZstdCompressCtx.class.getMethod("setMinMatch", int.class).invoke(compressor.context, 7);
      } catch (NoSuchMethodException e) {
        return compressor;
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Cannot set up zstd", e);
      }
      return compressor;
    }

    public ParquetPage ofValue(ByteBuffer value) {
      int length = Integer.BYTES + value.remaining();
      plain = plain.length < length ? new byte[length] : plain;
      ByteBuffer.wrap(plain).order(LITTLE_ENDIAN).putInt(value.remaining()).put(value);
      return ofEncoded(plain, length);
    }

    /** From values that are already in Parquet's encoding. */
    ParquetPage ofEncoded(byte[] encoded, int length) {
      int bound = (int) Zstd.compressBound(length);
      packed = packed.length < bound ? new byte[bound] : packed;
      int size = context.compressByteArray(packed, 0, bound, encoded, 0, length);
      return new ParquetPage(length, Arrays.copyOf(packed, size));
    }

    @Override
    public void close() {
      context.close();
    }
  }
}
