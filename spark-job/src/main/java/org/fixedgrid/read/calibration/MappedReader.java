package org.fixedgrid.read.calibration;

import java.io.IOException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.jspecify.annotations.Nullable;

/** Passes every value through a function. For counts only the table changes, at no cost a pixel. */
public final class MappedReader implements PartReader {
  private final PartReader reader;
  private final DoubleUnaryOperator function;
  private @Nullable CountTable original;
  private @Nullable CountTable mapped;

  public MappedReader(PartReader reader, DoubleUnaryOperator function) {
    this.reader = reader;
    this.function = function;
  }

  @Override
  public PixelRows read(int row) throws IOException {
    PixelRows block = reader.read(row);
    if (block instanceof PixelRows.Counts counts) {
      return new PixelRows.Counts(block.firstRow(), counts.rows(), map(counts.table()));
    }
    float[][] rows = new float[block.height()][block.width()];
    for (int i = 0; i < rows.length; i++) {
      block.calibrate(i, 0, rows[i], 0, block.width());
      for (int j = 0; j < rows[i].length; j++) {
        rows[i][j] = (float) apply(rows[i][j]);
      }
    }
    return new PixelRows.Values(block.firstRow(), rows);
  }

  private CountTable map(CountTable table) {
    if (mapped == null || !table.equals(original)) {
      original = table;
      mapped = new CountTable(CountTable.SIZE, count -> apply(table.value((short) count)));
    }
    return mapped;
  }

  private double apply(float value) {
    return Float.isNaN(value) ? value : function.applyAsDouble(value);
  }

  @Override
  public void limitTo(Predicate<Window> isWanted) {
    reader.limitTo(isWanted);
  }

  @Override
  public void finish() throws IOException {
    reader.finish();
  }
}
