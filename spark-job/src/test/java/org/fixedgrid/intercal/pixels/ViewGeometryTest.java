package org.fixedgrid.intercal.pixels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Viewpoint;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ViewGeometryTest {
  @ParameterizedTest
  @ValueSource(strings = {"latlon-2", "fy4a-4km,size=90,step_urad=3500"})
  void agreesWithTheSqlFunctionsFromNadirToBeyondTheLimb(String name) {
    Grid grid = Grid.parse(name);
    Viewpoint himawari = FixedGrid.parse("himawari-2km").viewpoint();
    ViewGeometry geometry = ViewGeometry.of(grid, grid.window(), himawari);
    for (int i = 0; i < grid.window().pixels(); i++) {
      int line = i / grid.cols();
      LonLat ground = grid.lonLat(line, i % grid.cols());
      double exact = himawari.viewAngles(ground.lonDeg(), ground.latDeg()).zenithDeg();
      double expected = Double.isNaN(exact) ? 90 : exact;
      // Half a step of the packing, and a float's precision.
      assertThat(geometry.packedZeniths()[i] / 100.0).isCloseTo(expected, within(0.00501));
      assertThat((double) geometry.cosines()[i])
          .isCloseTo(Math.cos(Math.toRadians(expected)), within(1e-7));
    }
  }
}
