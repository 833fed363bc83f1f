package org.fixedgrid.place;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Precision;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.regrid.Resampling;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.source.Piece;
import org.fixedgrid.source.PieceRows;
import org.fixedgrid.source.Recipe;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeScan;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All three corrections at once: a shifted scene must land where one with a true grid does. */
class ShiftedParallaxTest {
  private static final FixedGrid GRID = FixedGrid.parse("goes-east-2km");

  /** Near 40°N 105°W, where 10 km of height are 4 pixels. */
  private static final Window REGION = new Window(980, 1500, 80, 80);

  private static final Window CLOUD = new Window(1000, 1520, 30, 30);

  @TempDir Path folder;

  // Only by whole pixels is a shifted average the same mean, and not one weighted by overlap.
  @ParameterizedTest
  @CsvSource({"NEAREST, 5.3, -3.6", "BILINEAR, 5.3, -3.6", "AVERAGE, 5, -4"})
  void aShiftIsAsGoodAsATrueGrid(Resampling method, double lines, double cols) throws IOException {
    Path model =
        MadeModel.of(
                MadeModel.axis(-110, 0.1, 100),
                MadeModel.axis(35, 0.1, 100),
                (lonDeg, latDeg) -> 3000 + 2000 * Math.sin(3 * lonDeg) * Math.cos(4 * latDeg))
            .classic(folder.resolve("model.nc"));
    Placing parallax = new Placing(MadeModel.read(model), CloudHeight.parse("CTH"), null);
    ScanLattice said = GRID.lattice();
    FixedGrid truly =
        GRID.with(
            GRID.definition(),
            GRID.viewpoint(),
            new ScanLattice(
                said.size(),
                said.colStepUrad(),
                said.lineStepUrad(),
                said.centreLine() - lines,
                said.centreCol() - cols));
    Scene scene = scene(GRID, "said");
    ScanShift shift =
        new ScanShift(
            ScanShift.Method.MEASURED,
            lines * said.lineStepUrad(),
            cols * said.colStepUrad(),
            1,
            "");
    SceneShifts shifts =
        new SceneShifts(
            new org.apache.hadoop.fs.Path("unused"), Map.of(SceneShifts.Key.of(scene), shift));

    Map<List<Integer>, Float> expected = place(scene(truly, "true"), parallax, method);
    Map<List<Integer>, Float> shifted = place(scene, parallax.with(shifts), method);

    assertThat(expected).hasSizeGreaterThan(1500);
    // Both navigations are good to 0.005 pixel, so a few cells at a pixel's edge may differ.
    assertThat(differing(expected, shifted) + differing(shifted, expected))
        .isLessThan(expected.size() / 25);
    assertThat(differing(expected, place(scene, parallax, method)))
        .isGreaterThan(expected.size() / 2);
  }

  private static long differing(Map<List<Integer>, Float> some, Map<List<Integer>, Float> others) {
    return some.keySet().stream()
        .filter(cell -> Math.abs(some.get(cell) - others.getOrDefault(cell, -9f)) > 0.1)
        .count();
  }

  private Scene scene(FixedGrid grid, String name) throws IOException {
    return band(grid, name, "ramp", "1", (line, col) -> line - 2 * (col - REGION.firstCol()))
        .withHeights(
            band(
                grid,
                name,
                "CTH",
                "m",
                (line, col) -> CLOUD.contains(line, col) ? 12e3 : Double.NaN));
  }

  private Scene band(FixedGrid grid, String file, String name, String units, MadeScan.Pixels pixels)
      throws IOException {
    return Archives.scene(
        List.of(
            new MadeScan("GOES-16", "2024-01-15T12:00:00Z", grid, REGION)
                .band(name, units, pixels)
                .write(folder.resolve(file + name + ".nc"))));
  }

  /** The valid pixels, by their tile and their place in it. */
  private static Map<List<Integer>, Float> place(Scene scene, Placing placing, Resampling method) {
    Recipe recipe =
        new Recipe(
            LocalFiles.STORAGE,
            ReadOptions.DEFAULT,
            new Regridding(Target.parse("latlon-0.05"), method, Precision.FLOAT32, null, placing));
    Map<List<Integer>, Float> values = new HashMap<>();
    try (Sources sources = new Sources(LocalFiles.STORAGE);
        PieceRows rows =
            new PieceRows(recipe, sources, new Piece(0, scene, 0, 1), (tileY, tileX) -> true)) {
      for (TileRow row = rows.next(); row != null; row = rows.next()) {
        float[] pixels = row.raster().values();
        for (int i = 0; i < pixels.length; i++) {
          if (!Float.isNaN(pixels[i])) {
            values.put(List.of(row.label().tileY(), row.label().tileX(), i), pixels[i]);
          }
        }
      }
    }
    return values;
  }
}
