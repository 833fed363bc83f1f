package org.fixedgrid.read.formats.hsd;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.LineTimes;

/** When a file's scan was due, and when its lines were observed. */
final class HsdTimes {
  private static final long TIMELINE_SECONDS = 600;
  private static final long DAY_SECONDS = 86_400;
  private static final long EARLY_START_SECONDS = 5;
  private static final int LINE_TIME_BYTES = 10;

  private final HsdHeader header;
  private final RecordFields basic;

  HsdTimes(HsdHeader header) {
    this.header = header;
    this.basic = header.block(HsdHeader.BASIC);
  }

  /** A region is scanned several times in a timeline; its last two digits count them. */
  static Instant slot(Instant timeline, String area) {
    if (!area.matches("(JP|R[345])\\d\\d")) {
      return timeline;
    }
    long periodSeconds = area.startsWith("JP") || area.startsWith("R3") ? 150 : 30;
    return timeline.plusSeconds(periodSeconds * (Integer.parseInt(area.substring(2)) - 1));
  }

  Instant slot() {
    return slot(timeline(), header.area());
  }

  private Instant timeline() {
    int hours = basic.u16(44) / 100;
    int minutes = basic.u16(44) % 100;
    long startSeconds = start().getEpochSecond();
    if (hours > 23 || minutes > 59) {
      // The field holds a fill.
      return Instant.ofEpochSecond(
          (startSeconds + EARLY_START_SECONDS) / TIMELINE_SECONDS * TIMELINE_SECONDS);
    }
    // The field has no date, and a scan may start on the other side of midnight.
    long ofDay = hours * 3600L + minutes * 60L;
    long day = Math.floorDiv(startSeconds - ofDay + DAY_SECONDS / 2, DAY_SECONDS);
    return Instant.ofEpochSecond(day * DAY_SECONDS + ofDay);
  }

  /** Of this segment. */
  Instant start() {
    return RecordFields.ofMjd(basic.f64(46));
  }

  Instant produced() {
    return RecordFields.ofMjd(basic.f64(62)).truncatedTo(ChronoUnit.SECONDS);
  }

  LineTimes lineTimes(Window window) {
    RecordFields block = header.block(HsdHeader.LINE_TIMES);
    double startMjd = basic.f64(46);
    SortedMap<Integer, Instant> known = new TreeMap<>();
    for (int index = 0; index < block.u16(3); index++) {
      int offset = 5 + index * LINE_TIME_BYTES;
      int line = window.firstLine() + block.u16(offset) - header.firstLine();
      double mjd = block.f64(offset + 2);
      // Lines that were not observed carry a fill.
      if (Math.abs(mjd - startMjd) * DAY_SECONDS <= Duration.ofHours(1).toSeconds()) {
        known.put(line, RecordFields.ofMjd(mjd));
      }
    }
    return known.isEmpty()
        ? LineTimes.steady(window, start(), RecordFields.ofMjd(basic.f64(54)))
        : new LineTimes(known);
  }
}
