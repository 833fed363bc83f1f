package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.SkyAngles;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Five synthetic years of deep convective clouds, whose brightness varies with the season and the
 * angles.
 */
@Tag("long")
class SolarDriftTest {
  private static final Grid GRID = Grid.parse("latlon-0.1,tile=60");
  private static final YearMonth FIRST = YearMonth.of(2017, 1);
  private static final Instant STEP = Instant.parse("2019-04-17T00:00:00Z");
  private static final int CLOUD_PIXELS = 6;

  @TempDir private static Path folder;
  private static Results results;
  private static Cli run;

  /** GOES-16 fades by 3% a year and steps by 7%. GOES-18 is steady. */
  private static double sensitivity(String platform, Instant time) {
    double years = (time.getEpochSecond() - FIRST.atDay(15).toEpochDay() * 86_400) / 31_557_600.0;
    return platform.equals(Made.WEST) ? 1 : Math.pow(0.97, years) * (time.isAfter(STEP) ? 0.93 : 1);
  }

  /**
   * The hour of the scans moves over the years, which would pass for a drift of 1% if angles were
   * ignored.
   */
  private static Stream<TileRow> scan(String platform, int month, int day) {
    FixedGrid source =
        FixedGrid.parse(platform.equals(Made.WEST) ? "goes-west-2km" : "goes-east-2km");
    int tileX = (int) ((source.viewpoint().lonDeg() + 189) / 6);
    Window window = GRID.tile(14, tileX);
    double localHour = 10.2 + (day % 4) * (0.3 + 0.3 * month / 60.0) + 0.4 * month / 60.0;
    Instant time =
        FIRST
            .plusMonths(month)
            .atDay(day)
            .atStartOfDay(ZoneOffset.UTC)
            .toInstant()
            .plusSeconds(
                Math.round(
                    3600 * localHour
                        - 240 * GRID.lonLat(window.firstLine(), window.firstCol()).lonDeg()));
    Sun sun = Sun.at(time);
    SplittableRandom random = new SplittableRandom(Objects.hash(platform, month, day));
    double[] tops = random.doubles(100).toArray();
    // Thinner clouds give the real histograms their tail on the dark side.
    double[] albedos =
        DoubleStream.generate(
                () -> 0.92 + 0.025 * random.nextGaussian() - 0.03 * random.nextExponential())
            .limit(100)
            .toArray();
    float[][] values = new float[3][(int) window.pixels()];
    for (int i = 0; i < window.pixels(); i++) {
      int cloud = i / 60 / CLOUD_PIXELS * 10 + i % 60 / CLOUD_PIXELS;
      LonLat ground = GRID.lonLat(window.firstLine() + i / 60, window.firstCol() + i % 60);
      SkyAngles toSun = sun.angles(ground.lonDeg(), ground.latDeg());
      double cosine = Math.cos(Math.toRadians(toSun.zenithDeg()));
      double backward =
          Math.cos(
              Math.toRadians(
                  toSun.azimuthDeg()
                      - source
                          .viewpoint()
                          .viewAngles(ground.lonDeg(), ground.latDeg())
                          .azimuthDeg()));
      double nature =
          (1 + 0.015 * Math.sin(month * Math.PI / 6)) * (0.85 + 0.15 * cosine + 0.01 * backward);
      boolean deep = tops[cloud] < 0.8;
      values[0][i] = (float) (deep ? 190 + 15 * tops[cloud] : 230);
      // The warmer clouds darken over the years, so they must not count.
      values[1][i] =
          (float)
              ((deep ? albedos[cloud] : 0.9 - 0.003 * month)
                  * nature
                  * cosine
                  * sensitivity(platform, time));
      values[2][i] = 0.3f * values[1][i];
    }
    List<String> channels = List.of("temp_11_00um", "refl_00_65um", "refl_01_60um");
    return IntStream.range(0, 3)
        .mapToObj(
            k ->
                new TileRow(
                    new TileLabel(
                        platform,
                        "ABI",
                        Scan.FULL_DISK,
                        List.of("C14", "C02", "C05").get(k),
                        channels.get(k),
                        k == 0 ? Kind.TEMPERATURE : Kind.REFLECTANCE,
                        k == 0 ? "K" : "1",
                        null,
                        time,
                        time,
                        "synthetic",
                        source.toString(),
                        14,
                        tileX,
                        GRID.bounds(window).orElseThrow()),
                    Raster.ofValues(
                        GRID.toString(),
                        window,
                        k == 0 ? Packing.KELVIN : Packing.REFLECTANCE,
                        values[k]),
                    List.of()));
  }

  private static Path write(String name, int firstMonth, int endMonth, int days)
      throws IOException {
    List<Integer> months = IntStream.range(firstMonth, endMonth).boxed().toList();
    JavaRDD<TileRow> rows =
        TestSpark.context()
            .parallelize(new ArrayList<>(months), 2)
            .flatMap(
                month ->
                    IntStream.range(0, days)
                        .boxed()
                        .flatMap(
                            k ->
                                Stream.of(Made.EAST, Made.WEST)
                                    .flatMap(platform -> scan(platform, month, 2 + 3 * k)))
                        .iterator());
    return Made.write(
        folder.resolve(name),
        Layout.TILES,
        Map.of("to", GRID.toString()),
        rows,
        months.stream()
            .map(month -> FIRST.plusMonths(month).atDay(9).atStartOfDay(ZoneOffset.UTC).toInstant())
            .toList());
  }

