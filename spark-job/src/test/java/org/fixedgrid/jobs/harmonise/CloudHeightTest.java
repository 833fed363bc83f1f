package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.api.DatasetCreationOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.DataFrameReader;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeScan;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How scans find their cloud heights, and wait for them. */
class CloudHeightTest {
  private static final String NOON = "2024-01-31T12:00:00Z";
  private static final String ONE = "2024-01-31T13:00:00Z";
  private static final String TWO = "2024-01-31T14:00:00Z";
  private static final Window NORTH = new Window(980, 3540, 40, 100);

  @TempDir Path temp;
  private Path in;
  private Path out;

  @BeforeEach
  void folders() {
    in = temp.resolve("in");
    out = temp.resolve("out");
  }

  /** From PROJ, on GRS80 and with an orbit radius of 42,164,160 m. */
  private record Worked(
      double satellite, double lon, double lat, double heightM, double seenLon, double seenLat) {}

  @Test
  @Tag("long")
  void theWorkedShiftsHoldUnderBothDefinitions() throws Exception {
    List<Worked> shifts =
        List.of(
            new Worked(-75, -105, 40, 10_000, -105.11469, 40.09792),
            new Worked(104.7, 120, 30, 12_000, 120.04805, 30.07631),
            new Worked(140.7, 86.925, 27.988, 8820.13, 86.72894, 28.04757));
    List<String> queries = new ArrayList<>();
    for (Worked shift : shifts) {
      for (String sweep : List.of("x", "y")) {
        FixedGrid grid =
            FixedGrid.parse("goes-east-2km,sweep=" + sweep + ",lon=" + shift.satellite);
        Pixel seen = grid.pixel(shift.seenLon, shift.seenLat);
        Window window = new Window((int) seen.line() - 12, (int) seen.col() - 12, 24, 24);
        String platform = "made" + queries.size();
        new MadeScan(platform, NOON, grid, window)
            .band("down", "1", (line, col) -> line - seen.line())
            .band("across", "1", (line, col) -> col - seen.col())
            .band("CTH", "km", (line, col) -> shift.heightM / 1000)
            .write(in.resolve(platform + ".nc"));
        // Interpolates between the four cells around the true place.
        queries.add(
            ("SELECT abs(sum(value * (1 - abs(lon - (%2$s)) / 0.05) * (1 - abs(lat - %3$s) / 0.05)))"
                    + " FROM %4$s WHERE platform = '%1$s' AND abs(lon - (%2$s)) < 0.05"
                    + " AND abs(lat - %3$s) < 0.05 GROUP BY band")
                .formatted(platform, shift.lon, shift.lat, Duck.table(out)));
      }
    }

    Cli.ok(
        "harmonise",
        in,
        "--to",
        "latlon-0.05",
        "--out",
        out,
        "--cloud-height",
        "cth",
        "--bands",
        "down,across",
        "--resampling",
        "bilinear",
        "--layout",
        "pixels");

    // Each value is its source position's distance, in pixels, from where the cloud should appear.
    assertThat(Duck.texts(String.join(" UNION ALL ", queries)))
        .hasSize(12)
        .allMatch(pixels -> Double.parseDouble(pixels) < 0.01);
  }

  @Test
  void aSceneWaitsForItsHeightsAndNoneIsWrittenWithout() throws Exception {
    band(NOON, "a-band");
    band(ONE, "b-band");
    band(TWO, "c-band");
    heights(ONE, NORTH).write(in.resolve("b-north"));
    Path damaged = damagedHeights(TWO);
    scan(NOON, Archives.REGION).band("CTH", "hPa", (i, j) -> 500).write(in.resolve("a-pressure"));

    Cli first = harmonise("--allow-incomplete");

    assertThat(fates())
        .containsExactly(
            "a-band waiting for segments",
            "a-pressure rejected",
            "b-band written",
            "b-north companion",
            "c-band waiting for segments",
            "c-damaged rejected");
    assertThat(first.out())
        .contains(
            "Wrote 1 scene",
            "Incomplete: 3 scenes",
            ONE + " lacks some of its cloud heights CTH",
            TWO + " lacks its cloud heights CTH (file:" + damaged,
            "needs CTH in m or km, but it has the units 'hPa'");
    // The 40 lines that have heights, of 80.
    assertThat(Duck.number("SELECT sum(valid_count) FROM " + Duck.table(out)))
        .isBetween(3900L, 4100L);

    Files.delete(damaged);
    Files.delete(in.resolve("a-pressure"));
    for (String time : List.of(NOON, ONE, TWO)) {
      heights(time, Archives.REGION).write(in.resolve("heights" + time.substring(11, 13)));
    }
    assertThat(harmonise("--strict").out()).contains("Wrote 3 scenes");

    DataFrameReader source =
        TestSpark.sql().read().format("fixedgrid").option("to", "goes").option("bands", "C13");
    source.option("cloudHeight", "CTH").option("strict", true);
    assertThat(
            source
                .load(in.toString())
                .where("band = 'C13'")
                .selectExpr("md5(raster.data)")
                .collectAsList())
        .map(row -> row.getString(0))
        .containsExactlyInAnyOrderElementsOf(
            Duck.texts("SELECT md5(raster.data) FROM " + Duck.table(out)));
    assertThatThrownBy(() -> source.load(in.resolve("a-band").toString()).count())
        .hasMessageContaining("lacks its cloud heights CTH");
    assertThat(Cli.run("harmonise", in, "--to", "goes", "--out", out).err())
        .contains("cloud-height");
  }

