package org.fixedgrid.jobs.export.cog;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.COMPRESSION_ZLIB;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PREDICTOR_HORIZONTAL_DIFFERENCING;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PREDICTOR_NONE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.SAMPLE_FORMAT_FLOATING_POINT;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.SAMPLE_FORMAT_UNSIGNED_INTEGER;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_COMPRESSION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_IMAGE_WIDTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_NEW_SUBFILE_TYPE;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PLANAR_CONFIGURATION;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PREDICTOR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLES_PER_PIXEL;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_SAMPLE_FORMAT;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_BYTE_COUNTS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_LENGTH;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_OFFSETS;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_TILE_WIDTH;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.image.LittleEndian;
import org.fixedgrid.jobs.export.image.ScratchFile;
import org.fixedgrid.read.formats.geotiff.GdalMetadata;
import org.fixedgrid.read.formats.geotiff.GeoTiffCodes;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.RasterLayer;
import org.jspecify.annotations.Nullable;

/**
 * Cloud-optimised GeoTIFF (OGC 21-026): all directories first, then the tiles from the smallest
 * overview to the full image. The bands of a TIFF share one type, so each raster gets a file.
 *
 * <p>ImageIO's TIFF writers can neither order a file so nor compress 16 bits with a predictor.
 *
 * @param classicLimitBytes a file that might be larger is a BigTIFF
 */
public record CogWriter(long classicLimitBytes) implements ImageWriter {
  public static final CogWriter DEFAULT = new CogWriter(4_000_000_000L);

  /** Tells GDAL of the layout. When it edits a file in place, it changes the NO to YES. */
  private static final String LAYOUT_NOTE =
      layoutNote(
          """
          LAYOUT=IFDS_BEFORE_DATA
          BLOCK_ORDER=ROW_MAJOR
          BLOCK_LEADER=SIZE_AS_UINT4
          BLOCK_TRAILER=LAST_4_BYTES_REPEATED
          WRITER=fixedgrid
          KNOWN_INCOMPATIBLE_EDITION=NO
          """);

  private static final int LEADER_BYTES = 4;
  private static final int TRAILER_BYTES = 4;

  private static String layoutNote(String lines) {
    // The space is room for that.
    return String.format(
        Locale.ROOT, "GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s ", lines.length() + 1, lines);
  }

  @Override
  public Map<String, Draft> files(ExportImage image, int copy) {
    Map<String, Draft> files = new LinkedHashMap<>();
    List<String> layers =
        image.description().info().layers().stream().map(RasterLayer::toString).toList();
    for (int i = 0; i <= layers.size(); i++) {
      int raster = i;
      String layer = raster == 0 ? "" : layers.get(raster - 1);
      boolean classes =
          raster == 0 ? image.band().kind() == Kind.CLASS : layer.equals("platform_id");
      files.put(
          image.id().fileName(copy, layer) + ".tif", path -> write(image, raster, !classes, path));
    }
    return files;
  }

  @Override
  public Optional<String> historyIfUntouched(Source source) throws IOException {
    byte[] head = source.head(2 * Long.BYTES + LAYOUT_NOTE.length());
    return new String(head, StandardCharsets.ISO_8859_1).contains(LAYOUT_NOTE)
        ? GdalMetadata.item(source, "history")
        : Optional.empty();
  }

  @Override
  public String mediaType() {
    return "image/tiff; application=geotiff; profile=cloud-optimized";
  }

