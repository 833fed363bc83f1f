package org.fixedgrid.intercal.trend;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;

/** Least squares by projection, which lets a model gain one column without being solved again. */
final class Vectors {
  private Vectors() {}

  /** A basis that spans the columns, in their order. */
  static List<double[]> orthonormal(List<double[]> columns) {
    List<double[]> basis = new ArrayList<>();
    for (double[] column : columns) {
      double[] fresh = outside(basis, outside(basis, column));
      // One that adds nothing, as the seasons do to days of one time of year, is left out.
      if (dot(fresh, fresh) > 1e-16 * dot(column, column)) {
        basis.add(unit(fresh));
      }
    }
    return basis;
  }

  /** What is left of a vector without its parts along the basis (Gram-Schmidt). */
  static double[] outside(List<double[]> basis, double[] vector) {
    double[] left = vector.clone();
    for (double[] direction : basis) {
      double along = dot(direction, left);
      for (int i = 0; i < left.length; i++) {
        left[i] -= along * direction[i];
      }
    }
    return left;
  }

  static double[] unit(double[] vector) {
    return MathArrays.scale(1 / Math.sqrt(dot(vector, vector)), vector);
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
