package org.fixedgrid.jobs.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.testing.Duck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Seasons, years, local time, percentiles, trends and thin periods. scripts/checks holds them
 * against CDO.
 */
class ProductsTest {
  @TempDir Path folder;

  private Path write(Stream<Instant> times, MadeRecord.Field field) throws IOException {
    return new MadeRecord().add(times, field).write(folder.resolve("scans"));
  }

  private Means make(Path scans, String product, Object... options) throws IOException {
    return Means.of(scans, product, folder.resolve(product), options);
  }

  private static int month(Instant time) {
    return time.atOffset(ZoneOffset.UTC).getMonthValue();
  }

  @Test
  void decemberGoesWithTheNextYearAndANewDayRedoesOneSeason() throws IOException {
    Path scans =
        write(MadeRecord.every(1440, "2019-11-30", "2020-02-29"), (time, lon, lat) -> month(time));
    make(scans, "seasonal", "--mean=plain");
    write(Stream.of(Instant.parse("2020-02-29T00:00:00Z")), (time, lon, lat) -> 2);

    Means seasons = make(scans, "seasonal", "--mean=plain");

    assertThat(seasons.out()).contains("Wrote 1 season", "Skipped 1 season");
    assertThat(seasons.at("2019-09-01").first()).isEqualTo(11);
    assertThat(seasons.at("2019-12-01").first()).isEqualTo((31 * 12 + 31 + 29 * 2) / 91f);
    assertThat(make(scans, "annual", "--mean=plain").firsts())
        .containsExactly((11 + 31 * 12) / 32f, (31 + 29 * 2) / 60f);
  }

  @Test
  void localTimeFollowsEachPixelsLongitude() throws IOException {
    MadeRecord record = new MadeRecord();
    // Its columns lie at 13, 15 and 17 degrees east, on either side of an hour.
    record.tiles = List.of(new int[] {5, 32});
    Path scans =
        record
            .add(
                MadeRecord.every(60, "2020-01-01", "2020-01-04"),
                (time, lon, lat) -> MadeRecord.hour(time))
            .write(folder.resolve("scans"));

    assertThat(make(scans, "diurnal", "--local-time").at("2020-01-01T12:00").values("raster"))
        .startsWith(12, 11, 11);
  }

  @ParameterizedTest
  @CsvSource({"60, 0.0001", "10, 0.2"}) // 101 scans are exact, and 601 within 100 K / 512.
  void percentilesAreNumPys(int minutes, float errorK) throws IOException {
    Instant start = Instant.parse("2020-01-01T00:00:00Z");
    Path scans =
        write(
            MadeRecord.every(minutes, "2020-01-01", "2020-01-05T04:01"),
            (time, lon, lat) -> 300 - Duration.between(start, time).toMinutes() / 60.0);

    List<Raster> layers =
        make(scans, "monthly", "--mean=plain", "--percentiles", "90,2.5").rows().get(0).layers();

    assertThat(new float[] {layers.get(4).values()[0], layers.get(5).values()[0]})
        .containsExactly(new float[] {202.5f, 290}, within(errorK));
  }

  @Test
  void aTrendLeavesTheSeasonsOut() throws IOException {
    Stream<Instant> months =
        Stream.iterate(YearMonth.of(2010, 1), month -> month.plusMonths(1))
            .limit(24)
            .map(month -> TimeSpan.of(month).from());
    Path scans =
        write(
            months,
            (time, lon, lat) ->
                280
                    + 20 * Math.sin(month(time))
                    + 0.1 * time.atOffset(ZoneOffset.UTC).getYear()
                    - 201);

    // numpy.polyfit(arange(24) / 120, repeat([-0.05, 0.05], 12), 1)
    assertThat(make(scans, "trend", "--mean=plain").first()).isCloseTo(0.751304f, within(1e-3f));
  }

  @Test
  void fiveDaysDoNotPassForAMonth() throws Exception {
    Path scans = write(MadeRecord.every(1440, "2020-01-27", "2020-03-01"), (time, lon, lat) -> 280);

    Means months = make(scans, "monthly", "--mean=plain");
    Means strict =
        Means.of(scans, "monthly", folder.resolve("strict"), "--mean=plain", "--min-share", 0.5);

    assertThat(months.out()).contains("5 of its 31 days");
    assertThat(
            Duck.texts(
                "SELECT days_present || '/' || days || ' ' || covered_share FROM '"
                    + folder
                    + "/monthly/_series/series.parquet' WHERE region = 'all' ORDER BY time"))
        .hasSize(2)
        .first()
        .asString()
        .startsWith("5/31");
    assertThat(folder.resolve("monthly/_report/report.html")).content().contains("5 of 31");
    assertThat(strict.rows())
        .singleElement()
        .satisfies(row -> assertThat(month(row.label().time())).isEqualTo(2));
    assertThat(make(scans, "anomaly", "--mean=plain").out()).contains("one year");
  }
}
