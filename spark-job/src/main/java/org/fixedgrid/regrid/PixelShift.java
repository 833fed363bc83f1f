package org.fixedgrid.regrid;

import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.place.ScanShift;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scene;

/**
 * What is added to the line and column of a scene's pixels before they are navigated. It is taken
 * off the cached positions as they are used, so that scenes with any shift share one navigation.
 */
public record PixelShift(double lines, double cols) {
  static final PixelShift ZERO = new PixelShift(0, 0);

  /** For a scene's finest grid. */
  public static PixelShift of(Scene scene, Regridding regridding) {
    SceneShifts navigation = regridding.placing().navigation();
    if (navigation == null) {
      return ZERO;
    }
    ScanShift shift = navigation.of(scene);
    ScanLattice lattice = scene.grid().lattice();
    PixelShift exact =
        new PixelShift(
            shift.southUrad() / lattice.lineStepUrad(), shift.eastUrad() / lattice.colStepUrad());
    return isRounded(scene, regridding) ? exact.rounded() : exact;
  }

  /** Nearest can move a scene on its own grid only by whole pixels. */
  public static boolean isRounded(Scene scene, Regridding regridding) {
    return regridding.keepsPixels(scene.grid())
        && (regridding.resampling() == Resampling.NEAREST || scene.band().kind() == Kind.CLASS);
  }

  // Halves go the way that nearest takes them once the shift is subtracted.
  private PixelShift rounded() {
    return new PixelShift((double) -Math.round(-lines), (double) -Math.round(-cols));
  }

  boolean isZero() {
    return lines == 0 && cols == 0;
  }

  boolean isWhole() {
    return lines == Math.rint(lines) && cols == Math.rint(cols);
  }

  /** The scene's pixels that show a window of its grid. */
  Window pixelsShowing(Window grid) {
    return grid.isEmpty()
        ? grid
        : Window.between(
            (int) Math.floor(grid.firstLine() - lines),
            (int) Math.floor(grid.firstCol() - cols),
            (int) Math.ceil(grid.endLine() - lines),
            (int) Math.ceil(grid.endCol() - cols));
  }

  /** The window of the grid whose nearest pixels are these of the scene. */
  Window shownBy(Window pixels) {
    PixelShift whole = rounded();
    return new Window(
        pixels.firstLine() + (int) whole.lines,
        pixels.firstCol() + (int) whole.cols,
        pixels.height(),
        pixels.width());
  }
}
