package org.fixedgrid.read.formats.geotiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.elevation.ElevationGrid;
import org.fixedgrid.read.elevation.ElevationGrid.Axis;
import org.fixedgrid.read.elevation.ElevationReader;
import org.fixedgrid.read.scene.CountTable;
import org.jspecify.annotations.Nullable;

/** The heights in a GeoTIFF of one band, on a grid of latitude and longitude. */
public final class TiffElevation implements ElevationReader {
  // GeoTIFF's keys, and the EPSG's numbers for what they hold.
  private static final int MERIDIAN_KEY = 2051;
  private static final int GREENWICH = 8901;
  private static final int ANGULAR_UNITS_KEY = 2054;
  private static final int DEGREE = 9102;
  private static final int VERTICAL_UNITS_KEY = 4099;
  private static final Map<Integer, String> VERTICAL_UNITS =
      Map.of(9002, "ft", 9003, "ft", 9036, "km");

  private final TiffBlocks blocks;
  private final TiffCoding coding;
  private final @Nullable CountTable shorts;
  private final float metresPerUnit;
  private final ElevationGrid grid;

  private TiffElevation(Source source, TiffTags tags) {
    if (tags.geoKey(GeoTiffCodes.MODEL_TYPE_KEY, 0) != GeoTiffCodes.GEOGRAPHIC
        || tags.geoKey(ANGULAR_UNITS_KEY, DEGREE) != DEGREE
        || tags.geoKey(MERIDIAN_KEY, GREENWICH) != GREENWICH) {
      throw new BadInputException(
          "It is not on a grid of latitude and longitude, in degrees from Greenwich; convert it"
              + " with gdalwarp -t_srs EPSG:4326");
    }
    GeoTiffFormat.requireValues(tags);
    blocks = new TiffBlocks(source, tags, ElevationGrid.MAX_SIDE);
    if (blocks.bands != 1) {
      throw new BadInputException(
          "It has " + blocks.bands + " bands; keep that of the heights, with gdal_translate -b");
    }
    GdalMetadata band = GdalMetadata.of(tags).ofBand(0);
    coding = new TiffCoding(tags, blocks.type, band);
    shorts = blocks.type.bytes() == Short.BYTES ? coding.table().orElse(null) : null;
    metresPerUnit =
        (float)
            ElevationReader.requireLength(
                band.text("role:unittype", "units")
                    .orElse(VERTICAL_UNITS.getOrDefault(tags.geoKey(VERTICAL_UNITS_KEY, 0), "")));
    double[] centres = GeoTiffNavigation.centres(tags);
    grid =
        new ElevationGrid(
            new Axis(centres[2], centres[3], blocks.height),
            new Axis(centres[0], centres[1], blocks.width),
            blocks.blockHeight,
            blocks.blockWidth);
  }

  /** Empty if the file is no TIFF. */
  public static Optional<ElevationReader> probe(Source source) throws IOException {
    return TiffInput.isTiff(source.head(4))
        ? Optional.of(new TiffElevation(source, TiffTags.of(source)))
        : Optional.empty();
  }

  @Override
  public ElevationGrid grid() {
    return grid;
  }

  @Override
  public float[][] read(Window cells) throws IOException {
    float[][] rows = new float[cells.height()][cells.width()];
    int height = blocks.blockHeight;
    int width = blocks.blockWidth;
    for (int down = cells.firstLine() / height; down * height < cells.endLine(); down++) {
      for (int across = cells.firstCol() / width; across * width < cells.endCol(); across++) {
        Window block = new Window(down * height, across * width, height, width);
        Window part = block.intersection(cells);
        ByteBuffer data = blocks.read(0, down, across).orElse(null);
        for (int line = part.firstLine(); line < part.endLine(); line++) {
          float[] row = rows[line - cells.firstLine()];
          int start = (line - block.firstLine()) * width - block.firstCol();
          for (int col = part.firstCol(); col < part.endCol(); col++) {
            row[col - cells.firstCol()] =
                data == null ? Float.NaN : value(data, start + col) * metresPerUnit;
          }
        }
      }
    }
    return rows;
  }

  private float value(ByteBuffer block, int index) {
    return shorts == null
        ? coding.value(block, index)
        : shorts.value(block.getShort(Short.BYTES * index));
  }
}
