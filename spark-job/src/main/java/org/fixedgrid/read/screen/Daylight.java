package org.fixedgrid.read.screen;

import org.fixedgrid.geometry.Sun;
import org.fixedgrid.read.calibration.SunCosines;
import org.fixedgrid.read.scene.Part;
import org.jspecify.annotations.Nullable;

/** Where the Sun stands over a part, to within a degree or two. */
final class Daylight {
  /** The lines that share one answer span about this angle. */
  private static final double STEP_URAD = 900;

  private final Part part;
  private final int stepRows;
  private @Nullable SunCosines along;
  private int cosinesRow = -1;
  private double[] cosines = new double[0];
  private int sunRow = -1;
  private @Nullable Sun sun;

  Daylight(Part part) {
    this.part = part;
    stepRows = (int) Math.max(1, STEP_URAD / part.grid().lattice().lineStepUrad());
  }

  Sun sun(int row) {
    if (sun == null || sunRow != shared(row)) {
      sunRow = shared(row);
      sun = Sun.at(part.lineTimes().at(part.window().firstLine() + sunRow));
    }
    return sun;
  }

  /** Of the solar zenith angle, for each column; NaN in space. The array is used again. */
  double[] cosines(int row) {
    if (along == null) {
      along = new SunCosines(part.grid(), part.window());
    }
    if (cosinesRow != shared(row)) {
      cosinesRow = shared(row);
      cosines = along.along(part.window().firstLine() + cosinesRow, sun(row));
    }
    return cosines;
  }

  private int shared(int row) {
    return row / stepRows * stepRows + stepRows / 2;
  }
}
