package org.fixedgrid.jobs.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fixedgrid.jobs.export.zarr.ReadCube;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** --define and --where, on scans whose answers can be worked out by hand. */
class ExpressionsTest {
  @TempDir static Path shared;
  @TempDir Path folder;
  private static Path scans;

  /** Four scans. C15 starts 2 s late, and the last scan lacks it. The first two are cloudy. */
  @BeforeAll
  static void write() throws IOException {
    scans = fourScans(shared.resolve("scans"), "2020-01-01");
  }

  private static Path fourScans(Path root, String day) throws IOException {
    List<Instant> times = MadeRecord.every(360, day, day + "T23:00").toList();
    MadeRecord record = new MadeRecord();
    record.add(times.stream(), (time, lon, lat) -> 220 + 4 * MadeRecord.hour(time));
    record.band = "C15";
    record.add(times.stream().limit(3).map(time -> time.plusSeconds(2)), (time, lon, lat) -> 219);
    record.band = "BCM";
    record.kind = Kind.CLASS;
    return record
        .add(times.stream(), (time, lon, lat) -> MadeRecord.hour(time) < 12 ? 1 : 0)
        .write(root);
  }

  private Means mean(Path dataset, Object... options) throws IOException {
    return Means.of(
        dataset,
        "monthly",
        folder.resolve("means"),
        Stream.concat(Stream.of("--mean=plain"), Stream.of(options)).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x=C13 < 235; 0.25; 4; 1",
        "x=c13 - C15; 25; 3; K",
        "x=coalesce(C15, C13); 237.25; 4; K",
        "x[degC]=C13 - 273.15; -17.15; 4; degC",
        "x=C13 * 2; 512; 4; unknown",
        "x=1 / (C13 - 220); 0.025463; 3; unknown",
        "x=CASE WHEN C13 BETWEEN 240 AND 270 THEN lon + lat END; 60; 2; unknown",
        "x=if(C13 IS NULL, NULL, local_hour); 9.06667; 4; h"
      })
  void computesEachPixel(String definition, float mean, float count, String units)
      throws IOException {
    Means means = mean(scans, "--define", definition);

    // The rounding of float32 at 500, and of the figures above.
    assertThat(means.first()).isCloseTo(mean, within(1e-4f));
    assertThat(means.values("count")[0]).isEqualTo(count);
    assertThat(means.rows().get(0).label().units()).isEqualTo(units);
  }

  @Test
  void aBandStandsInWhereAnotherHasNoTile() throws Exception {
    MadeRecord record = new MadeRecord();
    record.add(Stream.of(Instant.parse("2020-01-01T00:00:02Z")), (time, lon, lat) -> 250);
    record.band = "C15";
    record.tiles = List.of(new int[] {5, 30}, new int[] {5, 31});
    Path both =
        record
            .add(Stream.of(Instant.parse("2020-01-01T00:00:00Z")), (time, lon, lat) -> 240)
            .write(folder.resolve("scans"));
    Path out = folder.resolve("out.csv");

    Cli.ok(
        "extract",
        both,
        "--define",
        "x=coalesce(C13, C15)",
        "--points",
        Files.writeString(folder.resolve("p.csv"), "id,lon,lat\na,1,59\nb,7,59"),
        "--out",
        out);

    assertThat(Duck.texts("SELECT second(time) || ' ' || value FROM '" + out + "'"))
        .containsExactly("2 250.0", "2 240.0");
  }

  @Test
  void aConditionGivesTheClearSkyMean() throws IOException {
    assertThat(mean(scans, "--bands", "C13", "--where", "BCM = 0").first()).isEqualTo(280);
  }

  @Test
  void namesTheScansThatLackedABand() throws IOException {
    assertThat(mean(scans, "--define", "split=C13 - C15").out())
        .contains("lacked C15 in 1 scan: 2020-01-01T18:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "x=C31 + 1|C13",
        "x=C13 + (SELECT 1)|no query",
        "x=C13 IN (SELECT * FROM parquet.`nowhere`)|no query",
        "x=C13 + reflect('java.lang.Math', 'random')|reflect is not one",
        "x=C13 + java_method('java.lang.Math', 'random')|java_method is not one",
        "x=C13 + length(input_file_name())|is not one",
        "x=C13 + rand()|the same in every run",
        "x=avg(C13)|avg is not one",
        "x=C13 +|Syntax error",
        "x=string(C13)|not a number",
        "C13=C13 + 1|is taken",
        "x=lat|names no band",
        "C13 < 235|NAME=EXPR"
      })
  void refusesBeforeAnyWork(String definition, String cause) {
    Cli run =
        Cli.run(Means.words(scans, "monthly", folder.resolve("means"), "--define", definition));

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
    assertThat(folder.resolve("means")).doesNotExist();
  }

  @Test
  void aLateBandRedoesOnlyItsMonthAndTheExpressionIsASetting() throws IOException {
    Path record = fourScans(fourScans(folder.resolve("scans"), "2020-01-10"), "2020-02-10");
    mean(record, "--define", "split=C13 - C15");
    MadeRecord late = new MadeRecord();
    late.band = "C15";
    late.add(Stream.of(Instant.parse("2020-02-10T18:00:02Z")), (time, lon, lat) -> 291)
        .write(record);

    Means means = mean(record, "--define", "split=C13 - C15");
    Cli other =
        Cli.run(
            Means.words(
                record,
                "monthly",
                folder.resolve("means"),
                "--mean=plain",
                "--define",
                "split=C15 - C13"));

    assertThat(means.out()).contains("Wrote 1 month", "Skipped 1 month");
    assertThat(means.firsts()).containsExactly(25f, 19f);
    assertThat(other.err()).contains("split=C13 - C15");
  }

  @Test
  void everyCommandTakesThemAndExportsRecordThem() throws IOException {
    Path cube = folder.resolve("cube.zarr");
    List<Object> split =
        List.of(scans, "--define", "split=C13 - C15", "--where", "BCM = 1", "--out");
    Function<List<Object>, Object[]> words =
        more ->
            Stream.of(more.subList(0, 1), split, more.subList(1, more.size()))
                .flatMap(List::stream)
                .toArray();

    Cli.ok(words.apply(List.of("export", cube, "--format=zarr")));
    Cli.ok(words.apply(List.of("export", folder.resolve("files"))));
    Cli picture = Cli.ok(words.apply(List.of("quicklook", folder.resolve("split.png"))));

    assertThat(cube.resolve(".zmetadata"))
        .content()
        .contains("split=C13 - C15", "BCM = 1")
        .doesNotContain("C15/.zarray");
    assertThat(ReadCube.images(cube)).containsOnlyKeys("split times", "split/0.0.0", "split/1.0.0");
    assertThat(folder.resolve("files")).isDirectoryContaining("glob:**split*.nc");
    assertThat(picture.out()).contains("split");
  }
}
