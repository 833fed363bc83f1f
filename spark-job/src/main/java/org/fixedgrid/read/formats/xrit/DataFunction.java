package org.fixedgrid.read.formats.xrit;

import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;

/** The table from counts to values that JMA and KMA write as text, with straight lines between. */
final class DataFunction {
  private static final int MISSING_COUNT = 65535;
  private static final double FIRST_THERMAL_UM = 3;

  private final Band band;
  private final NavigableMap<Integer, Double> points = new TreeMap<>();

  DataFunction(XritHeader header, String bandName, double wavelengthUm) {
    boolean thermal = wavelengthUm >= FIRST_THERMAL_UM;
    band =
        thermal
            ? Band.temperature(bandName, wavelengthUm)
            : Band.reflectance(bandName, wavelengthUm);
    String unit = "";
    for (TextItem item : TextItem.all(header.text(XritHeader.DATA_FUNCTION))) {
      if (item.key().equals("_UNIT")) {
        unit = RecordFields.printable(item.value()).toUpperCase(Locale.ROOT).replace(" ", "");
      } else if (item.key().matches("\\d{1,5}") && Integer.parseInt(item.key()) < MISSING_COUNT) {
        points.put(Integer.parseInt(item.key()), thermal ? item.number() : item.number() / 100);
      }
    }
    if (points.size() < 2) {
      throw new BadInputException("The header holds no table to calibrate " + bandName + " with");
    }
    if (!unit.equals(thermal ? "KELVIN" : "ALBEDO(%)")) {
      throw RecordFields.contradiction("the table of " + bandName + " has the unit '" + unit + "'");
    }
  }

  Band band() {
    return band;
  }

  int lastCount() {
    return points.lastKey();
  }

  /** Counts below {@code firstCount}, or outside the table, are missing. */
  CountTable table(int firstCount) {
    return new CountTable(lastCount() + 1, count -> count < firstCount ? Double.NaN : value(count));
  }

  private double value(int count) {
    Map.Entry<Integer, Double> below = points.floorEntry(count);
    Map.Entry<Integer, Double> above = points.ceilingEntry(count);
    if (below == null || above == null) {
      return Double.NaN;
    }
    // KMA writes 0 K for counts that have no temperature.
    if (band.kind() == Kind.TEMPERATURE && Math.min(below.getValue(), above.getValue()) <= 0) {
      return Double.NaN;
    }
    double share = (count - below.getKey()) / (double) Math.max(1, above.getKey() - below.getKey());
    return below.getValue() + share * (above.getValue() - below.getValue());
  }
}
