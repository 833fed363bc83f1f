package org.fixedgrid.jobs.angles;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.draw.coast.Coastlines;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.sql.FixedGridFunctions;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.TestSpark;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected figures are from NumPy, and PROJ 9.1's geos projection and geodesics. */
class AnglesTest {
  @TempDir Path folder;

  @Test
  @Tag("long")
  void reproducesThePaperOnTheWholeDisk() throws IOException {
    Path out = folder.resolve("角度 a+b,c");
    Cli result = Cli.ok("angles", "--grid", "fy4a-2km", "--out", out);
    assertThat(result.out()).contains("fy4a-2km: 23,138,460 pixels", "674.2101", "71.0%");

    JsonNode summary = summary(out);
    assertThat(summary.get("pixels").asLong()).isEqualTo(23_138_460);
    // The reference has four decimals.
    assertNear(summary, "max_dx_urad", 671.9605, 1e-4);
    assertNear(summary, "max_dy_urad", 674.2101, 1e-4);
    assertNear(summary, "rms_dx_urad", 218.2181, 1e-4);
    assertNear(summary, "rms_dy_urad", 218.6929, 1e-4);
    assertNear(summary, "max_mirror_cgms_urad", 674.2101 / 2, 1e-4);
    // Exactly 0 would mean that a formula had been compared with itself.
    assertThat(summary.get("max_mirror_goes_rad").asDouble()).isPositive().isLessThan(1e-15);

    Dataset<Row> tiles = TestSpark.sql().read().parquet(out.resolve("tiles").toString());
    Row sums =
        tiles
            .selectExpr(
                "sum(pixels)",
                "sum(aggregate(dx_histogram, 0L, (n, bin) -> n + bin.pixels))",
                "sum(aggregate(dy_histogram, 0L, (n, bin) -> n + bin.pixels))",
                "max(max_dx_px)",
                "max(if(tile_y = 2 AND tile_x = 8, max_dx_urad, NULL))")
            .first();
    assertThat(List.of(sums.getLong(0), sums.getLong(1), sums.getLong(2)))
        .containsOnly(23_138_460L);
    assertThat(sums.getDouble(3)).isCloseTo(671.9605 / 55.8878, within(1e-4));
    // In the north-east, GOES-R's x is the smaller.
    assertThat(sums.getDouble(4)).isNegative();
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("671.9605", "figure 11", "figure 12", "figure 13", "data:image/png");
  }

  @Test
  void aBoxMayCrossTheAntimeridianOnAGoesGrid() throws IOException {
    Cli.ok("angles", "--grid=goes-west-10km", "--bbox=170,10,-160,50", "--out", folder);
    JsonNode summary = summary(folder);
    assertThat(summary.get("pixels").asLong()).isEqualTo(64_351);
    assertThat(summary.get("pixels_moved").asLong()).isEqualTo(43_188);
    assertNear(summary, "max_dx_urad", 607.862684, 1e-5);
    assertNear(summary, "rms_dy_urad", 284.797931, 1e-5);
    // A tenth of a bin.
    assertNear(summary, "p50_dx_urad", 223.407, 0.2);
    assertNear(summary, "p99_dy_urad", 502.635, 0.2);
    // A metre: we measure on the tangent plane, and the reference along the geodesic.
    assertNear(summary, "max_dx_km", 15.5119, 1e-3);
    assertNear(summary, "max_dy_km", 26.2969, 1e-3);
    Row mean =
        TestSpark.sql()
            .read()
            .parquet(folder.resolve("tiles").toString())
            .selectExpr(
                "sum(mean_dx_km * pixels) / sum(pixels)", "sum(mean_dy_km * pixels) / sum(pixels)")
            .first();
    assertThat(mean.getDouble(0)).isCloseTo(7.2100, within(1e-3));
    assertThat(mean.getDouble(1)).isCloseTo(11.7561, within(1e-3));
  }

