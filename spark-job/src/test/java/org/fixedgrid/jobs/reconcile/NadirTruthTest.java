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
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From three imagers over a layered atmosphere, back to what Himawari would see straight down. */
@Tag("long")
class NadirTruthTest {
  private static final Grid GRID = Grid.parse("latlon-1.5,tile=60");

  private static final Object[] CORRECTED = {
    "--limb", "fit", "--spectral", "--adjust-to", "Himawari-8"
  };

  /** The fits see eight of its days. */
  private static final YearMonth SCORED = YearMonth.of(2024, 7);

  @TempDir private static Path folder;
  private static Results results;
  private static List<TileRow> mosaic;

  /** Three days in every third month, for over two years, and every day of one month. */
  private static List<Instant> times() {
    List<Instant> times = new ArrayList<>();
    for (int month = 0; month <= 24; month += 3) {
      for (int day :
          YearMonth.of(2023, 1).plusMonths(month).equals(SCORED)
              ? IntStream.rangeClosed(1, 31).toArray()
              : new int[] {4, 15, 26}) {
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

  // Pixels of 1.5° are seldom uniform within 1 K, and there are few of them.
  private static Cli attempt(Path dataset, Path out, Object... more) {
    Stream<Object> usual =
        Stream.of("reconcile", dataset, "--out", out, "--max-stddev", 2, "--min-collocations", 20);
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

  /**
   * The errors of the monthly means out to 65°, in boxes of 3 x 3 pixels, as a share of those
   * without correction.
   */
  private static double[] sharesLeft(Predicate<LayeredAtmosphere> wanted) {
    Map<List<Integer>, double[]> sums = new HashMap<>();
    for (TileRow row :
        mosaic.stream().filter(each -> each.label().month().equals(SCORED)).toList()) {
      int k = CHANNELS.indexOf(row.label().channel());
      Window window = row.raster().window();
      float[] values = row.raster().values();
      float[] zeniths = row.layers().get(1).values();
      float[] adjustments = row.layers().get(2).values();
      for (int i = 0; i < values.length; i++) {
        int line = window.firstLine() + i / window.width();
        int col = window.firstCol() + i % window.width();
        if (zeniths[i] <= 65 && (line / 3 + col / 3) % 5 == 0) {
          LonLat at = GRID.lonLat(line, col);
          LayeredAtmosphere air =
              new LayeredAtmosphere(row.label().time(), at.lonDeg(), at.latDeg());
          if (wanted.test(air)) {
            double errorK = values[i] - air.brightnessK(LayeredImager.FILTERS.get(k), 1);
            double[] sum =
                sums.computeIfAbsent(List.of(k, line / 3, col / 3), unused -> new double[3]);
            sum[0]++;
            sum[1] += errorK - adjustments[i];
            sum[2] += errorK;
          }
        }
      }
    }
    assertThat(sums).hasSizeGreaterThan(500);
    double[] before = new double[CHANNELS.size()];
    double[] after = new double[CHANNELS.size()];
    sums.forEach(
        (box, sum) -> {
          before[box.get(0)] += sum[1] * sum[1] / sum[0];
          after[box.get(0)] += sum[2] * sum[2] / sum[0];
        });
    return IntStream.range(0, before.length)
        .mapToDouble(k -> Math.sqrt(after[k] / before[k]))
        .toArray();
  }

  @Test
  void theErrorOfMonthlyMeansFallsByFourFifths() {
    assertThat(Arrays.stream(sharesLeft(air -> true)).max().orElseThrow()).isLessThan(0.2);
  }

  /**
   * One fit for all skies would overcorrect them by as much as they were wrong. Those beside a
   * cloud still get that fit.
   */
  @Test
  void clearScenesKeepAFitOfTheirOwn() {
    assertThat(Arrays.stream(sharesLeft(LayeredAtmosphere::isClear)).max().orElseThrow())
        .isLessThan(1 / 3.0);
  }

  /**
   * In the real pair, T' = T - g ln cos z has a g of about 13 K at 230 to 245 K, and of 5 to 8 K at
   * 260 to 282 K.
   */
  @ParameterizedTest
  @CsvSource({"230, 245, 13", "260, 282, 6.5"})
  void theSyntheticCloudsDarkenAsRealOnesDo(double coldK, double warmK, double realK) {
    SplittableRandom random = new SplittableRandom(29);
    DoubleSummaryStatistics slopes = new DoubleSummaryStatistics();
    for (int i = 0; i < 20_000; i++) {
      LayeredAtmosphere air =
          new LayeredAtmosphere(
              times().get(i % 12), random.nextDouble(360), random.nextDouble(15, 50));
      double steepK = air.brightnessK(LayeredImager.FILTERS.get(2), 0.7);
      double slantK = air.brightnessK(LayeredImager.FILTERS.get(2), 0.45);
      if (steepK + slantK > 2 * coldK && steepK + slantK < 2 * warmK) {
        slopes.accept((steepK - slantK) / Math.log(0.7 / 0.45));
      }
    }

    // One real scan says no more than this of other skies.
    assertThat(slopes.getAverage()).isBetween(realK / 2, realK * 2);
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
            "select regr_slope(\"offset\" + (gain - 1) * 270, epoch(strptime(month, '%Y-%m')) /"
                + " 31557600) from {corrections}"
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
