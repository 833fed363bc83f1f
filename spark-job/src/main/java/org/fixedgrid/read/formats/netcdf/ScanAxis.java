package org.fixedgrid.read.formats.netcdf;

import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;

/**
 * The scan angles of an image's rows or columns, in the order they are stored.
 *
 * @param firstRad of the first pixel's centre, positive to the east or north
 */
public record ScanAxis(double firstRad, double stepRad, int count) {
  public ScanAxis {
    if (!(Math.abs(firstRad) < 0.5 && Math.abs(stepRad) >= 1e-6 && Math.abs(stepRad) * count < 1)) {
      throw new BadInputException(
          "The header is wrong: "
              + count
              + " scan angles from "
              + firstRad
              + " rad in steps of "
              + stepRad
              + " rad are no view of the Earth");
    }
  }

  /** Some of these pixels: {@code pixels} of them from number {@code first}, counted from 0. */
  public ScanAxis cut(double first, double stride, int pixels) {
    return new ScanAxis(firstRad + first * stepRad, stride * stepRad, pixels);
  }

  /** The lines of a grid that these rows span. */
  public Window linesOn(FixedGrid grid) {
    int first = (int) Math.round(grid.lattice().line(firstRad));
    int last = (int) Math.round(grid.lattice().line(firstRad + (count - 1) * stepRad));
    return Window.between(Math.min(first, last), 0, Math.max(first, last) + 1, grid.cols());
  }

  /** The same pixels with rising angles. */
  ScanAxis rising() {
    return stepRad > 0 ? this : new ScanAxis(firstRad + (count - 1) * stepRad, -stepRad, count);
  }

  /** The same pixels with angles positive the other way. */
  ScanAxis negated() {
    return new ScanAxis(-firstRad, -stepRad, count);
  }
}
