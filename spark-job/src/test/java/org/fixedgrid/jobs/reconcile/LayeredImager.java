package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.TestSpark;

/** Three imagers over the {@link LayeredAtmosphere}, each with its own filters and calibration. */
@SuppressWarnings("ImmutableEnumChecker") // The arrays are never changed.
enum LayeredImager {
  FY_4A(
      "FY-4A",
      "AGRI",
      "fy4a-4km",
      0.5,
      0,
      new double[] {0.8, 0, 0.85, 0.85, 1.5},
      "C09",
      "",
      "C12",
      "C13",
      "C14"),
  HIMAWARI(
      "Himawari-8",
      "AHI",
      "himawari-2km",
      0,
      0,
      new double[] {1, 1, 1, 1, 1},
      "B08",
      "B12",
      "B14",
      "B15",
      "B16"),
  GOES_WEST(
      "GOES-18",
      "ABI",
      "goes-west-2km",
      -0.3,
      0.15,
      new double[] {1.1, 1.05, 1.05, 0.95, 0.85},
      "C08",
      "C12",
      "C14",
      "C15",
      "C16");

  static final List<String> CHANNELS =
      List.of("temp_06_20um", "temp_09_70um", "temp_11_00um", "temp_12_00um", "temp_13_30um");

  /** Himawari's, for each channel. */
  static final List<LayeredAtmosphere.Filter> FILTERS =
      List.of(
          new LayeredAtmosphere.Filter(1610, 20, 0, 0),
          new LayeredAtmosphere.Filter(1040, 0.08, 0.02, 0.6),
          new LayeredAtmosphere.Filter(890, 0.12, 0.02, 0),
          new LayeredAtmosphere.Filter(810, 0.2, 0.03, 0),
          new LayeredAtmosphere.Filter(752, 0.25, 0.7, 0));

  static final double NOISE_K = 0.1;
  static final Instant START = Instant.parse("2023-01-01T00:00:00Z");

  final String platform;
  final double driftKPerYear;
  private final String instrument;
  private final String gridName;
  private final double lonDeg;
  private final double offsetK;
  private final double[] absorptions;
  private final String[] bands;

  LayeredImager(
      String platform,
      String instrument,
      String gridName,
      double offsetK,
      double driftKPerYear,
      double[] absorptions,
      String... bands) {
    this.platform = platform;
    this.instrument = instrument;
    this.gridName = gridName;
    this.lonDeg = FixedGrid.parse(gridName).viewpoint().lonDeg();
    this.offsetK = offsetK;
    this.driftKPerYear = driftKPerYear;
    this.absorptions = absorptions;
    this.bands = bands;
  }

  /** Without noise, for each channel; null from 80° off the zenith. The Earth is a sphere. */
  double[] readingsK(Instant time, double groundLonDeg, double latDeg) {
    double apart =
        Math.cos(Math.toRadians(latDeg)) * Math.cos(Math.toRadians(groundLonDeg - lonDeg));
    double radii = 42_164 / 6378.0;
    double cosZenith = (radii * apart - 1) / Math.sqrt(radii * radii + 1 - 2 * radii * apart);
    if (cosZenith < Math.cos(Math.toRadians(80))) {
      return null;
    }
    // The line of sight leans toward the point below the satellite.
    double leanDegPerKm =
        Math.sqrt(1 - cosZenith * cosZenith)
            / cosZenith
            / 111
            / Math.max(1e-6, Math.sqrt(1 - apart * apart));
    double east = Math.toRadians(lonDeg - groundLonDeg);
    double lat = Math.toRadians(latDeg);
    LayeredAtmosphere air =
        new LayeredAtmosphere(
            time,
            groundLonDeg,
            latDeg,
            leanDegPerKm * Math.sin(east) / Math.cos(lat),
            -leanDegPerKm * Math.sin(lat) * Math.cos(east));
    double errorK = offsetK + driftKPerYear * Duration.between(START, time).toDays() / 365.25;
    return IntStream.range(0, bands.length)
        .mapToDouble(k -> errorK + air.brightnessK(FILTERS.get(k).times(absorptions[k]), cosZenith))
        .toArray();
  }

  /** A row for each band, from the readings of each pixel in turn. */
  private List<TileRow> scan(
      Grid grid, int tileY, int tileX, Instant time, Function<LonLat, double[]> readingsK) {
    Window window = grid.tile(tileY, tileX);
    SplittableRandom noise = new SplittableRandom(Objects.hash(platform, time, tileY, tileX));
    float[][] values = new float[bands.length][(int) window.pixels()];
    for (int i = 0; i < window.pixels(); i++) {
      double[] readings =
          readingsK.apply(
              grid.lonLat(
                  window.firstLine() + i / window.width(), window.firstCol() + i % window.width()));
      for (int k = 0; k < bands.length; k++) {
        values[k][i] =
            readings == null ? Float.NaN : (float) (readings[k] + NOISE_K * noise.nextGaussian());
      }
    }
    List<TileRow> rows = new ArrayList<>();
    for (int k = 0; k < bands.length; k++) {
      if (!bands[k].isEmpty()) {
        TileLabel label =
            new TileLabel(
                platform,
                instrument,
                Scan.FULL_DISK,
                bands[k],
                CHANNELS.get(k),
                Kind.TEMPERATURE,
                "K",
                null,
                time,
                time,
                "synthetic",
                gridName,
                tileY,
                tileX,
                grid.bounds(window).orElseThrow());
        rows.add(
            new TileRow(
                label,
                Raster.ofValues(grid.toString(), window, Packing.KELVIN, values[k]),
                List.of()));
      }
    }
    return rows;
  }

  /** Writes a dataset, or adds to one, as harmonise would have from full disks at these times. */
  static Path write(Path root, Grid grid, List<Instant> times, LayeredImager... imagers)
      throws IOException {
    List<LayeredImager> all = List.of(imagers);
    JavaRDD<TileRow> rows =
        TestSpark.context()
            .parallelize(new ArrayList<>(times))
            .flatMap(
                time ->
                    all.stream()
                        .flatMap(
                            imager ->
                                imager.disk(
                                    grid,
                                    time,
                                    at -> imager.readingsK(time, at.lonDeg(), at.latDeg())))
                        .iterator());
    return Made.write(root, Layout.TILES, Map.of("to", grid.toString()), rows, times);
  }

  Stream<TileRow> disk(Grid grid, Instant time, Function<LonLat, double[]> readingsK) {
    return IntStream.range(0, grid.tileRows() * grid.tileCols())
        .mapToObj(
            tile -> scan(grid, tile / grid.tileCols(), tile % grid.tileCols(), time, readingsK))
        .flatMap(List::stream);
  }
}