  @Test
  void heightsAreFoundInOtherBatchesAndRuns() throws Exception {
    // By their names, the first scan's heights come a batch early and the second's a batch late.
    heights(ONE, Archives.REGION).write(in.resolve(named("1200")));
    band(ONE, "one");
    band(TWO, "two");
    heights(TWO, Archives.REGION).write(in.resolve(named("1500")));
    heights("2024-01-31T16:00:00Z", Archives.REGION).write(in.resolve(named("1600")));
    band("2024-01-31T16:00:00Z", "three");
    assertThat(harmonise("--batch-files", 1, "--strict").out()).contains("Wrote 3 scenes");

    for (String time : List.of(ONE, "2024-01-31T16:00:00Z")) {
      scan(time, Archives.REGION)
          .band("C14", "K", (i, j) -> 250)
          .write(in.resolve("late" + time.substring(11, 13)));
    }

    assertThat(harmonise("--strict").out()).contains("Wrote 2 scenes", "Skipped 4 files");
    assertThat(fates()).contains(named("1600") + " done before");
  }

  @Test
  void anEstimateNeedsEachSegmentOfTheWindowBand() throws Exception {
    Path fourth = Archives.himawari(in, NOON).get(3);
    Path aside = Files.move(fourth, temp.resolve("aside"));
    FixedGrid grid = Archives.COARSE_HIMAWARI;
    new MadeScan(
            Archives.scene(List.of(aside)).scan().platform(),
            NOON,
            grid,
            new Window(140, 200, 60, 60))
        .band("rain", "mm", (line, col) -> line)
        .write(in.resolve("rain"));
    Object[] command = {
      "harmonise", in, "--to", "cgms", "--out", out, "--bands", "rain", "--cloud-height", "estimate"
    };

    assertThat(Cli.ok(command).out()).contains("Wrote 0 scenes", "lacks some of its window band");
    Files.move(aside, fourth);
    assertThat(Cli.ok(command).out()).contains("Wrote 1 scene", "written: 1; companion: 10");
  }

  private Cli harmonise(Object... more) {
    Stream<Object> always =
        Stream.of("harmonise", in, "--to", "goes", "--out", out, "--bands", "C13,C14");
    return Cli.ok(
        Stream.of(always, Stream.of("--cloud-height", "CTH"), Stream.of(more))
            .flatMap(words -> words)
            .toArray());
  }

  private List<String> fates() throws SQLException {
    return Duck.texts(
        "SELECT parse_filename(path) || ' ' || fate FROM '"
            + out
            + "/_fates/*.parquet' ORDER BY 1");
  }

  private static String named(String minute) {
    return "OR_ABI-L2-ACHAF-M6_G16_s2024031%s000_e20240311209000_c20240311209000.nc"
        .formatted(minute);
  }

  private static MadeScan scan(String time, Window window) {
    return new MadeScan("GOES-16", time, Archives.GOES_EAST, window);
  }

  private void band(String time, String name) throws IOException {
    scan(time, Archives.REGION).band("C13", "K", (i, j) -> i % 50 + j % 40).write(in.resolve(name));
  }

  private static MadeScan heights(String time, Window window) {
    return scan(time, window).band("CTH", "m", (line, col) -> 9000 + line % 2);
  }

  /** Its header is sound, and its pixels do not inflate. */
  private Path damagedHeights(String time) throws IOException {
    Path file =
        heights(time, Archives.REGION)
            .fixture()
            .store("CTH", DatasetCreationOptions.builder().chunkDimensions(80, 100).deflate(9))
            .netcdf4(in.resolve("c-damaged"));
    byte[] bytes = Files.readAllBytes(file);
    for (int i = 0; i + 20 < bytes.length; i++) {
      if (bytes[i] == 0x78 && bytes[i + 1] == (byte) 0xDA) {
        bytes[i + 20] ^= 0x55;
      }
    }
    return Files.write(file, bytes);
  }
}
