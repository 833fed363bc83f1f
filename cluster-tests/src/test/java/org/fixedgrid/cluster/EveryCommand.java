package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.fixedgrid.sql.FixedGridCatalog;
import org.fixedgrid.sql.FixedGridExtensions;
import org.fixedgrid.sql.FixedGridFunctions;
import org.junit.jupiter.api.function.Executable;

/**
 * Each command, the data source and each SQL function once. The unit tests check their numbers;
 * this finds what does not link on another Spark, was lost in shading or cannot reach an executor.
 */
final class EveryCommand {
  static final Options SPARK_OPTIONS =
      Options.of()
          .conf("spark.sql.codegen.fallback", false)
          .conf("spark.sql.extensions", FixedGridExtensions.class.getName())
          .conf("spark.sql.catalog.geo", FixedGridCatalog.class.getName());

  // Each call depends on the row, so that it is made on an executor.
  private static final String POINT_FUNCTIONS =
      """
      SELECT fg_lonlat('fy4a-4km', 500 + id, 2000),
        fg_pixel('himawari-2km', 139 + id, 35),
        fg_tile('latlon-0.05', 139 + id, 35),
        fg_angles('goes-east-2km', -84 + id, 33),
        fg_pixel_angles('goes-east-2km', 1009 + id, 2282),
        fg_angles_lonlat('goes-east-2km', id / 100, 0.09),
        fg_convert_pixel('fy4a-2km', 'fy4a-2km,definition=goes', 1000 + id, 4500),
        fg_convert_angles('cgms', 'goes', 0.1, id / 100),
        fg_mirror_ray(0.05, id / 100),
        fg_mirror_angles('fy4a-2km', 116 + id, 39),
        fg_view_angles('fy4a-2km', 116 + id, 39),
        fg_sun_angles(TIMESTAMP '2024-06-21 04:00:00Z', 116 + id, 39),
        fg_parallax('fy4a-2km', 116 + id, 39, 12000)
      FROM range(0, 4, 1, 2)\
      """;

  private static final String TILE_FUNCTIONS =
      """
      SELECT platform, unix_micros(time), fg_value_at(raster, 150, -10),
        xxhash64(fg_values(raster)), xxhash64(fg_pixels(raster)), xxhash64(fg_raster(fg_values(raster), raster))
      FROM TILES WHERE tile_y = 1 AND tile_x = 5 ORDER BY 1, 2\
      """;

  // An aggregate's state crosses the shuffle. Rounded, since the order of a sum may differ.
  private static final String AGGREGATES =
      """
      SELECT tile_y, tile_x, round(fg_values(fg_mean(raster))[0], 1) FROM TILES
      WHERE platform = 'FY-4A' GROUP BY raster.grid, tile_y, tile_x ORDER BY 1, 2\
      """;

  private final Application run = new Application();
  private final List<Executable> checks = new ArrayList<>();

