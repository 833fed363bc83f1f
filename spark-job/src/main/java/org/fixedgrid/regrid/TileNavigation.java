package org.fixedgrid.regrid;

import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.GridConversion;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.place.Relief;
import org.fixedgrid.place.Sightlines;
import org.fixedgrid.place.Terrain;
import org.jspecify.annotations.Nullable;

/**
 * Exact positions between a scene's grid and its target, through the ellipsoid or through the
 * relief. Ground at sea level has the same position either way, to the bit. For one thread.
 */
final class TileNavigation {
  private final FixedGrid source;
  private final Grid target;
  private final @Nullable Relief relief;
  private final @Nullable Sightlines sightlines;
  private double[] lastHeightsM = new double[0];

  TileNavigation(FixedGrid source, Grid target, @Nullable Relief relief) {
    this.source = source;
    this.target = target;
    this.relief = relief;
    this.sightlines = relief == null ? null : new Sightlines(relief, source.viewpoint());
  }

  Grid target() {
    return target;
  }

  boolean hasRelief() {
    return relief != null;
  }

  TileNavigation onEllipsoid() {
    return new TileNavigation(source, target, null);
  }

  /** Of the ground at each pixel of a target tile. */
  short[] heightsM(Window tile) {
    Ground ground = new Ground(target, tile);
    short[] heightsM = new short[ground.heightsM.length];
    for (int i = 0; relief != null && i < heightsM.length; i++) {
      if (!Double.isNaN(ground.lonsDeg[i])) {
        heightsM[i] = (short) Math.round(relief.heightM(ground.lonsDeg[i], ground.latsDeg[i]));
      }
    }
    return heightsM;
  }

  /** The most source pixels by which the relief can move any ground. */
  int marginPixels() {
    double nearestM =
        source.viewpoint().distanceM()
            - source.viewpoint().equatorialRadiusM()
            - Terrain.MAX_HEIGHT_M;
    double stepUrad = Math.min(source.lattice().colStepUrad(), source.lattice().lineStepUrad());
    return sightlines == null ? 0 : (int) (Terrain.MAX_HEIGHT_M / (nearestM * stepUrad * 1e-6)) + 2;
  }

  /** Holds every source pixel that sees the ground of a tile. */
  Window reach(Window tile) {
    return widen(new GridConversion(target, source).reach(tile), marginPixels())
        .intersection(source.window());
  }

  static Window widen(Window window, int pixels) {
    return window.isEmpty()
        ? window
        : Window.between(
            window.firstLine() - pixels,
            window.firstCol() - pixels,
            window.endLine() + pixels,
            window.endCol() + pixels);
  }

  /** Where the ground of each target pixel appears in the source; NaN if it is out of sight. */
  void toSource(Window window, double[] lines, double[] cols) {
    new GridConversion(target, source).convert(window, lines, cols);
    if (sightlines == null) {
      return;
    }
    Ground ground = new Ground(target, window);
    for (int i = 0; i < ground.heightsM.length; i++) {
      ground.lonsDeg[i] = Double.isNaN(lines[i]) ? Double.NaN : ground.lonsDeg[i];
    }
    sightlines.toApparent(ground.lonsDeg, ground.latsDeg, window.width(), ground.heightsM);
    lastHeightsM = ground.heightsM;
    for (int i = 0; i < ground.heightsM.length; i++) {
      if (Double.isNaN(ground.heightsM[i])) {
        lines[i] = Double.NaN;
        cols[i] = Double.NaN;
      } else if (ground.heightsM[i] > 0) {
        Pixel seen = source.pixel(ground.lonsDeg[i], ground.latsDeg[i]);
        lines[i] = seen.line();
        cols[i] = seen.col();
      }
    }
  }

  /** Whether the relief moved a pixel, by its index in the last call of {@link #toSource}. */
  boolean wasRaised(int index) {
    return index < lastHeightsM.length && lastHeightsM[index] > 0;
  }

  /** Where in the target the ground lies that each source pixel sees. */
  void toTarget(Window window, double[] lines, double[] cols) {
    new GridConversion(source, target).convert(window, lines, cols);
    if (sightlines == null) {
      return;
    }
    Ground seen = new Ground(source, window);
    sightlines.groundSeen(seen.lonsDeg, seen.latsDeg, window.width(), seen.heightsM);
    for (int i = 0; i < seen.heightsM.length; i++) {
      if (seen.heightsM[i] > 0) {
        LonLat ground =
            source.viewpoint().parallax(seen.lonsDeg[i], seen.latsDeg[i], seen.heightsM[i]);
        Pixel cell = target.pixel(ground.lonDeg(), ground.latDeg());
        lines[i] = cell.line();
        cols[i] = cell.col();
      }
    }
  }

  /** The pixels of a window on the ellipsoid, with room for their heights. */
  private static final class Ground {
    final double[] lonsDeg;
    final double[] latsDeg;
    final double[] heightsM;

    Ground(Grid grid, Window window) {
      lonsDeg = new double[(int) window.pixels()];
      latsDeg = new double[lonsDeg.length];
      heightsM = new double[lonsDeg.length];
      grid.lonLat(window, lonsDeg, latsDeg);
    }
  }
}
