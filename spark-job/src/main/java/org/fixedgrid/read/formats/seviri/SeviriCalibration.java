package org.fixedgrid.read.formats.seviri;

import java.time.Instant;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;

/** SEVIRI counts to radiance by the prologue, and on by EUMETSAT's constants for each craft. */
public final class SeviriCalibration {
  /** Which of the prologue's two sets turns counts into radiances. */
  public enum Coefficients {
    NOMINAL,
    GSICS
  }

  public static final List<Band> BANDS =
      List.of(
          Band.reflectance("VIS006", 0.635),
          Band.reflectance("VIS008", 0.81),
          Band.reflectance("IR_016", 1.64),
          Band.temperature("IR_039", 3.92),
          Band.temperature("WV_062", 6.25),
          Band.temperature("WV_073", 7.35),
          Band.temperature("IR_087", 8.7),
          Band.temperature("IR_097", 9.66),
          Band.temperature("IR_108", 10.8),
          Band.temperature("IR_120", 12.0),
          Band.temperature("IR_134", 13.4),
          Band.reflectance("HRV", 0.7));
  public static final List<String> NAMES = BANDS.stream().map(Band::name).toList();
  public static final int HRV = 11;
  private static final int FIRST_THERMAL = 3;

  // Each table has a row for a channel and a column for a craft, Meteosat-8 to 11.
  /** Of the Sun at 1 AU, in mW m-2 (cm-1)-1: VIS006, VIS008, IR_016 and HRV. */
  private static final double[][] IRRADIANCE = {
    {65.2296, 65.2065, 65.5148, 65.2656},
    {73.0127, 73.1869, 73.1807, 73.1692},
    {62.3715, 61.9923, 62.0208, 61.9416},
    {78.7599, 79.0113, 78.9416, 79.0035}
  };

  /** In cm-1, from IR_039 to IR_134. */
  private static final double[][] WAVENUMBER = {
    {2567.33, 2568.832, 2547.771, 2555.280},
    {1598.103, 1600.548, 1595.621, 1596.080},
    {1362.081, 1360.330, 1360.337, 1361.748},
    {1149.069, 1148.620, 1148.130, 1147.433},
    {1034.343, 1035.289, 1034.715, 1034.851},
    {930.647, 931.7, 929.842, 931.122},
    {839.66, 836.445, 838.659, 839.113},
    {752.387, 751.792, 750.653, 748.585}
  };

  private static final double[][] ALPHA = {
    {0.9956, 0.9954, 0.9915, 0.9916},
    {0.9962, 0.9963, 0.9960, 0.9959},
    {0.9991, 0.9991, 0.9991, 0.9990},
    {0.9996, 0.9996, 0.9996, 0.9996},
    {0.9999, 0.9999, 0.9999, 0.9998},
    {0.9983, 0.9983, 0.9983, 0.9983},
    {0.9988, 0.9988, 0.9988, 0.9988},
    {0.9981, 0.9981, 0.9982, 0.9981}
  };

  private static final double[][] BETA = {
    {3.41, 3.438, 2.9002, 2.9438},
    {2.218, 2.185, 2.0337, 2.0780},
    {0.478, 0.47, 0.4340, 0.4929},
    {0.179, 0.179, 0.1714, 0.1731},
    {0.06, 0.056, 0.0527, 0.0597},
    {0.625, 0.64, 0.6084, 0.6256},
    {0.397, 0.408, 0.3882, 0.4002},
    {0.578, 0.561, 0.5390, 0.5635}
  };

  /** For the spectral radiances of files before 2008: a quadratic, highest power first. */
  private static final double[][] SPECTRAL_FIT = {
    {0, 1.0117519, -3.5504},
    {1.8057e-5, 1.000255533, -1.79093},
    {2.31818e-6, 1.000668281, -0.456166},
    {-2.332e-5, 1.0118034, -1.50739},
    {-2.05533e-5, 1.00937067, -1.0306},
    {-7.39277e-5, 1.0328898, -3.29674},
    {-7.00984e-5, 1.0313146, -3.18109},
    {-7.29345e-5, 1.0304248, -2.64595}
  };

  private static final double C1 = 1.19104273e-5;
  private static final double C2 = 1.43877523;

  // Offsets in the prologue's data.
  private static final int RADIANCE_TYPES = 386981;
  private static final int SLOPES_AND_OFFSETS = 387065;
  private static final int GSICS_RECORDS = 388224;
  private static final int SPECTRAL = 1;
  private static final int EFFECTIVE = 2;

  private final Band band;
  private final RecordFields gsics;
  private final double slope;
  private final double offset;
  private final DoubleUnaryOperator ofRadiance;

  /** The craft counts from 1, as in MSG1, and the index of the channel from 0. */
  SeviriCalibration(int craft, int index, RecordFields prologue, Instant time) {
    band = BANDS.get(index);
    slope = prologue.f64(SLOPES_AND_OFFSETS + 16 * index);
    offset = prologue.f64(SLOPES_AND_OFFSETS + 16 * index + 8);
    gsics = prologue.slice("the prologue's GSICS record", GSICS_RECORDS + 32 * index, 32);
    int type = prologue.u8(RADIANCE_TYPES + index);
    if (slope <= 0 || (type != SPECTRAL && type != EFFECTIVE)) {
      throw new BadInputException("The prologue holds no calibration for " + band.name());
    }
    if (index < FIRST_THERMAL || index == HRV) {
      double irradiance = IRRADIANCE[Math.min(index, IRRADIANCE.length - 1)][craft - 1];
      double factor = Math.PI * Math.pow(Sun.at(time).distanceAu(), 2) / irradiance;
      ofRadiance = radiance -> radiance * factor;
    } else {
      ofRadiance = kelvin(index - FIRST_THERMAL, craft - 1, type);
    }
  }

  public Band band() {
    return band;
  }

  static boolean isProcessed(RecordFields prologue, int index) {
    return prologue.u8(RADIANCE_TYPES + index) != 0;
  }

  public CountTable table(Coefficients coefficients) {
    if (coefficients == Coefficients.NOMINAL) {
      return table(slope, offset);
    }
    double gain = gsics.f32(20);
    if (gain <= 0) {
      throw new BadInputException(
          "The prologue has no GSICS coefficient for "
              + band.name()
              + "; give --gsics the files of that day, or leave the band out with --bands");
    }
    return table(gain, gain * gsics.f32(28));
  }

  private CountTable table(double gain, double ofZero) {
    return new CountTable(
        1 << 10,
        count -> count == 0 ? Double.NaN : ofRadiance.applyAsDouble(gain * count + ofZero));
  }

  private static DoubleUnaryOperator kelvin(int row, int column, int type) {
    double wavenumber = WAVENUMBER[row][column];
    double[] fit = SPECTRAL_FIT[row];
    return radiance -> {
      if (radiance <= 0) {
        return Double.NaN;
      }
      double planckK = C2 * wavenumber / Math.log1p(C1 * Math.pow(wavenumber, 3) / radiance);
      return type == EFFECTIVE
          ? (planckK - BETA[row][column]) / ALPHA[row][column]
          : (fit[0] * planckK + fit[1]) * planckK + fit[2];
    };
  }
}
