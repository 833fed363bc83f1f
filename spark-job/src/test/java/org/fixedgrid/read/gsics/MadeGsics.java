package org.fixedgrid.read.gsics;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.testing.Shared;

/** GSICS files: EUMETSAT's real one, and synthetic ones of one row for Meteosat-10's IR_134. */
final class MadeGsics {
  private static final String SECONDS = "seconds since 1970-01-01T00:00:00Z";
  private static final double DAY_SECONDS = 86400;

  private MadeGsics() {}

  static Path real() {
    return Shared.file(
        "real/climate/W_XX-EUMETSAT-Darmstadt,SATCAL+RAC+GEOLEOIR,MSG3+SEVIRI-MetOpA+IASI_C_EUMG"
            + "_20130110000000_preop_01.nc");
  }

  static Fixture row(String date, double slope, double offset) {
    double at = (double) LocalDate.parse(date).atStartOfDay().toEpochSecond(ZoneOffset.UTC);
    double[][] period = {{at - 14 * DAY_SECONDS, at + 15 * DAY_SECONDS}};
    return new Fixture("monitored_instrument", "MSG3 SEVIRI")
        .add("date", "date", new double[] {at}, "units", SECONDS)
        .add("validity_period", "date validity", period, "units", SECONDS)
        .add("slope", "date chan", new double[][] {{slope}})
        .add("offset", "date chan", new double[][] {{offset}}, "units", "mW m-2 sr-1(cm-1)-1")
        .add("wnc", "chan", new double[] {750.653})
        .add("alpha", "chan", new double[] {0.9982})
        .add("beta", "chan", new double[] {0.539});
  }

  static Path write(Path file, String date, double slope, double offset) throws IOException {
    return row(date, slope, offset).classic(file);
  }
}
