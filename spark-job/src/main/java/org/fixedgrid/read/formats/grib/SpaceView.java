package org.fixedgrid.read.formats.grib;

import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.Limits;

/**
 * Places a field of template 3.90. The template gives its step only as the Earth's diameter in
 * whole pixels, and older files have that wrong from north to south, so the instrument's is used.
 */
final class SpaceView {
  static final int TEMPLATE = 90;

  // Meteosat-7 scans 18 degrees in 2500 lines. Its files' own diameter puts rain in space.
  private static final double MVIRI_STEP_RAD = Math.toRadians(18) / 2500;
  private static final double MVIRI_TOLERANCE = 0.01;
  private static final Viewpoint MVIRI_VIEW = new Viewpoint(0, 42_164_000, 6_378_140, 6_356_755);
  private static final FixedGrid SEVIRI = FixedGrid.parse("msg-3km");

  private static final int EAST_FIRST = 0x80;
  private static final int SOUTH_FIRST = 0x40;

  private SpaceView() {}

  static Placement place(GribField field) {
    GribSection grid = field.grid();
    long cols = grid.u32(31);
    long lines = grid.u32(35);
    Limits.checkImage(lines, cols);
    if (grid.u32(7) != lines * cols) {
      throw RecordFields.contradiction(lines + " x " + cols + " pixels are not " + grid.u32(7));
    }
    int scanning = grid.u8(64);
    refuseUnless((scanning & ~(EAST_FIRST | SOUTH_FIRST)) == 0, "scanning mode " + scanning);
    refuseUnless(grid.u32(39) == 0 && grid.u32(65) == 0, "view that is turned or off the equator");
    refuseUnless(grid.u32(73) == 0 && grid.u32(77) == 0, "sector with an origin of its own");

    boolean mviri = field.meteosat() == 7;
    double stepRad = stepRad(grid, mviri);
    // The products are on the pixels of level 1.5, and so on its Earth, whichever they name.
    Viewpoint view = mviri ? MVIRI_VIEW : SEVIRI.viewpoint();
    return Placement.fit(
        Definition.CGMS,
        GridMapping.viewpoint(
            grid.signed32(43) / 1e6,
            view.distanceM(),
            view.equatorialRadiusM(),
            view.polarRadiusM()),
        axis(grid.signed32(56), (scanning & EAST_FIRST) == 0 ? stepRad : -stepRad, (int) cols),
        axis(grid.signed32(60), (scanning & SOUTH_FIRST) == 0 ? -stepRad : stepRad, (int) lines),
        List.of(SEVIRI));
  }

  /** Nadir is given in thousandths of a pixel, from 1 at the centre of the first that is stored. */
  private static ScanAxis axis(int nadir, double stepRad, int count) {
    return new ScanAxis((1 - nadir / 1000.0) * stepRad, stepRad, count);
  }

  private static double stepRad(GribSection grid, boolean mviri) {
    long diameter = grid.u32(48);
    double statedRad = 2 * Math.asin(1e6 / grid.u32(69)) / diameter;
    double pixelRad = mviri ? MVIRI_STEP_RAD : SEVIRI.lattice().colStepUrad() * 1e-6;
    // Some products are of blocks of pixels.
    double stepRad = pixelRad * Math.rint(statedRad / pixelRad);
    if (!(Math.abs(stepRad / statedRad - 1) < (mviri ? MVIRI_TOLERANCE : 1.0 / diameter))) {
      throw RecordFields.contradiction(
          "an Earth " + diameter + " pixels wide is not on the satellite's own grid");
    }
    return stepRad;
  }

  private static void refuseUnless(boolean known, String what) {
    if (!known) {
      throw new BadInputException("The grid has a " + what + ", which fixedgrid does not place");
    }
  }
}
