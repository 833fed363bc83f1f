package org.fixedgrid.jobs.harmonise;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The agencies' own files through the whole job, read back by DuckDB. */
@Tag("long")
class RealHarmoniseTest {
  private static final List<String> FOLDERS = List.of("real/abi", "real/agri", "real/ahi", "made");
  private static final List<String> TARGETS = List.of("cgms", "goes", "latlon-0.05");

  @TempDir static Path out;

  @BeforeAll
  static void harmoniseEverything() {
    for (String target : TARGETS) {
      List<Object> args = new ArrayList<>(List.of("harmonise", Shared.file("real/bad")));
      FOLDERS.forEach(folder -> args.add(Shared.file(folder)));
      args.addAll(List.of("--to", target, "--out", out.resolve(target)));
      Cli.ok(args.toArray());
    }
  }

  @Test
  void everyFileGivesRowsOnEveryTarget() throws Exception {
    List<String> names = new ArrayList<>();
    for (String folder : FOLDERS) {
      try (Stream<Path> files = Files.list(Shared.file(folder))) {
        files.forEach(file -> names.add(file.getFileName().toString()));
      }
    }
    for (String target : TARGETS) {
      assertThat(Duck.texts("SELECT DISTINCT source FROM " + Duck.table(out.resolve(target))))
          .as(target)
          .containsExactlyInAnyOrderElementsOf(names);
    }
  }

  @Test
  void aProductsNameDoesNotBringTheFlagsThatStartWithIt() throws Exception {
    Path dataset = out.resolve("crr");
    Path file = Shared.file("real/cf/S_NWC_CRR_MSG4_Europe-VISIR_20180601T070000Z.nc");

    Cli.ok("harmonise", file, "--bands", "crr", "--to", "cgms", "--out", dataset);

    assertThat(Duck.texts("SELECT DISTINCT band FROM " + Duck.table(dataset)))
        .containsExactly("crr");
  }

  @Test
  void theBadFilesAreRejectedWithTheirCause() throws Exception {
    assertThat(Duck.rejections(out.resolve("cgms")))
        .satisfiesExactly(
            hsd -> assertThat(hsd).startsWith("HS_H08_20211005").contains("truncated"),
            abi -> assertThat(abi).startsWith("OR_ABI-L2-LSTC").contains("truncated"),
            lambert ->
                assertThat(lambert).startsWith("gk2a_ami_le2").containsPattern("fixed.grid"));
  }

  @Test
  void valuesAtGroundPointsAreThoseOfNetcdfSatpyAndProj() throws Exception {
    Map<String, String> ownDefinition = Map.of("abi", "goes", "agri", "cgms", "ahi", "cgms");
    Map<String, List<List<Object>>> tilesByScene = new HashMap<>();
    int checked = 0;
    for (String line : Files.readAllLines(Shared.file("expected/pixels.csv"))) {
      String[] row = line.split(",", -1);
      String target = ownDefinition.get(row[0].split("/", 2)[0]);
      if (target == null) {
        continue;
      }
      String scene = "source = '" + row[0].split("/", 2)[1] + "' AND band = '" + row[1] + "'";
      if (!tilesByScene.containsKey(scene)) {
        tilesByScene.clear();
        tilesByScene.put(
            scene,
            Duck.query(
                "SELECT raster.*, source_grid, kind FROM "
                    + Duck.table(out.resolve(target))
                    + " WHERE "
                    + scene));
      }
      List<List<Object>> tiles = tilesByScene.get(scene);
      assertThat(tiles.get(0).get(0)).as("tiled on its own grid").isEqualTo(tiles.get(0).get(9));
      double expected = row[4].isEmpty() ? Double.NaN : Double.parseDouble(row[4]);
      // The promised packing error, or for exact products float32 and the table's seven digits.
      double tolerance =
          switch ((String) tiles.get(0).get(10)) {
            case "temperature" -> 0.005;
            case "reflectance" -> 0.0001;
            default -> 1e-6 * Math.max(1, Math.abs(expected));
          };
      assertThat(valueAt(tiles, Double.parseDouble(row[2]), Double.parseDouble(row[3])))
          .as(line)
          .isCloseTo(expected, within(Double.isNaN(tolerance) ? 0 : tolerance));
      checked++;
    }
    assertThat(checked).isEqualTo(325);
  }

  /** Decodes as the manual tells users to, without the product's Raster. */
  private static double valueAt(List<List<Object>> tiles, double lonDeg, double latDeg) {
    Pixel pixel = Grid.parse((String) tiles.get(0).get(0)).pixel(lonDeg, latDeg);
    for (List<Object> tile : tiles) {
      int i = (int) Math.round(pixel.line()) - (int) tile.get(1);
      int j = (int) Math.round(pixel.col()) - (int) tile.get(2);
      int width = (int) tile.get(4);
      if (i >= 0 && i < (int) tile.get(3) && j >= 0 && j < width) {
        ByteBuffer data = ByteBuffer.wrap((byte[]) tile.get(8)).order(LITTLE_ENDIAN);
        if (tile.get(5).equals("float32")) {
          return data.getFloat(4 * (i * width + j));
        }
        int stored = data.getChar(2 * (i * width + j));
        return stored == 65535 ? Double.NaN : stored * (double) tile.get(6) + (double) tile.get(7);
      }
    }
    return Double.NaN;
  }

  @Test
  void classesSurviveAveragingAndIntegerProductsAreNotRoundedBack(@TempDir Path averaged)
      throws Exception {
    Cli.ok(
        "harmonise",
        Shared.file("real/abi/*M1-M6_G16*"),
        Shared.file("real/abi/*LSTM2*"),
        "--bands",
        "BCM,LST",
        "--resampling",
        "average",
        "--to",
        "latlon-0.1",
        "--out",
        averaged);

    assertThat(
            Duck.texts(
                "SELECT DISTINCT concat_ws(' ', band, kind, raster.dtype, raster.scale_factor) FROM "
                    + Duck.table(averaged)))
        .containsExactlyInAnyOrder("BCM class uint16 1.0", "LST quantity float32 1.0");
  }
}
