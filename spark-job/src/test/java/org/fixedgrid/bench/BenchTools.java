package org.fixedgrid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.sql.FixedGridFunctions;
import org.fixedgrid.testing.Archives;

/** The parts of scripts/bench that need the product's own classes. */
public final class BenchTools {
  private static final FixedGrid HIMAWARI = FixedGrid.parse("himawari-2km");
  private static final Instant FIRST = Instant.parse("2023-03-17T00:00:00Z");
  private static final int REPEATS = 8;

  private BenchTools() {}

  public static void main(String[] args) throws IOException {
    switch (args[0]) {
      case "hsd" ->
          SyntheticHsd.write(
              Path.of(args[1]),
              new SyntheticScene(HIMAWARI, HIMAWARI.window(), FIRST, (lon, lat) -> 280));
      case "small" -> writeSmallScenes(Path.of(args[1]), Integer.parseInt(args[2]));
      case "sql" -> printSqlRates(Integer.parseInt(args[1]));
      case "tile" -> System.out.println(bytesReadForOneTile(args[1]));
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  /** Regions of 100 x 100 pixels, evenly over three years, in a folder for each day. */
  private static void writeSmallScenes(Path folder, int count) throws IOException {
    long slots = Duration.ofDays(3 * 365).toMinutes() / 10;
    for (int i = 0; i < count; i++) {
      Instant time = FIRST.plus(Duration.ofMinutes(10 * (i * slots / count)));
      SyntheticHsd.write(
          Files.createDirectories(folder.resolve(time.toString().substring(0, 10))),
          new SyntheticScene(HIMAWARI, new Window(1160, 2860, 100, 100), time, Archives::kelvin));
    }
  }

  /** Points a second, with both fields of each result used. */
  private static void printSqlRates(int side) {
    SparkSession spark = localSpark();
    long points = 1L << 24;
    // A square of 1024 x 1024 points, by shifts: pyproj is not charged for making its input either.
    String scale = " - 512) * " + side / 1024.0 + "D)";
    String row = "(((shiftright(id, 10) & 1023)" + scale;
    String col = "(((id & 1023)" + scale;
    for (String query :
        List.of(
            "sum(p.lon + p.lat) FROM (SELECT fg_lonlat('fy4a-4km', 1373.5D + "
                + row
                + ", 1373.5D + "
                + col
                + ")",
            "sum(p.line + p.col) FROM (SELECT fg_pixel('fy4a-4km', 104.7D + 0.05D * "
                + col
                + ", 0.05D * "
                + row
                + ")")) {
      String sql = "SELECT " + query + " AS p FROM range(0, " + points + ", 1, 1))";
      System.out.println(points / bestSeconds(() -> spark.sql(sql).collectAsList()));
    }
    spark.stop();
  }

  private static long bytesReadForOneTile(String dataset) {
    SparkSession spark = localSpark();
    // Hadoop does not count vectored reads.
    spark.conf().set("parquet.hadoop.vectored.io.enabled", "false");
    spark
        .read()
        .parquet(dataset)
        .where("tile_y = 5 AND tile_x = 5")
        .selectExpr("sum(crc32(raster.data))")
        .collectAsList();
    long bytes = FileSystem.getGlobalStorageStatistics().get("file").getLong("bytesRead");
    spark.stop();
    return bytes;
  }

  private static SparkSession localSpark() {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate();
    FixedGridFunctions.register(spark);
    return spark;
  }

  private static double bestSeconds(Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < REPEATS; i++) {
      long start = System.nanoTime();
      work.run();
      best = Math.min(best, (System.nanoTime() - start) / 1e9);
    }
    return best;
  }
}
