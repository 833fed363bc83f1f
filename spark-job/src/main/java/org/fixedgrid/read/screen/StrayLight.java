package org.fixedgrid.read.screen;

import java.util.function.IntPredicate;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;

/** Sunlight that reached the detectors past the Earth, as it does near the satellite's midnight. */
final class StrayLight {
  /** Twelve degrees below the horizon, the Sun lights no cloud. */
  private static final double NIGHT_COSINE = -0.2;

  // Fires, towns and noise are brighter than this only in small spots.
  private static final float GLOW = 0.02f;
  private static final float GLOW_EDGE = 0.005f;
  private static final int LEAST_GLOW_PIXELS = 24;

  private static final double NEAR_SUN_COSINE = Math.cos(Math.toRadians(10));
  private static final double NEAR_DISK_COSINE = Math.cos(Math.toRadians(19));

  /** The Earth's radius less the Sun's: within it, the Sun is wholly eclipsed. */
  private static final double ECLIPSE_COSINE = Math.cos(Math.toRadians(8.4));

  private final Part part;
  private final Daylight daylight;

  StrayLight(Part part, Daylight daylight) {
    this.part = part;
    this.daylight = daylight;
  }

  void apply(Line line) {
    if (part.band().kind() == Kind.REFLECTANCE) {
      maskGlow(line);
    } else if (PixelTests.isShortwave(part.band())) {
      maskNearSun(line);
    }
  }

  private void maskGlow(Line line) {
    double[] cosines = daylight.cosines(line.row);
    for (int col = line.earth.first(); col < line.earth.end(); col += LEAST_GLOW_PIXELS / 2) {
      if (cosines[col] < NIGHT_COSINE && line.value(col) > GLOW) {
        Line.Span glow =
            around(line, col, at -> cosines[at] < NIGHT_COSINE && line.value(at) > GLOW);
        if (glow.width() >= LEAST_GLOW_PIXELS) {
          glow = around(line, col, at -> cosines[at] < NIGHT_COSINE && line.value(at) > GLOW_EDGE);
          line.masks.add(new Line.Mask(Defect.STRAY_LIGHT, glow));
        }
        col = glow.end() - 1;
      }
    }
  }

  private static Line.Span around(Line line, int col, IntPredicate holds) {
    int first = col;
    int end = col + 1;
    while (first > line.earth.first() && holds.test(first - 1)) {
      first--;
    }
    while (end < line.earth.end() && holds.test(end)) {
      end++;
    }
    return new Line.Span(first, end);
  }

  // The Earth's own glow hides stray light at 4 um, so the geometry alone decides.
  private void maskNearSun(Line line) {
    Sun sun = daylight.sun(line.row);
    double lonDeg = part.grid().viewpoint().lonDeg();
    double ahead = -sun.cosZenith(lonDeg, 0);
    if (ahead < NEAR_DISK_COSINE || ahead > ECLIPSE_COSINE) {
      return;
    }
    ScanLattice lattice = part.grid().lattice();
    double yRad = lattice.yRad(part.window().firstLine() + line.row);
    double east = sun.cosZenith(lonDeg + 90, 0);
    double inPlane = ahead * Math.cos(yRad) + sun.cosZenith(0, 90) * Math.sin(yRad);
    // The cosine of the angle to the Sun is inPlane cos x + east sin x.
    double halfRad = Math.acos(NEAR_SUN_COSINE / Math.hypot(inPlane, east));
    if (halfRad > 0) {
      double middleRad = Math.atan2(east, inPlane);
      int firstCol = part.window().firstCol();
      Line.Span near =
          new Line.Span(
                  (int) Math.ceil(lattice.col(middleRad - halfRad)) - firstCol,
                  (int) Math.ceil(lattice.col(middleRad + halfRad)) - firstCol)
              .within(line.earth);
      if (near.width() > 0) {
        line.masks.add(new Line.Mask(Defect.STRAY_LIGHT, near));
      }
    }
  }
}
