package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.util.Locale;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.scene.Limits;

/**
 * The evenly spaced numbers of a coordinate variable, in the order they are stored.
 *
 * @param units empty if the file gives none
 * @param step NaN for a single pixel, unless its packing tells
 */
public record Coordinate(String path, String units, double first, double step, int count) {
  // float32 metres are uneven by 0.001 of a 500 m pixel.
  private static final double UNEVEN_PIXELS = 0.01;
  // The disk reaches 0.16 rad from its centre, and no imager's pixels are under 400 m.
  private static final double DISK_RAD = 0.2;
  private static final double COARSEST_STEP_RAD = 1e-3;
  private static final double FINEST_STEP_M = 400;
  private static final double FINEST_STEP_RAD = 1e-6;
  private static final double FARTHEST_RAD = 0.6;

  public static Coordinate read(NcVariable variable) throws IOException {
    if (variable.shape().length != 1) {
      throw new BadInputException("The coordinate " + variable.path() + " is not a list");
    }
    Limits.checkImage(1, variable.shape()[0]);
    double[] values = new ValueCoding(variable).values();
    int last = values.length - 1;
    double step =
        last > 0
            ? (values[last] - values[0]) / last
            : variable.attributes().findNumber("scale_factor").orElse(Double.NaN);
    for (int i = 1; i <= last; i++) {
      if (!(Math.abs(values[0] + i * step - values[i]) < UNEVEN_PIXELS * Math.abs(step))) {
        throw new BadInputException(
            "The coordinate "
                + variable.path()
                + " does not go in equal steps, so the image is not on a fixed grid; if it was cut"
                + " from one, select by slices");
      }
    }
    String units = variable.attributes().findText("units").orElse("");
    return new Coordinate(variable.path(), units, values[0], step, values.length);
  }

  public double last() {
    return count == 1 ? first : first + (count - 1) * step;
  }

  /** The largest distance of a value from zero. */
  public double reach() {
    return Math.max(Math.abs(first), Math.abs(last()));
  }

  /**
   * As scan angles. A single row or column takes its size from the image's other axis.
   *
   * @param heightM of the satellite above the surface, which turns projected metres into angles
   * @param falseOrigin the coordinate of the sub-satellite point
   */
  ScanAxis angles(Coordinate other, double heightM, double falseOrigin) {
    if (Double.isNaN(step) && Double.isNaN(other.step)) {
      throw new BadInputException("The image is a single pixel, and nothing gives its size");
    }
    boolean borrowsUnit = Double.isNaN(step) && units.isEmpty() && other.units.isEmpty();
    double toRad = (borrowsUnit ? other : this).radiansPerUnit(heightM);
    double stepRad =
        Double.isNaN(step) ? Math.abs(other.step) * other.radiansPerUnit(heightM) : step * toRad;
    return new ScanAxis((first - falseOrigin) * toRad, stepRad, count);
  }

  /** A unit that would put the pixels far from the Earth, or metres apart, is left from before. */
  public double radiansPerUnit(double heightM) {
    double stated = radiansPerStatedUnit(heightM);
    boolean isStale = reach() * stated > FARTHEST_RAD || Math.abs(step) * stated < FINEST_STEP_RAD;
    return isStale ? radiansPerLostUnit(heightM) : stated;
  }

  private double radiansPerStatedUnit(double heightM) {
    return switch (units.toLowerCase(Locale.ROOT)) {
      case "rad", "radian", "radians" -> 1;
      case "microradian", "microradians", "urad", "µrad" -> 1e-6;
      case "degree", "degrees" -> Math.PI / 180;
      case "m", "meter", "meters", "metre", "metres" -> 1 / heightM;
      case "km", "kilometer", "kilometers", "kilometre", "kilometres" -> 1000 / heightM;
      case "" -> radiansPerLostUnit(heightM);
      default ->
          throw new BadInputException(
              "The coordinate "
                  + path
                  + " is in '"
                  + units
                  + "'; a fixed grid needs radians, microradians or metres");
    };
  }

  // Arithmetic drops the attribute, or leaves it stale. Pixel numbers, kilometres and microradians
  // look alike.
  private double radiansPerLostUnit(double heightM) {
    if (Math.abs(step) >= FINEST_STEP_M || reach() > DISK_RAD * 1e6) {
      return 1 / heightM;
    }
    if (Math.abs(step) < COARSEST_STEP_RAD && reach() < DISK_RAD) {
      return 1;
    }
    throw new BadInputException(
        "The coordinate "
            + path
            + (units.isEmpty() ? " has no units" : " cannot be in '" + units + "'")
            + ", and its values from "
            + first
            + " to "
            + last()
            + " are neither radians nor metres; set its attribute units to what they are");
  }
}
