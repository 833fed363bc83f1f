package org.fixedgrid.read.formats.seviri;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.ReadOptions.Quality;

/** The nine bytes of time and quality that EUMETSAT gives each line, in HRIT and native files. */
public final class LineState {
  private static final Duration LONGEST_SCAN = Duration.ofHours(1);

  private static final int NOMINAL = 1;
  private static final int FROM_MISSING_DATA = 2;
  private static final int FROM_CORRUPT_DATA = 3;
  private static final int DO_NOT_USE = 4;

  private LineState() {}

  /** Empty if the line has no time within this scan, as happens in space. */
  public static Optional<Instant> time(RecordFields record, int offset, Instant slot) {
    return record
        .ccsdsTime(offset)
        .filter(time -> Duration.between(slot, time).abs().compareTo(LONGEST_SCAN) < 0);
  }

  public static boolean keeps(RecordFields record, int offset, Quality quality) {
    int validity = record.u8(offset + 6);
    int radiometric = record.u8(offset + 7);
    int geometric = record.u8(offset + 8);
    if (quality == Quality.GOOD) {
      return validity <= NOMINAL && radiometric <= NOMINAL && geometric <= NOMINAL;
    }
    return !((validity == FROM_MISSING_DATA || validity == FROM_CORRUPT_DATA)
        && radiometric == DO_NOT_USE
        && geometric == DO_NOT_USE);
  }
}