  @Test
  void coastPixelsHoldEveryPointOfTheCoastAndLittleElse() {
    FixedGrid grid = FixedGrid.parse("fy4a-4km");
    GeoBox australia = GeoBox.parse("112,-44,155,-10");
    FixedGridFunctions.register(TestSpark.sql());
    ComparedRegion region = ComparedRegion.of(grid, australia);
    List<Pixel> found =
        region.coast(TestSpark.sql()).collectAsList().stream()
            .map(row -> new Pixel(row.getInt(0), row.getInt(1)))
            .filter(p -> holds(australia, grid, p))
            .toList();
    Set<Pixel> vertices =
        Coastlines.points().stream()
            .map(point -> grid.pixel(point.lonDeg(), point.latDeg()))
            .map(p -> new Pixel(grid.wholeLine(p.line()), grid.wholeCol(p.col())))
            .filter(p -> holds(australia, grid, p))
            .collect(Collectors.toSet());
    assertThat(Set.copyOf(found).containsAll(vertices)).isTrue();
    assertThat(Set.copyOf(found)).hasSameSizeAs(found);
    assertThat(found.size()).isBetween(5000, 2 * vertices.size());
  }

  @Test
  @Tag("long")
  void takesTheGridsOfScenesAndDatasets() throws IOException {
    Path scenes = Files.createDirectory(folder.resolve("scenes"));
    writeScene(scenes, "goes-west-2km", "2024-01-15T00:00:00Z");
    writeScene(scenes, "goes-west-2km", "2024-01-15T00:10:00Z");
    Path other = Files.createDirectory(folder.resolve("other"));
    writeScene(other, "goes-east-2km", "2024-01-15T00:00:00Z");
    Files.writeString(scenes.resolve("notes.nc"), "not a scene");
    Path dataset = folder.resolve("dataset");
    Cli.ok("harmonise", other, "--to", "latlon-0.5", "--out", dataset);

    Path out = folder.resolve("out");
    Cli result =
        Cli.ok("angles", scenes, dataset, "--coast", "--bbox=175,-20,-178,-15", "--out", out);

    assertThat(result.out())
        .contains("goes-west-2km: 2 scans, ", "goes-east-2km: 1 scan, no coast pixel in the box");
    assertThat(result.err()).contains("notes.nc");
    JsonNode summary = summary(out);
    assertThat(summary.get("rejected_files").asInt()).isEqualTo(1);
    assertThat(summary.get("grids").findValuesAsText("scans")).containsExactly("2", "1");
    // Fiji has about 1,100 km of coast, and the box some 40,000 pixels.
    assertThat(summary.get("pixels").asInt()).isBetween(400, 2000);
  }

  @Test
  void saysWhatIsWrong() {
    assertFails(2, "either --grid");
    assertFails(2, "has no satellite", "--grid=latlon-1");
    assertFails(
        1, "No pixel looks at the Earth in the box", "--grid=fy4a-4km", "--bbox=-80,0,-70,9");
  }

  private void assertFails(int code, String message, String... options) {
    Object[] args = new Object[options.length + 2];
    args[0] = "angles";
    args[1] = "--out=" + folder;
    System.arraycopy(options, 0, args, 2, options.length);
    Cli result = Cli.run(args);
    assertThat(result.err()).contains(message).hasLineCount(1);
    assertThat(result.code()).isEqualTo(code);
  }

  private static boolean holds(GeoBox box, FixedGrid grid, Pixel pixel) {
    var ground = grid.lonLat(pixel.line(), pixel.col());
    return box.contains(ground.lonDeg(), ground.latDeg());
  }

  private static void writeScene(Path folder, String grid, String start) throws IOException {
    Window window = new Window(2000, 2000, 100, 100);
    SyntheticAbi.write(
        folder,
        new SyntheticScene(FixedGrid.parse(grid), window, Instant.parse(start), (lon, lat) -> 280));
  }

  private static JsonNode summary(Path out) throws IOException {
    return Json.read(Files.readString(out.resolve("summary.json")), JsonNode.class);
  }

  private static void assertNear(JsonNode summary, String name, double value, double tolerance) {
    assertThat(summary.get(name).asDouble()).as(name).isCloseTo(value, within(tolerance));
  }
}
