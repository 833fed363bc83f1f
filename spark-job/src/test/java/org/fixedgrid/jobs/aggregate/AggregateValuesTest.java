package org.fixedgrid.jobs.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.jobs.aggregate.MadeRecord.every;
import static org.fixedgrid.jobs.aggregate.MadeRecord.hour;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.assertj.core.data.Offset;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AggregateValuesTest {
  /** CDO's figures are given to three decimals. */
  private static final Offset<Float> PRINTED = within(0.0005f);

  @TempDir Path folder;

  private static int day(Instant time) {
    return time.atOffset(ZoneOffset.UTC).getDayOfMonth();
  }

  private static double cycle(Instant time) {
    return 290 + 10 * Math.cos(2 * Math.PI * (hour(time) - 13) / 24);
  }

  /** Half-hourly through January, without 10:00 to 15:30 on the first fifteen days. */
  private static MadeRecord withoutMiddays(MadeRecord record) {
    return record.add(
        every(30, "2024-01", "2024-02").filter(t -> day(t) > 15 || hour(t) < 10 || hour(t) > 15.5),
        (time, lon, lat) -> cycle(time));
  }

  @Test
  @Tag("long")
  void missingTimesOfDayBiasOnlyThePlainMean() throws IOException {
    Path scans = withoutMiddays(new MadeRecord()).write(folder.resolve("scans"));

    Means monthly = Means.of(scans, "monthly", folder.resolve("monthly"));
    assertThat(monthly.first()).isCloseTo(290.000f, PRINTED);
    assertThat(monthly.values("count")).containsOnly(31 * 48 - 15 * 12);
    assertThat(monthly.values("minimum")).containsOnly(280);
    assertThat(monthly.values("maximum")).containsOnly(300);
    assertThat(Means.of(scans, "monthly", folder.resolve("plain"), "--mean", "plain").first())
        .isCloseTo(288.763f, PRINTED);
    List<Float> days = Means.of(scans, "daily", folder.resolve("days"), "--mean", "plain").firsts();
    assertThat((float) days.stream().mapToDouble(day -> day).average().orElseThrow())
        .isCloseTo(288.550f, PRINTED);

    Means daily = Means.of(scans, "daily", folder.resolve("daily"));
    assertThat(daily.rows()).hasSize(16);
    assertThat(daily.at("2024-01-16").values("stddev")[0])
        .isCloseTo((float) Math.sqrt(50), PRINTED);
    assertThat(daily.out())
        .contains("Too few scans for any mean: GOES-16 full disk C13, 2024-01-01;", "and 12 more");

    Means diurnal = Means.of(scans, "diurnal", folder.resolve("diurnal"), "--step", "30m");
    assertThat(diurnal.rows()).hasSize(48);
    assertThat(diurnal.at("2024-01-01T13:00").first()).isEqualTo(300);
    assertThat(diurnal.at("2024-01-01T13:00").values("count")).containsOnly(16);
  }

  @Test
  void untidySeriesGiveTheirTrueMeans() throws IOException {
    MadeRecord record = new MadeRecord();
    record.info =
        new DatasetInfo(
            DatasetKind.MOSAIC,
            Layout.TILES,
            Partitioning.TILE,
            List.of(RasterLayer.PLATFORM_ID, RasterLayer.ADJUSTMENT),
            Map.of("reflectance", "normalised"));
    record.packing = Packing.KELVIN;
    record.band = "faster";
    record.add(every(30, "2024-02", "2024-02-05"), (time, lon, lat) -> 280);
    record.add(every(10, "2024-02-05", "2024-02-09"), (time, lon, lat) -> 300);
    record.band = "early";
    record.add(
        every(180, "2024-02", "2024-03").map(t -> t.plusSeconds(day(t) % 2 == 1 ? -90 : 40)),
        (time, lon, lat) -> Math.round(hour(time) / 3) % 8);
    record.band = "no noon";
    record.add(
        every(60, "2024-02", "2024-02-09"),
        (time, lon, lat) -> hour(time) == 12 && day(time) > (lon < 2 ? 2 : 3) ? Double.NaN : 250);
    record.band = "holes";
    record.add(
        every(20, "2024-02", "2024-02-05"),
        (time, lon, lat) -> day(time) > 1 ? 200 : lon < 2 && hour(time) % 1 > 0 ? Double.NaN : 600);
    record.band = "twice a day";
    record.add(every(720, "2024-02", "2024-03"), (time, lon, lat) -> 250);
    Path out = folder.resolve("out");

    Means means = Means.of(record.write(folder.resolve("scans")), "monthly", out);

    assertThat(means.band("faster").first()).isEqualTo(290);
    assertThat(means.band("early").first()).isEqualTo(3.5f);
    assertThat(means.band("early").values("count")).containsOnly(29 * 8);
    assertThat(means.band("no noon").values("raster")).startsWith(Float.NaN, 250, 250);
    assertThat(means.band("no noon").values("count")).startsWith(186, 187, 187);
    assertThat(means.band("holes").values("raster")).containsOnly(300);
    assertThat(means.band("holes").values("maximum")).containsOnly(600);
    assertThat(means.band("twice a day").rows()).isEmpty();
    assertThat(means.out())
        .contains("twice a day, 2024-02.", "--min-cycle")
        .doesNotContain("2024-01");
    assertThat(Files.readString(out.resolve(DatasetInfo.FILE))).contains("normalised");
  }

  @Test
  void classesGiveFractionsInThePixelLayoutToo() throws IOException {
    MadeRecord record = new MadeRecord();
    record.info = MadeRecord.info(Layout.PIXELS, Partitioning.ROW);
    record.tiles = List.of(new int[] {5, 30}, new int[] {5, 32});
    record.band = "ACM";
    record.kind = Kind.CLASS;
    record.add(
        every(360, "2024-02", "2024-02-05"),
        (time, lon, lat) -> lat < 56 ? Double.NaN : lon < 6 && hour(time) == 6 ? 3 : 0);

    Means means = Means.of(record.write(folder.resolve("scans")), "monthly", folder.resolve("out"));

    assertThat(means.band("ACM_class_0").firsts()).containsExactly(0.75f, 1f);
    assertThat(means.band("ACM_class_3").firsts()).containsExactly(0.25f, 0f);
    assertThat(means.rows()).hasSize(4).allMatch(row -> row.stats().validCount() == 6);
    assertThat(means.rows()).allMatch(row -> row.label().kind() == Kind.QUANTITY);
  }

  @Test
  @Tag("long")
  void anAnomalyIsTheMonthLessItsMeanOverTheBaseYears() throws IOException {
    MadeRecord record = new MadeRecord();
    for (int year : List.of(2019, 2020, 2021)) {
      record.add(
          every(360, year + "-02", year + "-03"), (t, lon, lat) -> day(t) + (year - 2019) * 10);
    }
    record.add(every(360, "2020-06", "2020-07"), (time, lon, lat) -> 1);
    Path scans = record.write(folder.resolve("scans"));
    Path out = folder.resolve("anomaly");

    // The Februaries' means are 14.5, 25 with the leap day, and 34.5.
    Means normal = Means.of(scans, "climatology", folder.resolve("normal"), "--base", "2019-2020");
    assertThat(normal.at("2019-02").first()).isEqualTo(19.75f);
    assertThat(normal.values("count")).containsOnly(2);
    assertThat(normal.values("stddev")).containsOnly(5.25f);
    assertThat(normal.out())
        .contains("Too few scans for any mean: GOES-16 full disk C13, 2019-06.");
    Means anomaly = Means.of(scans, "anomaly", out, "--from", "2021-01");
    assertThat(anomaly.at("2021-02").first()).isCloseTo(34.5f - 74 / 3f, PRINTED);

    record.add(every(360, "2022-02", "2022-03"), (time, lon, lat) -> 6).write(scans);
    assertThat(Means.of(scans, "anomaly", out).firsts()).containsExactly(-5.5f, 5f, 14.5f, -14f);
    assertThat(Files.readString(out.resolve(DatasetInfo.FILE))).contains("2019-2022");
    assertThat(Cli.ok("inspect", out).out()).contains("aggregate", "C13");
    assertThat(
            Cli.ok("quicklook", out, "--time", "2020-02-10", "--out", folder.resolve("a.png"))
                .out())
        .contains("anomaly of 2020-02 against 2019-2022");
  }

  @Test
  void cellsAndSeriesWeighPixelsByArea() throws IOException {
    MadeRecord record = new MadeRecord();
    record.tiles = List.of(new int[] {4, 30}, new int[] {5, 30});
    record.add(every(60, "2024-01", "2024-01-01T01:00"), (time, lon, lat) -> lat + 100 * lon);
    Path out = folder.resolve("out");

    Means means =
        Means.of(
            record.write(folder.resolve("scans")),
            "monthly",
            out,
            "--mean",
            "plain",
            "--to",
            "latlon-5",
            "--bbox",
            "0,54,6,66");

    // The cell from 55°N to 60°N and 0°E to 5°E has half of the pixels at 55°N and at 5°E.
    double south = (band(58, 60) * 59 + band(56, 58) * 57 + band(55, 56) * 55) / band(55, 60) + 260;
    double north = (band(60, 62) * 61 + band(62, 64) * 63 + band(64, 65) * 65) / band(60, 65) + 260;
    assertThat(means.rows()).extracting(row -> row.stats().validCount()).containsExactly(1, 1);
    assertThat(means.rows().get(1).stats().mean()).isCloseTo(south, within(1e-4));
    Map<String, Row> series = series(out);
    assertThat(series).containsOnlyKeys("all", "30N-60N", "60N-90N");
    assertThat(series.get("all").<Double>getAs("mean"))
        .isCloseTo((south * band(55, 60) + north * band(60, 65)) / band(55, 65), within(1e-4));
    assertThat(series.get("all").<Double>getAs("covered_share")).isCloseTo(1, within(1e-9));
    assertThat(Files.readString(out.resolve("_report/report.html"))).contains("data:image/png");
  }

  @Test
  @Tag("long")
  void theDisksOfAMovedSatelliteCoverTheirCapsAndJoinInTheCells() throws IOException {
    MadeRecord record = new MadeRecord();
    record.tiles = new ArrayList<>();
    for (int tile = 0; tile < 4; tile++) {
      record.tiles.add(new int[] {tile / 2, tile % 2});
    }
    String disk = "fixed,definition=cgms,size=200,step_urad=1560,tile=100,lon=";
    record.grid = Grid.parse(disk + 170);
    record.add(every(60, "2024-01", "2024-01-01T03:00"), cap(170, 280));
    record.grid = Grid.parse(disk + 160);
    record.add(every(60, "2024-01-02", "2024-01-02T01:00"), cap(160, 300));
    Path scans = record.write(folder.resolve("scans"));

    Path own = folder.resolve("own");
    assertThat(Means.of(scans, "monthly", own, "--mean", "plain").rows()).hasSize(8);
    // A cap out to 60° is a quarter of a sphere. Its edge is ragged by pixels of about 1°.
    assertThat(series(own).get("all").<Double>getAs("covered_share"))
        .isCloseTo(0.25, within(0.001));
    List<TileRow> cells =
        Means.of(
                scans,
                "monthly",
                folder.resolve("cells"),
                "--mean",
                "plain",
                "--to",
                "latlon-10,tile=36")
            .rows();
    // On either side of 180°. The cells are 1100 km wide, and their pixels are cut to 15 km.
    assertThat(cells.get(0).raster().valueAt(8, 35)).isCloseTo(285, within(0.1f));
    assertThat(cells.get(0).raster().valueAt(8, 0)).isCloseTo(285, within(0.1f));
    assertThat(cells.get(0).raster().valueAt(8, 18)).isNaN();
  }

  private static MadeRecord.Field cap(double centreDeg, double value) {
    return (time, lon, lat) ->
        Math.cos(Math.toRadians(lon - centreDeg)) * Math.cos(Math.toRadians(lat)) > 0.5
            ? value
            : Double.NaN;
  }

  private static double band(double southDeg, double northDeg) {
    return Math.sin(Math.toRadians(northDeg)) - Math.sin(Math.toRadians(southDeg));
  }

  private static Map<String, Row> series(Path out) {
    return TestSpark.sql().read().parquet(out + "/_series/series.parquet").collectAsList().stream()
        .collect(Collectors.toMap(row -> row.getAs("region"), row -> row, (a, b) -> a));
  }
}
