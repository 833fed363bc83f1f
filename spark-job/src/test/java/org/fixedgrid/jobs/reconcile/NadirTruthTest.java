package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.jobs.reconcile.LayeredImager.CHANNELS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From three imagers over a layered atmosphere, back to what Himawari would see straight down. */
@Tag("long")
class NadirTruthTest {
  private static final Grid GRID = Grid.parse("latlon-1.5,tile=60");

  private static final Object[] CORRECTED = {
    "--limb", "fit", "--spectral", "--adjust-to", "Himawari-8"
  };

  @TempDir private static Path folder;
  private static Results results;
  private static List<TileRow> mosaic;

  /** Three days in every third month, for over two years. */
  private static List<Instant> times() {
    List<Instant> times = new ArrayList<>();
    for (int month = 0; month <= 24; month += 3) {
      for (int day : new int[] {4, 15, 26}) {
        times.add(
            YearMonth.of(2023, 1)
                .plusMonths(month)
                .atDay(day)
                .atTime(3, 0)
                .toInstant(ZoneOffset.UTC));
      }
    }
    return times;
  }

  // Pixels of 1.5° are never uniform, and there are few of them.
  private static Cli attempt(Path dataset, Path out, Object... more) {
    Stream<Object> usual =
        Stream.of(
            "reconcile", dataset, "--out", out, "--max-stddev", 100, "--min-collocations", 100);
    return Cli.run(Stream.concat(usual, Stream.of(more)).toArray());
  }

  private static Cli reconcile(Path dataset, Path out, Object... more) {
    Cli run = attempt(dataset, out, more);
    assertThat(run.code()).as(run.err()).isZero();
    return run;
  }

  @BeforeAll
  static void correctTheArchive() throws IOException {
    Path archive = LayeredImager.write(folder.resolve("in"), GRID, times(), LayeredImager.values());
    results = new Results(folder.resolve("out"));
    reconcile(archive, results.root(), CORRECTED);
    mosaic = results.mosaic();
  }

  // In the second year, of which the fits saw nothing.
  @Test
  void theErrorFallsByFourFifths() {
    double[] before = new double[CHANNELS.size()];
    double[] after = new double[CHANNELS.size()];
    int[] counts = new int[CHANNELS.size()];
    for (TileRow row : mosaic) {
      if (row.label().month().getYear() != 2024) {
        continue;
      }
      int k = CHANNELS.indexOf(row.label().channel());
      Window window = row.raster().window();
      float[] values = row.raster().values();
      float[] zeniths = row.layers().get(1).values();
      float[] adjustments = row.layers().get(2).values();
      for (int i = 0; i < values.length; i += 7) {
        if (zeniths[i] <= 65) {
          LonLat at =
              GRID.lonLat(
                  window.firstLine() + i / window.width(), window.firstCol() + i % window.width());
          double truth =
              new LayeredAtmosphere(row.label().time(), at.lonDeg(), at.latDeg())
                  .brightnessK(LayeredImager.FILTERS.get(k), 1);
          before[k] += Math.pow(values[i] - adjustments[i] - truth, 2);
          after[k] += Math.pow(values[i] - truth, 2);
          counts[k]++;
        }
      }
    }

    assertThat(Math.sqrt(Arrays.stream(after).sum() / Arrays.stream(before).sum())).isLessThan(0.2);
    for (int k = 0; k < counts.length; k++) {
      assertThat(counts[k]).isGreaterThan(10_000);
      assertThat(Math.sqrt(after[k] / before[k])).as(CHANNELS.get(k)).isLessThan(0.2);
    }
  }

  @Test
  void thePlantedDriftIsStillMeasured() throws Exception {
    double planted = LayeredImager.GOES_WEST.driftKPerYear;
    String own = " where channel = 'temp_11_00um' and ";
    // What a climate record asks for, in K a year.
    assertThat(
            results.number("select trend_per_year from {trends}" + own + "platform_a = 'GOES-18'"))
        .isCloseTo(planted, within(0.02));
    // The frozen fit has not swallowed it: the monthly adjustments still have it to remove.
    double removed =
        results.number(
            "select regr_slope(\"offset\" + (gain - 1) * 270, epoch(strptime(month, '%Y-%m')) / 31557600) from {corrections}"
                + own
                + "platform = 'GOES-18'");
    assertThat(removed).isCloseTo(-planted, within(0.02));
    assertThat(results.query("select * from {steps}")).isEmpty();
  }

  @Test
  void theTablesAndTheReportShowTheFits() throws Exception {
    assertThat(results.query("select distinct channel from {limb}")).hasSize(CHANNELS.size());
    assertThat(
            results.number(
                "select max(rms_after / rms_before) from {spectral} where fit = 'multiband'"))
        .isLessThan(0.6);
    assertThat(Files.readString(results.root().resolve("report.html")))
        .contains("Difference against view angle", "Spread after", "Limb fits", "Spectral fits");
  }

  @Test
  void theFitsAreReusedAndNeverChanged() throws Exception {
    Path archive = folder.resolve("in");
    Path last = folder.resolve("last");
    FileUtils.copyDirectory(
        archive.resolve("month=2025-01").toFile(), last.resolve("month=2025-01").toFile());
    Files.copy(archive.resolve("_dataset.json"), last.resolve("_dataset.json"));
    MadeDataset.withoutManifests(last);
    Results again = new Results(folder.resolve("again"));
    reconcile(last, again.root(), "--corrections", results.root());
    for (String table : List.of("{mosaic}", "{pairs}")) {
      String rows =
          "select md5(t::varchar) from " + table + " t where month = '2025-01' order by 1";
      assertThat(again.query(rows)).isNotEmpty().isEqualTo(results.query(rows));
    }

    // A folder goes on with the fits that it has, whatever the record has become.
    assertThat(reconcile(last, again.root(), CORRECTED).out()).contains("Skipped 1 month");
    Files.writeString(again.root().resolve("_corrections.json"), "\n", StandardOpenOption.APPEND);
    assertThat(attempt(last, again.root(), CORRECTED).err())
        .contains("_corrections.json is missing or was changed");
    assertThat(
            attempt(
                    last,
                    folder.resolve("other"),
                    "--corrections",
                    results.root(),
                    "--adjust-to",
                    "GOES-18")
                .err())
        .contains("fitted with --adjust-to Himawari-8, and this run has --adjust-to GOES-18");
  }
}
