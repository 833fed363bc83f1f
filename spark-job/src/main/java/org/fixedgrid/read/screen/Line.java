package org.fixedgrid.read.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.fixedgrid.read.scene.CountTable;
import org.jspecify.annotations.Nullable;

/** One line of a part while it is screened, as 16-bit keys to a table of values. */
final class Line {
  /** Counted from the north edge of the part. */
  final int row;

  final short[] keys;
  final CountTable table;

  /** The values themselves, if the file has floats and the keys only approximate them. */
  final float @Nullable [] floats;

  /** The columns that look at the Earth. */
  final Span earth;

  /** Those that stay on it when the navigation is some pixels out. */
  final Span inner;

  /** What the tests of single pixels took, in the order of {@link Defect}. */
  final List<Mask> masks = new ArrayList<>();

  int validCount;
  List<Span> constantRuns = List.of();

  /** Between this line and the one above; null until it is measured. */
  @Nullable Seam seam;

  /** Columns from {@code first} up to {@code end}. */
  record Span(int first, int end) {
    int width() {
      return Math.max(0, end - first);
    }

    Span within(Span other) {
      return new Span(Math.max(first, other.first), Math.min(end, other.end));
    }
  }

  record Mask(Defect defect, Span cols) {}

  Line(int row, short[] keys, CountTable table, float @Nullable [] floats, Span earth, Span inner) {
    this.row = row;
    this.keys = keys;
    this.table = table;
    this.floats = floats;
    this.earth = earth;
    this.inner = inner;
  }

  float value(int col) {
    return table.value(keys[col]);
  }

  float[] values() {
    if (floats != null) {
      return floats;
    }
    float[] values = new float[keys.length];
    for (int col = 0; col < values.length; col++) {
      values[col] = value(col);
    }
    return values;
  }

  /** Masks each run of the columns that fail a test. */
  void maskWhere(Defect defect, Span cols, IntPredicate fails) {
    for (int col = cols.first; col < cols.end; col++) {
      int first = col;
      while (col < cols.end && fails.test(col)) {
        col++;
      }
      if (col > first) {
        masks.add(new Mask(defect, new Span(first, col)));
      }
    }
  }

  /** A copy in which some columns are missing. */
  Line without(List<Mask> taken) {
    Line copy = new Line(row, keys.clone(), table, null, earth, inner);
    taken.forEach(
        mask -> Arrays.fill(copy.keys, mask.cols.first, mask.cols.end, table.missingCount()));
    return copy;
  }
}
