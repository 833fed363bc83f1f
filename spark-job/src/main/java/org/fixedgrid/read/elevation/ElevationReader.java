package org.fixedgrid.read.elevation;

import java.io.IOException;
import java.util.Locale;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.text.Words;

/** An elevation model in an open file. For one thread. */
public interface ElevationReader {
  ElevationGrid grid();

  /** The heights in metres of some cells, in the file's order; NaN where it has none. */
  float[][] read(Window cells) throws IOException;

  /** NaN if the units are no length. A model that names none is taken to be in metres. */
  static double metresPer(String units) {
    String unit =
        units
            .toLowerCase(Locale.ROOT)
            .replaceFirst("[ _]*\\(?(above .*|a\\.?s\\.?l\\.?|a?msl)\\)?$", "");
    return switch (unit) {
      case "", "m", "meter", "meters", "metre", "metres", "gpm" -> 1;
      case "km", "kilometer", "kilometers", "kilometre", "kilometres" -> 1000;
      case "ft", "foot", "feet", "us survey foot" -> 0.3048;
      default -> Double.NaN;
    };
  }

  /** As {@link #metresPer}, for the units of the heights themselves. */
  static double requireLength(String units) {
    double metres = metresPer(units);
    if (Double.isNaN(metres)) {
      throw new BadInputException(
          "Its values are in '" + Words.printable(units) + "'; heights must be in m, km or ft");
    }
    return metres;
  }
}
