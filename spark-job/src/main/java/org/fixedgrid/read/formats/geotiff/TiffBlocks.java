package org.fixedgrid.read.formats.geotiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_NONE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PLANAR_CONFIGURATION_PLANAR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PREDICTOR_NONE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_FILL_ORDER;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_ORIENTATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_ROWS_PER_STRIP;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_STRIP_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_WIDTH;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.codec.tiff.TiffCodec;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.scene.Limits;

/** The strips or tiles of a TIFF image. Sizes are checked here, before any memory is taken. */
final class TiffBlocks {
  private static final int FLOATING_POINT_PREDICTOR = 3;

  final int height;
  final int width;
  final int bands;
  final NumberType type;
  final int blockHeight;
  final int blockWidth;

  private final Source source;
  private final ByteOrder order;
  private final TiffCodec codec;
  private final long predictor;
  private final double[] offsets;
  private final double[] sizes;

  /** How many bands lie pixel by pixel in one block. */
  private final int interleaved;

  /** Of a scene, which is read a row of blocks at a time. */
  static TiffBlocks ofScene(Source source, TiffTags tags) {
    Limits.checkImage(tags.whole(TAG_IMAGE_LENGTH, 0), tags.whole(TAG_IMAGE_WIDTH, 0));
    TiffBlocks blocks = new TiffBlocks(source, tags, Limits.MAX_SIDE);
    Limits.checkBlock(
        "a row of blocks",
        (long) Math.min(blocks.blockHeight, blocks.height) * blocks.width * Float.BYTES);
    return blocks;
  }

  TiffBlocks(Source source, TiffTags tags, int maxSide) {
    this.source = source;
    order = tags.order();
    height = (int) within("rows", tags.whole(TAG_IMAGE_LENGTH, 0), maxSide);
    width = (int) within("columns", tags.whole(TAG_IMAGE_WIDTH, 0), maxSide);
    bands = (int) within("bands", tags.whole(TAG_SAMPLES_PER_PIXEL, 1), 4096);
    type = type(tags.whole(TAG_SAMPLE_FORMAT, 1), tags.whole(TAG_BITS_PER_SAMPLE, 1));
    interleaved =
        tags.whole(TAG_PLANAR_CONFIGURATION, 1) == PLANAR_CONFIGURATION_PLANAR ? 1 : bands;
    codec = TiffCodec.of(tags.whole(TAG_COMPRESSION, COMPRESSION_NONE));
    predictor =
        codec.takesPredictor() ? within("as its predictor", tags.whole(TAG_PREDICTOR, 1), 3) : 1;
    if (tags.whole(TAG_ORIENTATION, 1) != 1 || tags.whole(TAG_FILL_ORDER, 1) != 1) {
      throw new BadInputException(
          "The file's rows or bits are in an unusual order; convert it with gdal_translate");
    }
    boolean tiled = tags.numbers(TAG_TILE_WIDTH).length > 0;
    long rows =
        tiled
            ? tags.whole(TAG_TILE_LENGTH, 0)
            : Math.min(height, tags.whole(TAG_ROWS_PER_STRIP, height));
    blockHeight = (int) within("rows in a block", rows, maxSide);
    blockWidth = (int) within("columns in a block", tags.whole(TAG_TILE_WIDTH, width), maxSide);
    Limits.checkBlock("a block", (long) blockHeight * blockWidth * interleaved * type.bytes());
    offsets = tags.numbers(tiled ? TAG_TILE_OFFSETS : TAG_STRIP_OFFSETS);
    sizes = tags.numbers(tiled ? TAG_TILE_BYTE_COUNTS : TAG_STRIP_BYTE_COUNTS);
    checkPlaces();
  }

  private static long within(String what, long number, int most) {
    if (number < 1 || number > most) {
      throw new BadInputException(
          "The header claims " + number + " " + what + "; that must be from 1 to " + most);
    }
    return number;
  }

