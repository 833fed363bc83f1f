package org.fixedgrid.regrid;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CellMapTest {
  private static final FixedGrid SOURCE = FixedGrid.parse("goes-east-10km");
  private static final Grid TARGET = Grid.parse("latlon-0.25");

  /** Nearest is skipped for a filled tile, so a wrong yes would leave holes. */
  @ParameterizedTest
  @CsvSource({
    "14, 1086, true", // Under the satellite.
    "14, 520, false", // The same, but the scene ends within the tile.
    "2, 1086, false", // At 75° north, where pixels are longer than cells.
  })
  void saysThatItFillsATileOnlyIfItDoes(int tileY, int sceneLines, boolean fills) {
    Window tile = TARGET.tile(tileY, 17);
    Window scene = new Window(0, 0, sceneLines, SOURCE.cols());
    CellMap cells = new CellMap(new TileNavigation(SOURCE, TARGET, null), tile);
    float[] out = new float[(int) tile.pixels()];
    Arrays.fill(out, -1);

    cells.average(scene, row -> new float[SOURCE.cols()], out, new CellMap.Sums());

    assertThat(out).contains(0f);
    assertThat(cells.fillsTile(scene))
        .isEqualTo(IntStream.range(0, out.length).allMatch(i -> out[i] == 0))
        .isEqualTo(fills);
  }
}
