package org.fixedgrid.regrid;

import java.util.function.IntFunction;
import org.fixedgrid.geometry.Window;

/**
 * A window of a scene's grid as it would be without the error of navigation, a row at a time.
 * Bilinear weights are the areas in which shifted pixels overlap, so means over it are exact.
 */
final class ShiftedRows implements IntFunction<float[]> {
  private final SourceRows source;
  private final PixelShift shift;
  private final Window window;
  private final float[] values;
  private int heldRow = -1;

  ShiftedRows(SourceRows source, PixelShift shift, Window window) {
    this.source = source;
    this.shift = shift;
    this.window = window;
    values = new float[window.width()];
  }

  /** Good until another row is asked for. */
  @Override
  public float[] apply(int row) {
    if (row != heldRow) {
      Window line = new Window(window.firstLine() + row, window.firstCol(), 1, window.width());
      Bilinear.pull(
          PullMapBuilder.identity(line).minus(shift), source.window(), source.values(), values);
      heldRow = row;
    }
    return values;
  }
}
