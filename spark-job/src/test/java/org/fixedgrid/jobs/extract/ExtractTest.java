package org.fixedgrid.jobs.extract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.MadeScan;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExtractTest {
  private static final FixedGrid WEST = FixedGrid.parse("goes-west-2km");
  @TempDir static Path shared;
  @TempDir Path folder;

  /**
   * Two scans around 180 degrees. Band a is 200 K and a tenth of each pixel's column in the window.
   */
  @BeforeAll
  static void write() throws IOException {
    Pixel centre = WEST.pixel(180, 10);
    Window window = new Window((int) centre.line() - 150, (int) centre.col() - 150, 300, 300);
    for (String time : List.of("2020-01-01T00:00:00Z", "2020-02-01T00:00:00Z")) {
      new MadeScan("GOES-18", time, WEST, window)
          .band("a", "K", (line, col) -> 200 + (col - window.firstCol()) / 10.0)
          .band("b", "K", (line, col) -> 200)
          .write(shared.resolve("in/" + time.substring(0, 7) + ".nc"));
    }
    Cli.ok(
        "harmonise",
        shared.resolve("in"),
        "--to",
        "latlon-0.5,tile=4",
        "--out",
        shared.resolve("scans"));
  }

  private Cli extract(Object input, String option, String text, Object... more) throws IOException {
    Path places = Files.writeString(folder.resolve("places"), text);
    return Cli.run(
        Stream.concat(
                Stream.of("extract", input, option, places, "--out", folder.resolve("out.csv")),
                Stream.of(more))
            .toArray());
  }

  private List<String> column(String expression) throws SQLException {
    return Duck.texts("SELECT " + expression + " FROM '" + folder.resolve("out.csv") + "'");
  }

  /** The mean of band a's stored cells, by Spark's own reader. */
  private static double stored(String cells) {
    return Double.parseDouble(
        Cli.ok(
                "sql",
                "--format=csv",
                "SELECT sum(fg_value_at(raster, x, y) * w) / sum(w) FROM parquet.`"
                    + shared.resolve("scans")
                    + "`, VALUES "
                    + cells
                    + " AS t(x, y, w) WHERE band = 'a' AND fg_value_at(raster, x, y) IS NOT NULL")
            .out()
            .lines()
            .toList()
            .get(1));
  }

  private double first() throws SQLException {
    return Double.parseDouble(column("value").get(0));
  }

  @Test
  void aBoxCrossesTilesAnd180() throws Exception {
    extract(
        shared.resolve("scans"), "--points", "id,lon,lat\nx,179.95,10.05", "--box=2", "--bands=a");

    assertThat(column("count")).containsExactly("4", "4");
    // The rounding of float32.
    assertThat(first())
        .isCloseTo(
            stored("(179.75,10.25,1),(179.75,9.75,1),(-179.75,10.25,1),(-179.75,9.75,1)"),
            within(1e-4));
  }

  @Test
  void aRegionWithAHoleWeighsCellsByTheAreaThatTheyShare() throws Exception {
    String region =
        "{'type':'Polygon','coordinates':[[[179.75,10],[-179.5,10],[-179.5,10.5],[179.75,10.5],[179.75,10]],[[-179.9,10],[-179.8,10],[-179.8,10.5],[-179.9,10.5]]]}";

    extract(shared.resolve("scans"), "--regions", region.replace('\'', '"'), "--bands=a");

    assertThat(first()).isCloseTo(stored("(179.75,10.25,0.25),(-179.75,10.25,0.4)"), within(1e-4));
    assertThat(column("round(covered_share, 5)")).containsOnly("1.0");
  }

  @Test
  void filesGiveNativePixelsAndTakeExpressions() throws Exception {
    Pixel centre = WEST.pixel(180, 10);
    LonLat at = WEST.lonLat((int) centre.line(), (int) centre.col() + 7);

    extract(
        shared.resolve("in"),
        "--points",
        "id,lon,lat\nx," + at.lonDeg() + "," + at.latDeg(),
        "--define",
        "d=a - b",
        "--box=3");

    assertThat(column("concat_ws(' ', band, units, round(value, 3), count, round(stddev, 3))"))
        .containsExactly("d K 15.7 9 0.082", "d K 15.7 9 0.082");
  }

  @ParameterizedTest
  @ValueSource(strings = {"in", "scans"})
  void aPlaceOutOfSightIsAnEmptyRowAndTextStaysText(String input) throws Exception {
    Cli run =
        extract(
            shared.resolve(input),
            "--points",
            "Station;Latitude;Longitude;Note\n=1+1;10;180;@x\nRome;41,9;12,5;\"a;b\"\n",
            "--bands=b",
            "--until=2020-01-02");

    assertThat(run.out()).contains("No value in any scan for 1 place", "Rome");
    assertThat(column("concat_ws('|', id, value, count, lat, note)"))
        .containsExactly("'=1+1|200.0|1|10.0|'@x", "Rome|0|41.9|a;b");
  }

  @Test
  void readsOnlyTheTilesThatHoldAPlace() throws Exception {
    Path scans = folder.resolve("scans");
    FileUtils.copyDirectory(shared.resolve("scans").toFile(), scans.toFile());
    List<Path> files = MadeDataset.files(scans);
    // The first file has the northernmost tiles.
    Files.write(files.get(0), new byte[(int) Files.size(files.get(0))]);

    assertThat(extract(scans, "--points", "id,lon,lat\nx,180,9").code()).isZero();
    assertThat(column("value IS NOT NULL")).hasSize(4).containsOnly("true");
  }

  @Test
  void takesAHundredThousandPoints() throws Exception {
    Path points =
        Files.writeString(
            folder.resolve("points.csv"),
            IntStream.range(0, 100_000)
                .mapToObj(i -> i + "," + (179 + i % 400 / 200.0) + "," + (9 + i / 50_000.0))
                .collect(Collectors.joining("\n", "id,lon,lat\n", "")));
    Path out = folder.resolve("out.parquet");

    for (String input : List.of("in", "scans")) {
      Cli.ok("extract", shared.resolve(input), "--points", points, "--bands=b", "--out", out);
      assertThat(Duck.number("SELECT count(*) FROM '" + out + "' WHERE value = 200"))
          .isEqualTo(200_000);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--points|id,lon,lat~x,10,95|lat '95'",
        "--points|id,lon,lat~x,1,2~x,3,4|repeats the id",
        "--points|id,east,north~x,1,2|lon",
        "--regions|{\"type\":\"Point\",\"coordinates\":[1,2]}|no Polygon",
        "--regions|{\"type\":\"Polygon\",\"coordinates\":[[[500000,4e6]]]}|no longitude",
        "--regions|id,lon,lat|not JSON"
      })
  void refusesBadPlacesByName(String option, String text, String cause) throws IOException {
    Cli run = extract(shared.resolve("scans"), option, text.replace('~', '\n'));

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("places", cause);
  }

  @Test
  void leavesSomeoneElsesFileAlone() throws IOException {
    Files.writeString(folder.resolve("out.csv"), "mine");

    assertThat(extract(shared.resolve("scans"), "--points", "id,lon,lat\nx,1,2").code())
        .isEqualTo(2);
    assertThat(folder.resolve("out.csv")).hasContent("mine");
  }
}
