package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which scans meet which. One run holds all the cases, each on a day of its own. */
class MatchingTest {
  private static final String MARKUP = "<b>rain</b>";

  @TempDir private static Path folder;
  private static Results results;
  private static List<TileRow> mosaic;
  private static Cli run;

  @BeforeAll
  static void reconcile() throws Exception {
    Path first =
        Made.write(
            folder.resolve("first, 卫星+[1]"),
            new Made(EAST, "2024-03-01T11:50", 201),
            new Made(EAST, "2024-03-01T11:50", 201).tileX(13),
            new Made(EAST, "2024-03-01T12:04", 202),
            new Made(EAST, "2024-03-01T12:10", 203),
            new Made(EAST, "2024-03-01T12:15", 204),
            new Made(EAST, "2024-03-02T12:00", (lon, lat) -> lat > 3 ? 280 : Double.NaN),
            new Made(WEST, "2024-03-02T12:00", 270),
            new Made(EAST, "2024-03-03T12:00", (lon, lat) -> lat > 3 ? 250 : Double.NaN)
                .sector("Mesoscale 1"),
            new Made(EAST, "2024-03-03T12:05", 260),
            new Made(WEST, "2024-03-03T12:00", 240),
            new Made(EAST, "2024-03-04T12:00", 5).band("RR", MARKUP).as(Kind.QUANTITY, "mm h-1"),
            new Made(WEST, "2024-03-04T12:00", 120).band("RR", MARKUP).as(Kind.QUANTITY, "mm d-1"),
            new Made(EAST, "2024-03-05T12:00", 1).band("ACM", "ACM").as(Kind.CLASS, "1"),
            new Made(WEST, "2024-03-05T12:00", 3).band("ACM", "ACM").as(Kind.CLASS, "1"),
            new Made(EAST, "2024-03-06T12:00", 290).band("C13", "temp_10_40um"),
            new Made(WEST, "2024-03-06T12:00", 288),
            new Made(EAST, "2024-03-07T12:00", 230),
            new Made(EAST, "2024-03-07T12:03", 231).band("C13", "temp_10_40um"),
            new Made(EAST, "2024-03-31T23:58", 300));
    Path second =
        Made.write(
            folder.resolve("second"),
            Layout.PIXELS,
            "LatLon-0.50, tile=12",
            new Made(EAST, "2024-03-02T12:00", 282),
            new Made(WEST, "2024-04-01T00:01", 299));
    Path channels = folder.resolve("channels.csv");
    Files.writeString(channels, "source,band,channel\nGOES-16,C13,temp_11_00um\nAHI,B99,x\n");
    results = new Results(folder.resolve("out"));
    run =
        Cli.ok(
            "reconcile",
            first,
            second,
            first,
            "--no-screening",
            "--channels",
            channels,
            "--out",
            results.root());
    mosaic = results.mosaic();
  }

  private static List<TileRow> at(String slot) {
    return mosaic.stream()
        .filter(row -> row.label().time().equals(Instant.parse(slot + ":00Z")))
        .toList();
  }

  private static List<Map<String, Object>> pairs(String day) throws Exception {
    return results.query(
        "select n, mean_diff from {pairs} where epoch(time) = "
            + Instant.parse(day + "T12:00:00Z").getEpochSecond());
  }

  @Test
  void eachSlotGetsTheNearestScanWhole() {
    // The scan of 11:50 has a tile that the nearer one lacks; taking it would join two times.
    assertThat(at("2024-03-01T12:00")).extracting(row -> row.stats().mean()).containsExactly(202.0);
    assertThat(at("2024-03-01T12:30")).extracting(row -> row.stats().mean()).containsExactly(204.0);
    assertThat(run.out()).contains("Passed over 3 scenes");
  }

  @Test
  void aScanInTwoDatasetsCountsOnceAndTheFirstWins() throws Exception {
    assertThat(pairs("2024-03-02")).containsExactly(Map.of("n", 144.0, "mean_diff", 11.0));
    assertThat(run.out()).contains("Found 1 scene again");
  }

  @Test
  void aSmallSectorDoesNotHideTheFullDisk() throws Exception {
    assertThat(pairs("2024-03-03")).containsExactly(Map.of("n", 144.0, "mean_diff", 15.0));
  }

  @Test
  void differentUnitsAreNeverMixed() throws Exception {
    assertThat(at("2024-03-04T12:00"))
        .extracting(row -> row.stats().mean())
        .containsExactly(120.0, 5.0);
    assertThat(pairs("2024-03-04")).isEmpty();
    assertThat(run.out()).contains("as quantity in 'mm d-1' and as quantity in 'mm h-1'");
  }

  @Test
  void classesAreMergedButNotCompared() throws Exception {
    assertThat(at("2024-03-05T12:00").get(0).raster().values()).containsOnly(1, 3);
    assertThat(pairs("2024-03-05")).isEmpty();
  }

  @Test
  void theUsersTableMovesABand() throws Exception {
    assertThat(results.query("select band_b, mean_diff from {pairs} where band_a = 'C13'"))
        .containsExactly(Map.of("band_b", "C14", "mean_diff", 2.0));
    assertThat(run.out()).contains("--channels names AHI B99, which no scan");
  }

  @Test
  void twoBandsOfOneChannelAreNotMixedInASlot() {
    assertThat(at("2024-03-07T12:00").get(0).raster().values()).containsOnly(231);
    assertThat(run.out()).contains("GOES-16 gives temp_11_00um (K) from C13 and C14");
  }

  @Test
  void aSlotReachesOverTheEndOfAMonth() throws Exception {
    assertThat(results.query("select n, mean_diff from {pairs} where month = '2024-04'"))
        .containsExactly(Map.of("n", 144.0, "mean_diff", 1.0));
    assertThat(at("2024-04-01T00:00")).hasSize(1);
  }

  @Test
  void theReportHasItsPicturesAndKeepsNamesAsText() throws Exception {
    assertThat(Files.readString(results.root().resolve("report.html")))
        .contains("spectral responses", "Bias over time", "Density of", "smallest view zenith")
        .contains("&lt;b&gt;rain")
        .doesNotContain(MARKUP);
  }

  @Test
  void theManualsQueryRuns() throws Exception {
    String page = Files.readString(Shared.CHECKOUT.resolve("docs/reference/biases.md"));
    String query = page.split("```(sql)?", -1)[1].replace("out/merged", results.root().toString());
    assertThat(Cli.ok("sql", "--format", "csv", query).out())
        .startsWith("platform_a,platform_b,channel,tile_y,bias,slope,intercept,correlation")
        .contains("GOES-16,GOES-18,temp_11_00um,14,7.25");
  }

  @Test
  void theOtherCommandsTakeTheMosaic() throws Exception {
    Path picture = folder.resolve("mosaic.png");
    Cli.ok(
        "quicklook", results.root().resolve("mosaic"), "--band", "temp_11_00um", "--out", picture);
    assertThat(picture).isNotEmptyFile();
    Path exported = folder.resolve("netcdf");
    Cli.ok("export", results.root().resolve("mosaic"), "--out", exported);
    try (Stream<Path> files = Files.walk(exported)) {
      assertThat(files.filter(file -> file.toString().endsWith(".nc"))).hasSameSizeAs(mosaic);
    }
  }
}
