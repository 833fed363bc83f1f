package org.fixedgrid.read.codec.tiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_DEFLATE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_LZW;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_NONE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_PACKBITS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_ZLIB;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdException;
import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.zip.DataFormatException;
import org.apache.commons.compress.compressors.lzw.LZWInputStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.codec.deflate.Inflate;

/** The lossless compressions of TIFF, each from a library. */
public enum TiffCodec {
  NONE,
  LZW,
  DEFLATE,
  PACK_BITS,
  ZSTD;

  private static final Map<Long, String> OTHERS =
      Map.of(
          6L, "JPEG", 7L, "JPEG", 34887L, "LERC", 34925L, "LZMA", 50001L, "WebP", 50002L,
          "JPEG XL");

  public static TiffCodec of(long code) {
    return switch ((int) code) {
      case COMPRESSION_NONE -> NONE;
      case COMPRESSION_LZW -> LZW;
      case COMPRESSION_ZLIB, COMPRESSION_DEFLATE -> DEFLATE;
      case COMPRESSION_PACKBITS -> PACK_BITS;
      case 50000 -> ZSTD;
      default ->
          throw new BadInputException(
              "The file is compressed by "
                  + OTHERS.getOrDefault(code, "method " + code)
                  + ", which fixedgrid does not read; convert it with gdal_translate -co COMPRESS=DEFLATE");
    };
  }

  /** A predictor tag means nothing beside the other codecs. */
  public boolean takesPredictor() {
    return this != NONE && this != PACK_BITS;
  }

  /** Fills at least the first {@code needed} bytes of a block. */
  public void decode(byte[] packed, byte[] block, int needed) {
    try {
      if (run(packed, block) < needed) {
        throw new BadInputException(
            "The file is damaged: a block of pixels ends early; fetch it again");
      }
    } catch (IOException | DataFormatException | ZstdException | IndexOutOfBoundsException e) {
      throw new BadInputException(
          "The file is damaged: a block of pixels does not decompress; fetch it again", e);
    }
  }

  private int run(byte[] packed, byte[] block) throws IOException, DataFormatException {
    InputStream in = new ByteArrayInputStream(packed);
    return switch (this) {
      case NONE -> in.readNBytes(block, 0, block.length);
      case LZW -> new TiffLzw(in).readNBytes(block, 0, block.length);
      case DEFLATE -> Inflate.FASTEST.run(packed, packed.length, block);
      case PACK_BITS ->
          new DecoderStream(in, new PackBitsDecoder()).readNBytes(block, 0, block.length);
      case ZSTD -> (int) Zstd.decompress(block, packed);
    };
  }

  /** TIFF 6.0, section 13: codes of 9 to 12 bits, high bit first, which widen one code early. */
  private static final class TiffLzw extends LZWInputStream {
    private static final int MAX_BITS = 12;
    private static final int END = 257;
    private boolean ended;

    TiffLzw(InputStream in) {
      super(in, ByteOrder.BIG_ENDIAN);
      setClearCode(DEFAULT_CODE_SIZE);
      initializeTables(MAX_BITS);
      setTableSize(END + 1);
    }

    @Override
    protected int addEntry(int previousCode, byte character) {
      return addEntry(previousCode, character, 1 << MAX_BITS);
    }

    @Override
    protected int decompressNextSymbol() throws IOException {
      int code = ended ? END : readNextCode();
      for (; code == getClearCode(); code = readNextCode()) {
        setTableSize(END + 1);
        resetCodeSize();
        resetPreviousCode();
      }
      if (code < 0 || code == END) {
        ended = true;
        return -1;
      }
      if (code > getTableSize()) {
        throw new IOException("LZW code " + code + " is not in the table");
      }
      boolean unfinished = code == getTableSize();
      if (unfinished) {
        addRepeatOfPreviousCode();
      }
      int result = expandCodeToOutputStack(code, unfinished);
      if (getTableSize() + 1 >= 1 << getCodeSize() && getCodeSize() < MAX_BITS) {
        incrementCodeSize();
      }
      return result;
    }
  }
}
