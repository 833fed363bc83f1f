package org.fixedgrid.read.formats.gvar;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;

/**
 * One band of one satellite, by NOAA's numbers. Its constants are the means of its detectors',
 * since a file does not say which detector made a line.
 */
record GvarChannel(int goes, int number) {
  static final String INSTRUMENT = "GOES Imager";

  /** Ten bits are stored in the upper part of fifteen. */
  static final int STORED_PER_COUNT = 32;

  private static final int COUNTS = 1024;
  private static final double C1 = 1.191066e-5;
  private static final double C2 = 1.438833;
  private static final List<Integer> SENSORS = List.of(70, 72, 74, 76, 78, 180, 182, 184);

  /** From band 2: counts for each mW/(m2 sr cm-1), and the count of no radiance. */
  private static final double[][] SCALING = {
    {227.3889, 68.2167}, {38.8383, 29.1287}, {5.2285, 15.6854}, {5.0273, 15.3332}, {5.5297, 16.5892}
  };

  /**
   * The satellite, the band, its wavenumber in cm-1, and the offset and gain of its temperature.
   */
  private static final double[][] INFRARED = {
    {8, 2, 2557.6650, -0.580189, 1.0015220},
    {8, 3, 1481.9100, -0.593903, 1.0014180},
    {8, 4, 934.8400, -0.337237, 1.0012820},
    {8, 5, 837.0300, -0.444762, 1.0012135},
    {9, 2, 2555.1800, -0.579908, 1.0009420},
    {9, 3, 1481.8200, -0.493016, 1.0010760},
    {9, 4, 934.4350, -0.374250, 1.0012825},
    {9, 5, 834.0550, -0.304917, 1.0009445},
    {10, 2, 2552.9845, -0.605845, 1.0011017},
    {10, 3, 1486.2212, -0.616538, 1.0014011},
    {10, 4, 936.0462, -0.270965, 1.0009680},
    {10, 5, 830.8908, -0.262809, 1.0009024},
    {11, 2, 2562.0700, -0.644790, 1.0007750},
    {11, 3, 1481.5300, -0.543401, 1.0014950},
    {11, 4, 931.7600, -0.306809, 1.0012740},
    {11, 5, 833.3550, -0.324163, 1.0009835},
    {12, 2, 2562.4500, -0.650731, 1.0015200},
    {12, 3, 1536.6850, -4.770122, 1.0124115},
    {12, 4, 933.2100, -0.360331, 1.0013060},
    {12, 6, 751.9100, -0.253449, 1.0007430},
    {13, 2, 2561.7400, -1.437204, 1.0025620},
    {13, 3, 1522.0900, -3.616752, 1.0100140},
    {13, 4, 937.2500, -0.383078, 1.0012915},
    {13, 6, 749.8300, -0.134801, 1.0004820},
    {14, 2, 2577.3518, -1.529709, 1.0025608},
    {14, 3, 1518.9549, -3.451921, 1.0094041},
    {14, 4, 934.0906, -0.305133, 1.0012161},
    {14, 6, 752.8527, -0.221049, 1.0006595},
    {15, 2, 2562.7905, -1.569338, 1.0025034},
    {15, 3, 1521.3632, -3.473106, 1.0093067},
    {15, 4, 935.8379, -0.357339, 1.0012643},
    {15, 6, 753.8282, -0.230529, 1.0006831}
  };

  /** From GOES-8: the slope and offset of the radiance, and the reflectance of a unit of it. */
  private static final double[][] VISIBLE = {
    {0.5501873, -15.9550, 0.00192979},
    {0.5492361, -15.9280, 0.00194180},
    {0.5581203, -16.1854, 0.00198808},
    {0.5563984, -16.1356, 0.00201524},
    {0.5768551, -16.7288, 0.00197658},
    {0.6107807, -17.7240, 0.00189544},
    {0.5859827, -16.9936, 0.00188772},
    {0.5854540, -16.9782, 0.00188852}
  };

  GvarChannel {
    if (goes < 8 || goes > 15 || number < 1 || number > 6 || number == (goes < 12 ? 6 : 5)) {
      throw new BadInputException(
          "The header is wrong: the imager of GOES-" + goes + " has no band " + number);
    }
  }

  /** The satellite whose imager has a McIDAS sensor number. */
  static int goesOf(int sensor) {
    if (!SENSORS.contains(sensor)) {
      throw new BadInputException(
          "The file is of "
              + (SENSORS.contains(sensor - 1) ? "a GOES sounder" : "McIDAS sensor " + sensor)
              + "; only the imagers of GOES-8 to 15 are read");
    }
    return 8 + SENSORS.indexOf(sensor);
  }

  static BadInputException displayValues() {
    return new BadInputException(
        "The file holds 8-bit display values, and not GVAR counts; order the scan with 16 bits");
  }

  static BadInputException notCounts() {
    return new BadInputException(
        "The file holds values that are not 32 times a count of 10 bits, such as display values or"
            + " calibrated ones");
  }

  Band band() {
    double wavelengthUm =
        new double[] {0.65, 3.9, goes < 12 ? 6.8 : 6.5, 10.7, 12.0, 13.3}[number - 1];
    return number == 1
        ? Band.reflectance("00_7", wavelengthUm)
        : Band.temperature(
            String.format(Locale.ROOT, "%04.1f", wavelengthUm).replace('.', '_'), wavelengthUm);
  }

  /** By the count. A lost line has 0. */
  CountTable table() {
    if (number == 1) {
      double[] own = VISIBLE[goes - 8];
      return new CountTable(
          COUNTS, count -> count == 0 ? Double.NaN : own[2] * (own[0] * count + own[1]));
    }
    double[] own =
        Stream.of(INFRARED)
            .filter(row -> row[0] == goes && row[1] == number)
            .findFirst()
            .orElseThrow();
    return new CountTable(
        COUNTS,
        count -> {
          double radiance = (count - SCALING[number - 2][1]) / SCALING[number - 2][0];
          double kelvin =
              own[3] + own[4] * C2 * own[2] / Math.log1p(C1 * Math.pow(own[2], 3) / radiance);
          return kelvin >= (number == 2 ? 205 : 180) && kelvin <= 340 ? kelvin : Double.NaN;
        });
  }

  /** The count of a stored number. Anything but a count is refused. */
  static short count(double stored) {
    int whole = (int) stored;
    if (whole != stored || (whole & ~((COUNTS - 1) * STORED_PER_COUNT)) != 0) {
      throw notCounts();
    }
    return (short) (whole / STORED_PER_COUNT);
  }
}