  @BeforeAll
  static void correctTheRecord() throws IOException {
    results = new Results(folder.resolve("out"));
    run = Cli.ok("reconcile", write("in", 0, 60, 8), "--solar-drift", "--out", results.root());
  }

  @ParameterizedTest
  @ValueSource(strings = {"refl_00_65um", "refl_01_60um"})
  void theFadingAndTheStepAreFoundAndASteadySatelliteIsLeft(String channel) throws SQLException {
    String east = " from {solar} where channel = '" + channel + "' and platform = 'GOES-16'";

    // The tolerances are what a climate record of a solar band asks for.
    assertThat(results.number("select drift_per_year" + east)).isCloseTo(-0.03, within(0.003));
    assertThat(results.query("select month, step" + east + " and step <> 0"))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.get("month")).isIn("2019-04", "2019-05");
              assertThat((double) row.get("step")).isCloseTo(-0.07, within(0.01));
            });
    assertThat(results.number("select max(abs(gain - 1))" + east.replace("16", "18")))
        .isLessThan(0.003);
    assertThat(run.out()).contains("GOES-16 " + channel + " steps by -");
  }

  @Test
  void theMosaicIsSteadyAndItsAdjustmentUndoesTheGain() throws IOException {
    List<TileRow> rows =
        results.mosaic().stream()
            .filter(
                row ->
                    row.label().channel().equals("refl_00_65um")
                        && row.label().source().contains(Made.EAST)
                        && !row.label().month().equals(YearMonth.of(2019, 4)))
            .toList();

    assertThat(rows)
        .hasSize(59 * 8)
        .allSatisfy(
            row -> {
              double corrected = row.raster().values()[0];
              double measured = corrected - row.layers().get(2).values()[0];
              assertThat(corrected / measured * sensitivity(Made.EAST, row.label().time()))
                  .isCloseTo(1, within(0.01));
            });
    assertThat(results.root().resolve("report.html"))
        .content()
        .contains("Solar drift of GOES-16 refl_00_65um");
  }

  @Test
  void anAddedMonthJoinsTheSeriesAndLeavesThePast() throws Exception {
    Results grown = new Results(folder.resolve("grown"));
    FileUtils.copyDirectory(results.root().toFile(), grown.root().toFile());

    Cli later =
        Cli.ok(
            "reconcile",
            folder.resolve("in"),
            write("later", 90, 91, 8),
            "--solar-drift",
            "--out",
            grown.root());

    String past = "select * from {solar} where month < '2022' order by all";
    assertThat(grown.query(past)).hasSize(240).isEqualTo(results.query(past));
    assertThat(grown.dataFiles()).containsAll(results.dataFiles());
    assertThat(
            grown.number(
                "select count(*) from {solar} where month = '2024-07' and \"use\" = 'added'"))
        .isEqualTo(4);
    assertThat(later.out())
        .contains(
            "held from a year beyond its frozen fit",
            "GOES-16 refl_00_65um is left more than 2% off");
  }

  @Test
  void tooFewCloudsAndACoarseGridAreNamed() throws IOException {
    Made visible =
        new Made(Made.EAST, "2024-01-15T18:00", 0.8)
            .band("C02", "refl_00_65um")
            .as(Kind.REFLECTANCE, "1");
    Path alone = Made.write(folder.resolve("alone"), visible);

    assertThat(Cli.ok("reconcile", alone, "--solar-drift", "--out", folder.resolve("a")).out())
        .contains("needs the satellite's 11 µm band", "grid is too coarse");
    assertThat(
            Cli.ok(
                    "reconcile",
                    write("short", 0, 1, 1),
                    "--solar-drift",
                    "--out",
                    folder.resolve("b"))
                .out())
        .contains("too few deep convective clouds")
        .doesNotContain("coarse");
  }

  /**
   * At noon on the meridian between them two satellites see one scattering angle. Three hours later
   * they do not.
   */
  @ParameterizedTest
  @CsvSource({"19:12, true", "22:00, false"})
  void unlikeScatteringIsScreenedOrWarnedOf(String clock, boolean kept, @TempDir Path own)
      throws Exception {
    Path scans =
        Made.write(
            own.resolve("in"),
            Stream.of(Made.EAST, Made.WEST)
                .map(
                    platform ->
                        new Made(platform, "2024-03-20T" + clock, 0.5)
                            .band("C02", "refl_00_65um")
                            .as(Kind.REFLECTANCE, "1"))
                .toArray(Made[]::new));
    Results screened = new Results(own.resolve("screened"));

    Cli plain =
        Cli.ok(
            "reconcile",
            scans,
            "--adjust-to",
            Made.EAST,
            "--min-collocations",
            1,
            "--out",
            own.resolve("plain"));
    Cli strict =
        Cli.ok(
            "reconcile",
            scans,
            "--adjust-to",
            Made.EAST,
            "--min-collocations",
            1,
            "--max-scattering-difference",
            5,
            "--out",
            screened.root());

    assertThat(plain.out()).contains("forward and backward scattering");
    assertThat(strict.out()).doesNotContain("forward and backward");
    assertThat(screened.number("select count(*) from {daily}") > 0).isEqualTo(kept);
    assertThat(strict.out().contains("scattering angle")).isNotEqualTo(kept);
  }
}
