package org.fixedgrid.intercal.fit;

/** A regression over more rows than could be held, each of which names only a few unknowns. */
public final class NormalEquations {
  /** Each row ends with its target. */
  private final double[][] products;

  /** A sum of factor × unknown, which can be filled again and again. */
  public static final class Terms {
    private final int[] unknowns;
    private final double[] factors;
    private int count;

    public Terms(int most) {
      unknowns = new int[most];
      factors = new double[most];
    }

    public void clear() {
      count = 0;
    }

    /** An unknown may be named twice. */
    public void add(int unknown, double factor) {
      unknowns[count] = unknown;
      factors[count++] = factor;
    }
  }

  public NormalEquations(int unknowns) {
    products = new double[unknowns][unknowns + 1];
  }

  /** Asks that the sum's errors be uncorrelated with the instruments. */
  public void add(Terms instruments, Terms terms, double target, double weight) {
    for (int i = 0; i < instruments.count; i++) {
      double weighted = weight * instruments.factors[i];
      double[] row = products[instruments.unknowns[i]];
      for (int j = 0; j < terms.count; j++) {
        row[terms.unknowns[j]] += weighted * terms.factors[j];
      }
      row[products.length] += weighted * target;
    }
  }

  /** A prior: the unknown is zero, within this standard deviation. */
  public void nearZero(int unknown, double deviation) {
    products[unknown][unknown] += 1 / (deviation * deviation);
  }

  /** A prior: the two are equal, within this standard deviation. */
  public void nearEachOther(int one, int other, double deviation) {
    Terms difference = new Terms(2);
    difference.add(one, 1);
    difference.add(other, -1);
    add(difference, difference, 0, 1 / (deviation * deviation));
  }

  /**
   * Once only. Every unknown needs a prior or rows that fix it. This is Gauss's elimination with
   * partial pivoting; a library's dense one would not pass over the zeros, which are most of a limb
   * fit's matrix.
   */
  public double[] solve() {
    int size = products.length;
    for (int column = 0; column < size; column++) {
      double[] pivot = pivotFor(column);
      for (int below = column + 1; below < size; below++) {
        double[] row = products[below];
        if (row[column] != 0) {
          subtract(row, row[column] / pivot[column], pivot, column + 1);
        }
      }
    }
    double[] solved = new double[size];
    for (int i = size - 1; i >= 0; i--) {
      double rest = products[i][size];
      for (int j = i + 1; j < size; j++) {
        rest -= products[i][j] * solved[j];
      }
      solved[i] = rest / products[i][i];
    }
    return solved;
  }

  /** Moves up the row with the greatest entry in a column. */
  private double[] pivotFor(int column) {
    int best = column;
    for (int row = column + 1; row < products.length; row++) {
      best = Math.abs(products[row][column]) > Math.abs(products[best][column]) ? row : best;
    }
    double[] pivot = products[best];
    products[best] = products[column];
    products[column] = pivot;
    return pivot;
  }

  private static void subtract(double[] row, double factor, double[] other, int from) {
    for (int j = from; j < row.length; j++) {
      row[j] -= factor * other[j];
    }
  }
}
