package org.fixedgrid.jobs.quicklook;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.jspecify.annotations.Nullable;

/** Which scene to draw, and what part of it. Whatever is null is left open. */
public record ViewChoice(
    @Nullable String platform,
    @Nullable String band,
    @Nullable Instant time,
    @Nullable GeoBox box) {
  private static final Duration MAX_GAP = Duration.ofMinutes(30);

  public ViewChoice {
    platform = platform == null ? null : Platforms.named(platform);
  }

  /** In an aggregate, a time means the period that holds it. */
  ViewChoice ofPeriod(AggregatePeriods periods) {
    return time == null ? this : new ViewChoice(platform, band, periods.start(time), box);
  }

  Selection selection() {
    return new Selection(
        band == null ? List.of() : List.of(band),
        time == null ? null : time.minus(MAX_GAP),
        time == null ? null : time.plus(MAX_GAP).plusMillis(1));
  }

  /** The scan that starts nearest to this is drawn: without a time, the earliest. */
  Instant aim() {
    return time == null ? Instant.EPOCH : time;
  }

  JobException unmet() {
    List<String> wanted = new ArrayList<>();
    if (platform != null) {
      wanted.add("is from " + platform);
    }
    if (band != null) {
      wanted.add("has the band " + band);
    }
    if (time != null) {
      wanted.add("starts within " + MAX_GAP.toMinutes() + " minutes of " + time);
    }
    if (box != null) {
      wanted.add("reaches into " + box);
    }
    return new JobException(
        wanted.isEmpty()
            ? "The input holds no scene"
            : "No scene " + String.join(" and ", wanted) + "; inspect lists what the input holds");
  }
}
