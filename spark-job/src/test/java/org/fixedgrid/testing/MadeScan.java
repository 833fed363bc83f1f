package org.fixedgrid.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.netcdf.Fixture;

/** A synthetic CF file of one scan, whose bands are given pixel by pixel. */
public final class MadeScan {
  private final Window window;
  private final Fixture file;

  /** By the line and column of the grid. */
  public interface Pixels {
    double at(int line, int col);
  }

  public MadeScan(String platform, String time, FixedGrid grid, Window window) {
    this.window = window;
    Viewpoint from = grid.viewpoint();
    double[] x =
        IntStream.range(window.firstCol(), window.endCol())
            .mapToDouble(grid.lattice()::xRad)
            .toArray();
    double[] y =
        IntStream.range(window.firstLine(), window.endLine())
            .mapToDouble(grid.lattice()::yRad)
            .toArray();
    file =
        new Fixture("platform", platform, "time_coverage_start", time)
            .add("x", "x", x, "units", "rad")
            .add("y", "y", y, "units", "rad")
            .add("crs", "", 0, "grid_mapping_name", "geostationary")
            .set("crs", "sweep_angle_axis", grid.definition().sweepAxis())
            .set("crs", "perspective_point_height", from.distanceM() - from.equatorialRadiusM())
            .set("crs", "longitude_of_projection_origin", from.lonDeg())
            .set("crs", "semi_major_axis", from.equatorialRadiusM())
            .set("crs", "semi_minor_axis", from.polarRadiusM());
  }

  public MadeScan band(String name, String units, Pixels pixels, Object... attributes) {
    float[][] values = new float[window.height()][window.width()];
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values[i].length; j++) {
        values[i][j] = (float) pixels.at(window.firstLine() + i, window.firstCol() + j);
      }
    }
    file.add(name, "y x", values, "grid_mapping", "crs", "units", units).set(name, attributes);
    return this;
  }

  public Fixture fixture() {
    return file;
  }

  public Path write(Path path) throws IOException {
    Files.createDirectories(path.getParent());
    return file.classic(path);
  }
}
