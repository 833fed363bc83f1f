package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** FixedGrid gives the positions, and its own tests hold it to PROJ. */
class GridFitTest {
  private static List<GridFit.Sample> samples(
      FixedGrid grid, Window window, double roundingDeg, boolean isTurned) {
    List<GridFit.Sample> samples = new ArrayList<>();
    for (int row = 0; row < window.height(); row += Math.max(1, window.height() / 12)) {
      for (int col = 0; col < window.width(); col += Math.max(1, window.width() / 24)) {
        LonLat at =
            isTurned
                ? grid.lonLat(window.endLine() - 1 - row, window.endCol() - 1 - col)
                : grid.lonLat(window.firstLine() + row, window.firstCol() + col);
        if (at.exists()) {
          samples.add(
              new GridFit.Sample(
                  row,
                  col,
                  new LonLat(
                      Math.rint(at.lonDeg() / roundingDeg) * roundingDeg,
                      Math.rint(at.latDeg() / roundingDeg) * roundingDeg)));
        }
      }
    }
    return samples;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fixed,definition=goes,lon=-135.7,size=5200,step_urad=64,line_step_urad=112|1200|0|2800|5200|1e-5|false",
        "fixed,definition=goes,lon=-75,size=20000,step_urad=16,line_step_urad=28|13400|12300|86|180|4e-6|true",
        "fixed,definition=cgms,lon=82,size=2816,step_urad=112|0|5|2816|2805|0.01|false",
        "fixed,definition=goes,lon=74,size=2816,step_urad=112|0|5|2816|2805|0.01|true",
        "fixed,definition=cgms,lon=82,size=2816,step_urad=112,distance_m=42378000|0|0|2816|2816|1e-5|false",
        "himawari-2km|700|4000|400|400|1e-5|false"
      })
  void findsTheGridItself(
      String text, int line, int col, int rows, int cols, double roundingDeg, boolean isTurned) {
    FixedGrid grid = FixedGrid.parse(text);
    Window window = new Window(line, col, rows, cols);
    ScanLattice lattice = grid.lattice();

    GridFit fit =
        GridFit.of(
            samples(grid, window, roundingDeg, isTurned),
            rows,
            cols,
            roundingDeg,
            List.of(FixedGrid.parse("himawari-2km")));

    assertThat(fit.definition()).isEqualTo(grid.definition());
    assertThat(fit.viewpoint()).isEqualTo(grid.viewpoint());
    // Snapped, so only the rounding of doubles is left.
    double sign = isTurned ? -1 : 1;
    assertThat(
            new double[] {
              fit.step().xRad() * 1e6,
              fit.step().yRad() * 1e6,
              lattice.col(fit.first().xRad()),
              lattice.line(fit.first().yRad())
            })
        .containsExactly(
            new double[] {
              sign * lattice.colStepUrad(),
              -sign * lattice.lineStepUrad(),
              isTurned ? col + cols - 1 : col,
              isTurned ? line + rows - 1 : line
            },
            within(1e-6));
  }

  @Test
  void refusesAMapWithTheFigure() {
    List<GridFit.Sample> map =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    new GridFit.Sample(
                        i / 10 * 20, i % 10 * 20, new LonLat(i % 10 * 2, 50 - (i - i % 10) / 5.0)))
            .toList();

    assertThatThrownBy(() -> GridFit.of(map, 200, 200, 1e-5, List.of()))
        .hasMessageMatching(".*misses them by \\d+\\.\\d+ pixels.*");
  }

  @Test
  void refusesPositionsThatDoNotTellTheSweep() {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    // Only the lines next to the equator have positions, and there both definitions agree.
    List<GridFit.Sample> strip = samples(grid, new Window(2711, 1000, 3, 3000), 1e-5, false);

    assertThatThrownBy(() -> GridFit.of(strip, 2000, 3000, 1e-5, List.of()))
        .hasMessageContaining("both sweep axes");
    assertThatThrownBy(
            () ->
                GridFit.of(
                    samples(grid, new Window(2700, 2700, 4, 4), 1e-3, false),
                    4,
                    4,
                    1e-3,
                    List.of()))
        .hasMessageContaining("too little ground");
  }
}