  EveryCommand(Hdfs hdfs, String scenes, String out) throws IOException {
    String dataset = out + "/dataset";
    String abi = scenes + "/abi";

    // Two runs into one month, so that there is something to merge.
    prints("Wrote 2 scenes", Archive.harmonise(abi, dataset));
    prints("Wrote 4 scenes", Archive.harmonise(scenes, dataset));
    prints("Merged", Options.of("compact", dataset));
    checks.add(
        () -> assertThat(Archive.rows(dataset)).isEqualTo(Archive.rows(Archive.LOCAL_DATASET)));
    prints(
        "Wrote 2 scenes",
        Options.of("harmonise", abi, "--to", "cgms", "--out", out + "/pixels")
            .with("--layout", "pixels", "--resampling", "bilinear", "--bbox=-140,0,-130,10"));

    prints("Wrote 2 months", Archive.reconcile(dataset, out + "/record"));
    checks.add(() -> Archive.assertSameRecordAsLocal(out + "/record"));

    prints(
        "Wrote",
        Options.of("aggregate", dataset, "--product", "monthly", "--mean", "plain")
            .with("--to", "latlon-1", "--out", out + "/monthly"));

    prints(
        "Wrote",
        Options.of("aggregate", dataset, "--product", "monthly", "--mean", "plain")
            .with(
                "--define",
                "cold=temp_11_00um < 280",
                "--where",
                "solar_zenith < 90",
                "--out",
                out + "/cold"));
    Path points =
        Files.writeString(Work.folder("points").resolve("points.csv"), "id,lon,lat\nsea,150,-10\n");
    for (String input : List.of(dataset, scenes)) {
      prints(
          "Wrote 6 rows",
          Options.of("extract", input, "--points", "file:" + points, "--out", out + "/points.csv"));
    }
    prints("Report", Options.of("check", dataset, "--deep", "--out", out + "/check"));
    prints("2 sc", Options.of("remove", out + "/pixels", "--platforms", "GOES-18"));
    prints("2024-01", Options.of("expire", out + "/pixels", "--until", "2024-02"));
    prints("fy4a-2km", Options.of("grids"));
    prints("Himawari-8 AHI", Options.of("inspect", scenes));
    prints("\"FY-4A\"", Options.of("inspect", "--json", dataset));
    prints("All of it is synthetic", Options.of("demo"));
    prints("Wrote", Options.of("angles", "--grid", "goes-west-10km", "--out", out + "/angles"));
    prints("Checked 2 scenes", Options.of("verify", scenes + "/agri", "--out", out + "/verify"));
    prints("Wrote 6 files", Options.of("export", dataset, "--out", out + "/netcdf"));
    prints("scene.png", Options.of("quicklook", abi, "--out", out + "/scene.png"));
    prints("dataset.png", Options.of("quicklook", dataset, "--out", out + "/dataset.png"));
    checks.add(() -> assertThat(hdfs.names(out)).contains("scene.png", "dataset.png"));
    for (String folder : List.of("angles", "verify")) {
      checks.add(() -> assertThat(hdfs.names(out + "/" + folder)).contains("report.html"));
    }

    String local = Archive.parquet(Archive.LOCAL_DATASET);
    answersAsLocally(POINT_FUNCTIONS, POINT_FUNCTIONS);
    answersAsLocally(POINT_FUNCTIONS.replace("fg_", "geo.fg_"), POINT_FUNCTIONS);
    answersAsLocally(
        TILE_FUNCTIONS.replace("TILES", Archive.parquet(dataset)),
        TILE_FUNCTIONS.replace("TILES", local));
    answersAsLocally(
        AGGREGATES.replace("TILES", Archive.parquet(dataset)), AGGREGATES.replace("TILES", local));
    String view =
        "CREATE TEMPORARY VIEW scenes USING fixedgrid OPTIONS (path '%s', `to` '%s'); "
            .formatted(scenes, Archive.GRID);
    answersAsLocally(view + Archive.rowsQuery("scenes"), Archive.rowsQuery(local));
    answersAsLocally(
        TILE_FUNCTIONS.replace("TILES", "scenes"), TILE_FUNCTIONS.replace("TILES", local));
  }

  Application application() {
    return run;
  }

  void check() {
    assertAll(checks);
  }

  /** Fails when the product gains a command or a function that this does not call. */
  void checkNothingIsLeftOut() {
    String help = Archive.runLocally(Options.of("--help"));
    List<String> commands =
        Pattern.compile("(?m)^  ([a-z]+)")
            .matcher(help.substring(help.indexOf("Commands:")))
            .results()
            .map(match -> match.group(1))
            .filter(name -> !name.equals("help"))
            .toList();
    assertThat(run.verbs()).hasSameElementsAs(commands);
    for (String usage : FixedGridFunctions.usage()) {
      assertThat(POINT_FUNCTIONS + TILE_FUNCTIONS + AGGREGATES)
          .contains(usage.substring(0, usage.indexOf('(') + 1));
    }
  }

  private void prints(String text, Options command) {
    String name = "step " + checks.size();
    run.add(name, command);
    checks.add(() -> assertThat(run.output(name)).contains(text));
  }

  private void answersAsLocally(String query, String localQuery) {
    String name = "step " + checks.size();
    run.add(name, Archive.sql(query));
    checks.add(
        () ->
            assertThat(Archive.body(run.output(name))).isEqualTo(Archive.localAnswer(localQuery)));
  }
}
