package org.fixedgrid.jobs.reconcile.match;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Durations;

/** Equally spaced times, one of which is midnight UTC. */
public record Slots(Duration spacing) implements Serializable {
  public Slots {
    if (spacing.toSeconds() < 1 || Duration.ofDays(1).toSeconds() % spacing.toSeconds() != 0) {
      throw new IllegalArgumentException(
          "A day must hold a whole number of slots, as of 10m, 30m or 3h; not "
              + Durations.format(spacing));
    }
  }

  public static Slots parse(String text) {
    return new Slots(Durations.parse(text));
  }

  /** A time halfway between two slots goes to the later one. */
  public Instant nearest(Instant time) {
    long step = spacing.toMillis();
    return Instant.ofEpochMilli(Math.floorDiv(time.toEpochMilli() + step / 2, step) * step);
  }

  /** The times whose nearest slot lies in a day. */
  TimeSpan reach(LocalDate day) {
    TimeSpan own = TimeSpan.of(day);
    long halfMillis = spacing.toMillis() / 2;
    return new TimeSpan(own.from().minusMillis(halfMillis), own.until().minusMillis(halfMillis));
  }

  /** In UTC. */
  static LocalDate dayOf(Instant slot) {
    return LocalDate.ofInstant(slot, ZoneOffset.UTC);
  }

  @Override
  public String toString() {
    return Durations.format(spacing);
  }
}
