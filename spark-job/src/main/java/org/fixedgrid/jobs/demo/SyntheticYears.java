package org.fixedgrid.jobs.demo;

import static org.fixedgrid.jobs.demo.Hdf5Files.put;

import io.jhdf.WritableHdfFile;
import io.jhdf.api.WritableNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.Year;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.fixedgrid.draw.coast.Land;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;

/**
 * Three synthetic years of GOES-16 around Florida, four scans a day: two infrared windows and a
 * cloud mask. Land warms by 1 K a year, so that three years show a trend.
 */
public final class SyntheticYears {
  private static final FixedGrid GRID = FixedGrid.parse("goes-east-2km,size=542,step_urad=560");
  private static final Window WINDOW = new Window(112, 222, 44, 50);
  private static final int FIRST_YEAR = 2021;
  private static final int YEARS = 3;
  private static final Duration INTERVAL = Duration.ofHours(6);
  private static final double KELVIN_PER_COUNT = 0.02;

  private final double[] lonsDeg = new double[(int) WINDOW.pixels()];
  private final double[] latsDeg = new double[lonsDeg.length];
  private final boolean[] isLand = new boolean[lonsDeg.length];

  private SyntheticYears() {
    GRID.lonLat(WINDOW, lonsDeg, latsDeg);
    for (int i = 0; i < isLand.length; i++) {
      isLand[i] = Land.at(lonsDeg[i], latsDeg[i]);
    }
  }

  /** Writes the folder years, and two stations and a region beside it. */
  public static void write(Path folder) throws IOException {
    SyntheticYears years = new SyntheticYears();
    IntStream.range(FIRST_YEAR, FIRST_YEAR + YEARS)
        .parallel()
        .forEach(
            year -> years.write(folder.resolve("years/goes16-" + year + ".nc"), Year.of(year)));
    Files.writeString(
        folder.resolve("stations.csv"), "id,lon,lat\nOrlando,-81.38,28.54\nHavana,-82.37,23.0\n");
    Files.writeString(
        folder.resolve("regions.geojson"),
        """
        {"type": "Feature", "properties": {"name": "Everglades"}, "geometry": {"type": "Polygon",
         "coordinates": [[[-81.4, 25.9], [-81.1, 25.2], [-80.4, 25.2], [-80.3, 26.6], [-81.4, 25.9]]]}}
        """);
  }

  private void write(Path path, Year year) {
    Instant start = year.atDay(1).atStartOfDay().toInstant(ZoneOffset.UTC);
    double[] seconds = new double[(int) Duration.ofDays(year.length()).dividedBy(INTERVAL)];
    Arrays.setAll(
        seconds, scan -> (double) start.plus(INTERVAL.multipliedBy(scan)).getEpochSecond());
    short[][][][] bands = new short[3][seconds.length][WINDOW.height()][WINDOW.width()];
    Random random = new Random(year.getValue());
    for (int scan = 0; scan < seconds.length; scan++) {
      double years = year.getValue() - FIRST_YEAR + (double) scan / seconds.length;
      fill(
          bands[0][scan],
          bands[1][scan],
          bands[2][scan],
          years,
          seconds[scan] % 86_400 / 3600,
          random);
    }
    try (WritableHdfFile file = Hdf5Files.create(path)) {
      put(file, "platform", "GOES-16", "instrument", "ABI", "comment", SyntheticScene.LABEL);
      put(
          file.putDataset("time", seconds),
          "units",
          "seconds since 1970-01-01",
          "CLASS",
          "DIMENSION_SCALE",
          "NAME",
          "time",
          "_Netcdf4Dimid",
          2);
      SyntheticAbi.putNavigation(file, GRID, WINDOW);
      put(putImages(file, "C13", bands[0]), "units", "K", "scale_factor", KELVIN_PER_COUNT);
      put(putImages(file, "C15", bands[1]), "units", "K", "scale_factor", KELVIN_PER_COUNT);
      put(
          putImages(file, "BCM", bands[2]),
          "flag_values",
          new short[] {0, 1},
          "flag_meanings",
          "clear cloudy");
    }
  }

  private void fill(
      short[][] clean,
      short[][] dirty,
      short[][] cloudy,
      double years,
      double utcHours,
      Random random) {
    double summer = -Math.cos(2 * Math.PI * (years - 0.05));
    double afternoon = Math.cos(2 * Math.PI * (utcHours - 19) / 24);
    double east = 7 * random.nextDouble();
    double north = 7 * random.nextDouble();
    double weatherK = random.nextGaussian();
    for (int i = 0; i < lonsDeg.length; i++) {
      double surface =
          310
              - 0.5 * latsDeg[i]
              + weatherK
              + (isLand[i] ? 5 * summer + 7 * afternoon + years : 3 * summer);
      double lift =
          Math.sin(0.9 * lonsDeg[i] + east) * Math.sin(1.1 * latsDeg[i] + north)
              + 0.15 * summer
              + (isLand[i] ? 0.25 * afternoon : 0);
      double cloud = Math.max(0, Math.min(1, 2 * (lift - 0.4)));
      double kelvin = surface + cloud * (215 - surface);
      int row = i / WINDOW.width();
      int col = i % WINDOW.width();
      clean[row][col] = (short) Math.rint(kelvin / KELVIN_PER_COUNT);
      dirty[row][col] =
          (short)
              Math.rint(
                  (kelvin - (1 - cloud) * (5.5 - 0.1 * latsDeg[i] + summer)) / KELVIN_PER_COUNT);
      cloudy[row][col] = (short) (cloud > 0 ? 1 : 0);
    }
  }

  private static WritableNode putImages(WritableHdfFile file, String name, short[][][] counts) {
    WritableNode images = file.putDataset(name, counts);
    put(
        images,
        "grid_mapping",
        SyntheticAbi.PROJECTION,
        "_Netcdf4Coordinates",
        new int[] {2, 0, 1});
    return images;
  }
}
