package org.fixedgrid.jobs.aggregate.input;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** How far apart a series' scans are in one month, which decides what time each stands for. */
public record Cadence(long minutes) implements Serializable {
  /** Of a series that shows none. */
  public static final Cadence HOURLY = new Cadence(60);

  /** Under five minutes, so that a day of rapid scans keeps its scan at five to the hour. */
  public static final Duration MAX_LEAD = Duration.ofMinutes(4);

  private static final long JITTER_MINUTES = 10;
  private static final long DAY_SECONDS = 86_400;

  /** The median over the days of each one's shortest wait, which gaps do not lengthen. */
  static Cadence of(SortedSet<Instant> starts) {
    Map<Long, Long> shortestByDay = new TreeMap<>();
    Instant before = null;
    for (Instant start : starts) {
      long wait =
          before == null ? 0 : Math.round(Duration.between(before, start).toSeconds() / 60.0);
      if (before != null && day(before) == day(start)) {
        shortestByDay.merge(day(start), Math.max(1, wait), Math::min);
      }
      before = start;
    }
    long[] waits = shortestByDay.values().stream().mapToLong(Long::longValue).sorted().toArray();
    return waits.length == 0 ? HOURLY : new Cadence(waits[waits.length / 2]);
  }

  private static long day(Instant time) {
    return Math.floorDiv(time.getEpochSecond(), DAY_SECONDS);
  }

  /** How early a scan may start and still count for the time that follows. */
  public Duration lead() {
    Duration half = Duration.ofSeconds(30 * minutes);
    return half.compareTo(MAX_LEAD) < 0 ? half : MAX_LEAD;
  }

  /** A scan's start or, if that is just before a multiple of the step, that multiple. */
  public Instant nominal(Instant start, Duration step) {
    long seconds = step.toSeconds();
    Instant next =
        Instant.ofEpochSecond((Math.floorDiv(start.getEpochSecond(), seconds) + 1) * seconds);
    boolean isEarly = Duration.between(start, next).compareTo(lead()) <= 0;
    return isEarly ? next : start;
  }

  /** The shortest time of day that gets a scan every day. Four a day still resolve the cycle. */
  public Duration step() {
    return Duration.ofHours(
        IntStream.of(1, 2, 3, 4)
            .filter(hours -> 60L * hours >= minutes - JITTER_MINUTES)
            .findFirst()
            .orElse(6));
  }
}