  private static NumberType type(long format, long bits) {
    String kind = Map.of(1L, "UINT", 2L, "INT", 3L, "FLOAT").getOrDefault(format, "");
    return Arrays.stream(NumberType.values())
        .filter(each -> each.name().equals(kind + bits) && !each.name().endsWith("INT64"))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file's pixels have "
                        + bits
                        + " bits in sample format "
                        + format
                        + ", which fixedgrid does not read; convert it with gdal_translate -ot Float32"));
  }

  private void checkPlaces() {
    long count = (long) down() * across() * (bands / interleaved);
    if (offsets.length != count || sizes.length != count) {
      throw new BadInputException(
          "The header contradicts itself: the image has "
              + count
              + " blocks, and places "
              + Math.min(offsets.length, sizes.length));
    }
    double end = 0;
    for (int i = 0; i < count; i++) {
      Limits.checkBlock("a compressed block", (long) sizes[i]);
      end = Math.max(end, offsets[i] + sizes[i]);
    }
    if (!(end <= source.size())) {
      throw source.truncated((long) end);
    }
  }

  private int down() {
    return (height + blockHeight - 1) / blockHeight;
  }

  int across() {
    return (width + blockWidth - 1) / blockWidth;
  }

  /**
   * One band of a block, row by row, in the file's byte order. Empty for a block that GDAL left out
   * because all of it is missing.
   */
  Optional<ByteBuffer> read(int band, int blockRow, int blockCol) throws IOException {
    int index = (band / interleaved * down() + blockRow) * across() + blockCol;
    if (sizes[index] == 0) {
      return Optional.empty();
    }
    int rows = Math.min(blockHeight, height - blockRow * blockHeight);
    int rowBytes = blockWidth * interleaved * type.bytes();
    byte[] block = new byte[blockHeight * rowBytes];
    codec.decode(source.bytes((long) offsets[index], (int) sizes[index]), block, rows * rowBytes);
    ByteBuffer pixels = ByteBuffer.wrap(block).order(order);
    for (int row = 0; row < rows && predictor != PREDICTOR_NONE; row++) {
      if (predictor == FLOATING_POINT_PREDICTOR) {
        undoFloatPredictor(block, row * rowBytes, rowBytes);
      } else {
        undoDifferences(pixels, row * rowBytes, rowBytes, type.bytes());
      }
    }
    for (int i = 0; i < rows * blockWidth && interleaved > 1; i++) {
      System.arraycopy(
          block, (i * interleaved + band) * type.bytes(), block, i * type.bytes(), type.bytes());
    }
    return Optional.of(pixels);
  }

  /** TIFF 6.0, section 14. Floats are differenced as integers of their size. */
  private void undoDifferences(ByteBuffer row, int start, int rowBytes, int size) {
    int left = interleaved * size;
    for (int at = start + left; at < start + rowBytes; at += size) {
      switch (size) {
        case Byte.BYTES -> row.put(at, (byte) (row.get(at) + row.get(at - left)));
        case Short.BYTES -> row.putShort(at, (short) (row.getShort(at) + row.getShort(at - left)));
        case Integer.BYTES -> row.putInt(at, row.getInt(at) + row.getInt(at - left));
        default -> row.putLong(at, row.getLong(at) + row.getLong(at - left));
      }
    }
  }

  /** TIFF Technical Note 3: a row's bytes lie in planes, the highest first, and are differenced. */
  private void undoFloatPredictor(byte[] block, int start, int rowBytes) {
    undoDifferences(ByteBuffer.wrap(block), start, rowBytes, Byte.BYTES);
    byte[] planes = Arrays.copyOfRange(block, start, start + rowBytes);
    int size = type.bytes();
    int count = rowBytes / size;
    for (int plane = 0; plane < size; plane++) {
      int place = start + (order == ByteOrder.BIG_ENDIAN ? plane : size - 1 - plane);
      for (int i = 0; i < count; i++) {
        block[place + i * size] = planes[plane * count + i];
      }
    }
  }
}
