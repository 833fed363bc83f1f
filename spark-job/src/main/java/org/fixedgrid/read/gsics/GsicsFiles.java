package org.fixedgrid.read.gsics;

import java.io.IOException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.plan.Listing;
import org.fixedgrid.read.scene.Gsics;
import org.fixedgrid.read.scene.GsicsCorrection;

/** Reads what {@code --gsics} names, and gives each day the valid row of the nearest date. */
public final class GsicsFiles {
  private static final String EMBEDDED = "embedded";

  private GsicsFiles() {}

  /** From files, folders and globs as the user typed them, or the word "embedded". */
  public static Gsics read(Storage storage, List<String> arguments) throws IOException {
    if (arguments.isEmpty()) {
      return Gsics.NONE;
    }
    if (arguments.stream().anyMatch(EMBEDDED::equalsIgnoreCase)) {
      if (arguments.size() > 1) {
        throw new UsageException(
            "--gsics takes files or 'embedded', not both: that would correct twice");
      }
      return Gsics.EMBEDDED;
    }
    Map<GsicsCorrection.BandDay, GsicsCorrection> byDay = new HashMap<>();
    for (InputFile file : Listing.onDriver(storage, arguments)) {
      try (Source source = new Source(storage, file)) {
        source.guard(
            () -> {
              GsicsFile.read(
                  source, (key, row) -> byDay.merge(key, row, (a, b) -> nearer(key, a, b)));
              return byDay;
            });
      } catch (BadInputException e) {
        throw new JobException("Cannot use " + file.path() + " for --gsics: " + e.getMessage(), e);
      }
    }
    if (byDay.isEmpty()) {
      throw new JobException(
          "There is no valid GSICS coefficient in " + String.join(", ", arguments));
    }
    return new Gsics(false, byDay);
  }

  private static GsicsCorrection nearer(
      GsicsCorrection.BandDay key, GsicsCorrection one, GsicsCorrection other) {
    if (one.conflictsWith(other)) {
      throw new JobException(
          one.file()
              + " and "
              + other.file()
              + " give different GSICS coefficients for "
              + key.platform()
              + " on "
              + one.date()
              + "; give --gsics one of them");
    }
    Comparator<LocalDate> nearest =
        Comparator.comparingLong(
                (LocalDate date) -> Math.abs(ChronoUnit.DAYS.between(date, key.day())))
            .thenComparing(Comparator.naturalOrder());
    return nearest.compare(one.date(), other.date()) <= 0 ? one : other;
  }
}
