package org.fixedgrid.jobs.check;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Which of the scans that a series should have are there. */
final class Completeness {
  /** Of expected scans in one series: a century at one a minute. */
  private static final long MAX_SLOTS = 60_000_000;

  private static final long MAX_LEAD_MILLIS = Duration.ofMinutes(4).toMillis();

  final Series series;
  private final long everyMillis;
  private final long anchorMillis;
  private final long firstSlot;
  private final int slots;
  private final BitSet present = new BitSet();
  private final Map<Integer, String> causes = new HashMap<>();

  record Series(String platform, String sector, String band) {
    String title() {
      return Stream.of(platform, sector, band).distinct().collect(Collectors.joining(" "));
    }
  }

  /** A series' scans, as they are told. */
  static final class Scans {
    private final LongStream.Builder held = LongStream.builder();
    private final Map<Long, String> gone = new HashMap<>();

    void add(Instant time, @Nullable String cause) {
      if (cause == null) {
        held.add(time.toEpochMilli());
      } else {
        gone.put(time.toEpochMilli(), cause);
      }
    }
  }

  /** Empty if no cadence is given, and the scans show none of a day or less. */
  static Optional<Completeness> of(
      Series series, Scans scans, Check.Expected expected, Instant keptFrom) {
    long[] held = scans.held.build().toArray();
    long[] all =
        LongStream.concat(Arrays.stream(held), scans.gone.keySet().stream().mapToLong(each -> each))
            .sorted()
            .toArray();
    return Optional.ofNullable(expected.every())
        .or(() -> cadence(all))
        .map(every -> new Completeness(series, held, scans.gone, all, every, expected, keptFrom));
  }

  /** The median wait, to the half minute. */
  private static Optional<Duration> cadence(long[] millis) {
    long[] waits =
        IntStream.range(1, millis.length)
            .mapToLong(i -> Math.round((millis[i] - millis[i - 1]) / 30_000.0))
            .filter(wait -> wait > 0)
            .sorted()
            .toArray();
    return waits.length == 0
        ? Optional.empty()
        : Optional.of(Duration.ofSeconds(30 * waits[(waits.length - 1) / 2]))
            .filter(wait -> wait.compareTo(Duration.ofDays(1)) <= 0);
  }

  private Completeness(
      Series series,
      long[] held,
      Map<Long, String> gone,
      long[] all,
      Duration every,
      Check.Expected expected,
      Instant keptFrom) {
    this.series = series;
    everyMillis = every.toMillis();
    Instant from = expected.from();
    Instant until = expected.until();
    anchorMillis = from == null ? 0 : from.toEpochMilli();
    long first = from == null ? slot(all[0]) : 0;
    firstSlot = keptFrom.isAfter(start(first)) ? firstSlotFrom(keptFrom) : first;
    long count = (until == null ? slot(all[all.length - 1]) + 1 : firstSlotFrom(until)) - firstSlot;
    if (count > MAX_SLOTS) {
      throw new UsageException(
          series.title()
              + " would need "
              + Words.count(count, "scan")
              + "; give a longer --every, or a shorter period");
    }
    slots = (int) Math.max(0, count);
    Arrays.stream(held)
        .map(millis -> slot(millis) - firstSlot)
        .filter(at -> at >= 0 && at < slots)
        .forEach(at -> present.set((int) at));
    gone.forEach(
        (millis, cause) -> {
          long at = slot(millis) - firstSlot;
          if (at >= 0 && at < slots) {
            causes.put((int) at, cause);
          }
        });
  }

  // Scans often start a few seconds early.
  private long slot(long millis) {
    return Math.floorDiv(
        millis + Math.min(MAX_LEAD_MILLIS, everyMillis / 10) - anchorMillis, everyMillis);
  }

  private long firstSlotFrom(Instant time) {
    return -Math.floorDiv(anchorMillis - time.toEpochMilli(), everyMillis);
  }

  private Instant start(long slot) {
    return Instant.ofEpochMilli(anchorMillis + slot * everyMillis);
  }

  Duration every() {
    return Duration.ofMillis(everyMillis);
  }

  int expected() {
    return slots;
  }

  int missing() {
    return slots - present.cardinality();
  }

  /** Each time that has no scan, in order, with the cause. */
  <R> Stream<R> gaps(BiFunction<Instant, String, R> gap) {
    return IntStream.iterate(
            present.nextClearBit(0), at -> at < slots, at -> present.nextClearBit(at + 1))
        .mapToObj(at -> gap.apply(start(firstSlot + at), causes.getOrDefault(at, "never written")));
  }

  /** The share of each day's scans that are there, from 0 to 1. */
  SortedMap<LocalDate, Double> byDay() {
    SortedMap<LocalDate, Double> shares = new TreeMap<>();
    for (int at = 0; at < slots; ) {
      LocalDate day = LocalDate.ofInstant(start(firstSlot + at), ZoneOffset.UTC);
      int end = (int) Math.min(slots, firstSlotFrom(TimeSpan.of(day).until()) - firstSlot);
      shares.put(day, (double) present.get(at, end).cardinality() / (end - at));
      at = end;
    }
    return shares;
  }
}