  private void write(ExportImage image, int raster, boolean averaged, Path path)
      throws IOException {
    try (ScratchFile scratch = new ScratchFile();
        OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
      List<Pyramid.Level> levels =
          new Pyramid(image.layers().get(raster), image.window(), averaged, scratch).build();
      long tileBytes =
          levels.stream().flatMapToInt(level -> Arrays.stream(level.sizes())).asLongStream().sum();
      int offsetBytes = tileBytes > classicLimitBytes ? Long.BYTES : Integer.BYTES;
      List<TiffDirectory> directories = new ArrayList<>();
      for (Pyramid.Level level : levels) {
        directories.add(directory(level, image.layers().get(raster).packing(), offsetBytes));
      }
      GeoTiffTags.add(directories.get(0), image, raster);
      directories.stream().skip(1).forEach(overview -> overview.longs(TAG_NEW_SUBFILE_TYPE, 1));
      // The head is as long whatever offsets it holds.
      int headBytes = head(directories, levels, offsetBytes, 0).length;
      out.write(head(directories, levels, offsetBytes, headBytes));
      for (int depth = levels.size() - 1; depth >= 0; depth--) {
        Pyramid.Level level = levels.get(depth);
        for (int i = 0; i < level.sizes().length; i++) {
          byte[] tile = scratch.get(level.positions()[i], level.sizes()[i]);
          out.write(new LittleEndian().u32(tile.length).toByteArray());
          out.write(tile);
          out.write(tile, tile.length - TRAILER_BYTES, TRAILER_BYTES);
        }
      }
    }
  }

  private static TiffDirectory directory(
      Pyramid.Level level, @Nullable Packing packing, int offsetBytes) {
    TiffDirectory tags = new TiffDirectory(offsetBytes);
    tags.longs(TAG_IMAGE_WIDTH, level.width());
    tags.longs(TAG_IMAGE_LENGTH, level.height());
    tags.shorts(TAG_BITS_PER_SAMPLE, Byte.SIZE * Raster.pixelBytes(packing));
    tags.shorts(TAG_COMPRESSION, COMPRESSION_ZLIB);
    tags.shorts(TAG_PHOTOMETRIC_INTERPRETATION, PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO);
    tags.shorts(TAG_SAMPLES_PER_PIXEL, 1);
    tags.shorts(TAG_PLANAR_CONFIGURATION, 1);
    tags.shorts(
        TAG_PREDICTOR, packing == null ? PREDICTOR_NONE : PREDICTOR_HORIZONTAL_DIFFERENCING);
    tags.shorts(TAG_TILE_WIDTH, Pyramid.TILE_SIDE);
    tags.shorts(TAG_TILE_LENGTH, Pyramid.TILE_SIDE);
    tags.longs(TAG_TILE_BYTE_COUNTS, Arrays.stream(level.sizes()).asLongStream().toArray());
    tags.shorts(
        TAG_SAMPLE_FORMAT,
        packing == null ? SAMPLE_FORMAT_FLOATING_POINT : SAMPLE_FORMAT_UNSIGNED_INTEGER);
    tags.text(GeoTiffCodes.GDAL_NODATA, packing == null ? "nan" : String.valueOf(Packing.MISSING));
    return tags;
  }

  private static byte[] head(
      List<TiffDirectory> directories,
      List<Pyramid.Level> levels,
      int offsetBytes,
      long tilesStart) {
    long position = tilesStart;
    for (int depth = levels.size() - 1; depth >= 0; depth--) {
      int[] sizes = levels.get(depth).sizes();
      long[] offsets = new long[sizes.length];
      for (int i = 0; i < sizes.length; i++) {
        offsets[i] = position + LEADER_BYTES;
        position += LEADER_BYTES + sizes[i] + TRAILER_BYTES;
      }
      directories.get(depth).offsets(TAG_TILE_OFFSETS, offsets);
    }
    LittleEndian head = new LittleEndian().text("II");
    if (offsetBytes == Long.BYTES) {
      head.u16(GeoTiffCodes.BIGTIFF_MAGIC, offsetBytes, 0);
    } else {
      head.u16(GeoTiffCodes.TIFF_MAGIC);
    }
    int first = (head.size() + offsetBytes + LAYOUT_NOTE.length() + 1) / 2 * 2;
    head.whole(first, offsetBytes).text(LAYOUT_NOTE).padTo(first);
    for (int i = 0; i < directories.size(); i++) {
      directories.get(i).write(head, i == directories.size() - 1);
    }
    return head.toByteArray();
  }
}
