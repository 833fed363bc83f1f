package org.fixedgrid.store.schema;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** From one time up to, but without, another. It is empty if they are the wrong way round. */
public record TimeSpan(Instant from, Instant until) implements Serializable {
  public static final TimeSpan ALL = new TimeSpan(Instant.MIN, Instant.MAX);

  /** A null leaves that end open. */
  public static TimeSpan between(@Nullable Instant from, @Nullable Instant until) {
    return new TimeSpan(from == null ? ALL.from : from, until == null ? ALL.until : until);
  }

  /** Holds one time, as finely as a dataset stores it. */
  public static TimeSpan at(Instant time) {
    return new TimeSpan(time, time.plus(1, ChronoUnit.MICROS));
  }

  public static TimeSpan of(LocalDate day) {
    return new TimeSpan(start(day), start(day.plusDays(1)));
  }

  public static TimeSpan of(YearMonth month) {
    return new TimeSpan(start(month.atDay(1)), start(month.plusMonths(1).atDay(1)));
  }

  public static TimeSpan of(YearRange years) {
    return of(YearMonth.of(years.first(), 1)).hull(of(YearMonth.of(years.last(), 12)));
  }

  private static Instant start(LocalDate day) {
    return day.atStartOfDay(ZoneOffset.UTC).toInstant();
  }

  public boolean contains(Instant time) {
    return !time.isBefore(from) && time.isBefore(until);
  }

  public boolean overlaps(TimeSpan other) {
    TimeSpan shared = intersection(other);
    return shared.from.isBefore(shared.until);
  }

  public TimeSpan intersection(TimeSpan other) {
    return new TimeSpan(
        from.isAfter(other.from) ? from : other.from,
        until.isBefore(other.until) ? until : other.until);
  }

  /** By a margin at each end that is not open. */
  public TimeSpan widened(Duration margin) {
    return new TimeSpan(
        from.equals(ALL.from) ? from : from.minus(margin),
        until.equals(ALL.until) ? until : until.plus(margin));
  }

  /** The shortest span that holds both. */
  public TimeSpan hull(TimeSpan other) {
    return new TimeSpan(
        from.isBefore(other.from) ? from : other.from,
        until.isAfter(other.until) ? until : other.until);
  }
}
