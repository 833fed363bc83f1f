package org.fixedgrid.read.formats.xrit;

import java.time.Instant;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.seviri.LineState;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.jspecify.annotations.Nullable;

/** EUMETSAT's record of each line's time and quality, which a file may lack. */
final class LineRecords {
  private static final int TYPE = 129;
  private static final int ENTRY_BYTES = 13;
  private static final int STATE = 4;
  private static final int TIME_EVERY_LINES = 32;

  private final @Nullable RecordFields record;
  private final int lines;

  LineRecords(XritHeader header) {
    lines = header.lines();
    record = header.find(TYPE).orElse(null);
    if (record != null && record.length() < offset(lines)) {
      throw RecordFields.contradiction("record 129 is too short for " + lines + " lines");
    }
  }

  private static int offset(int storedRow) {
    return 3 + storedRow * ENTRY_BYTES;
  }

  /** Empty if no line has a time within this scan, as happens in space. */
  Optional<LineTimes> times(Instant slot, IntUnaryOperator diskLineOfStoredRow) {
    SortedMap<Integer, Instant> known = new TreeMap<>();
    for (int row = 0; record != null && row < lines; row++) {
      if (row % TIME_EVERY_LINES == 0 || row == lines - 1) {
        int line = diskLineOfStoredRow.applyAsInt(row);
        LineState.time(record, offset(row) + STATE, slot).ifPresent(time -> known.put(line, time));
      }
    }
    return known.isEmpty() ? Optional.empty() : Optional.of(new LineTimes(known));
  }

  boolean keeps(int storedRow, Quality quality) {
    return record == null || LineState.keeps(record, offset(storedRow) + STATE, quality);
  }
}
