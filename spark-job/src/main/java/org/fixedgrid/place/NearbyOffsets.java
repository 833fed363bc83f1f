package org.fixedgrid.place;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.place.ScanShift.Method;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.jspecify.annotations.Nullable;

/**
 * Finds one scan's shift among offsets that come in any order, and keeps only the nearest of them.
 *
 * <p>A scan that was measured has its own offset, since real errors jump from one scan to the next.
 * Any other has the median of its neighbours', if these agree.
 */
public final class NearbyOffsets {
  /** Spans a night from its two ends. */
  public static final Duration REACH = Duration.ofHours(12);

  private static final int SCANS_EACH_SIDE = 3;

  /** The bands of a scan start closer together than this, and a sector's scans further apart. */
  private static final Duration SAME_SCAN = Duration.ofSeconds(10);

  /** Files of one satellite state longitudes 0.2° apart. Beyond this it has been moved. */
  private static final double SAME_STATION_DEG = 0.5;

  /** Verify's cell, for pixels that are finer. */
  private static final double MIN_CELL_URAD = 56;

  private final SceneShifts.Key key;
  private final double lonDeg;
  private final Instant first;
  private final Instant last;
  private final List<MeasuredOffset> own = new ArrayList<>();
  // The bands of each minute, the nearest minute first.
  private final NavigableMap<Instant, List<MeasuredOffset>> before =
      new TreeMap<>(Comparator.reverseOrder());
  private final NavigableMap<Instant, List<MeasuredOffset>> after = new TreeMap<>();
  private @Nullable Definition contradiction;

  /** The median of some offsets. */
  private record Middle(double southUrad, double eastUrad, double cellUrad) {
    static Middle of(List<MeasuredOffset> bands) {
      return new Middle(
          median(bands, MeasuredOffset::southUrad),
          median(bands, MeasuredOffset::eastUrad),
          Math.max(MIN_CELL_URAD, median(bands, band -> band.grid().lattice().colStepUrad())));
    }

    boolean isNear(double otherSouthUrad, double otherEastUrad) {
      return Math.hypot(southUrad - otherSouthUrad, eastUrad - otherEastUrad) <= cellUrad / 2;
    }
  }

  /** For scenes that have one {@link SceneShifts.Key}. */
  public NearbyOffsets(List<Scene> scenes) {
    this(
        SceneShifts.Key.of(scenes.get(0)),
        scenes.get(0).grid().viewpoint().lonDeg(),
        scenes.stream().map(Scene::time).toList());
  }

  NearbyOffsets(SceneShifts.Key key, double lonDeg, List<Instant> starts) {
    this.key = key;
    this.lonDeg = lonDeg;
    List<Instant> times =
        Stream.concat(starts.stream(), Stream.of(key.scan().slot())).sorted().toList();
    first = times.get(0).minus(SAME_SCAN);
    last = times.get(times.size() - 1).plus(SAME_SCAN);
  }

  /** Takes any offset, and passes over those that say nothing of this scan. */
  public void add(MeasuredOffset offset) {
    Scan scan = key.scan();
    Instant time = offset.time();
    if (!offset.platform().equals(scan.platform())
        || Duration.between(scan.slot(), time).abs().compareTo(REACH) > 0
        || Math.abs(Math.IEEEremainder(offset.grid().viewpoint().lonDeg() - lonDeg, 360))
            > SAME_STATION_DEG) {
      return;
    }
    if (offset.followed() != key.definition()) {
      contradiction = offset.followed();
    } else if (offset.sector().equals(scan.sector())
        && time.isAfter(first)
        && time.isBefore(last)) {
      own.add(offset);
    } else {
      Instant minute = time.truncatedTo(ChronoUnit.MINUTES);
      NavigableMap<Instant, List<MeasuredOffset>> side =
          minute.isBefore(scan.slot()) ? before : after;
      side.computeIfAbsent(minute, unused -> new ArrayList<>()).add(offset);
      if (side.size() > SCANS_EACH_SIDE) {
        side.pollLastEntry();
      }
    }
  }

  public ScanShift shift() {
    if (!own.isEmpty()) {
      Middle middle = Middle.of(own);
      return new ScanShift(Method.MEASURED, middle.southUrad, middle.eastUrad, 1, "");
    }
    List<Middle> earlier = before.values().stream().map(Middle::of).toList();
    List<Middle> later = after.values().stream().map(Middle::of).toList();
    List<Middle> all = Stream.concat(earlier.stream(), later.stream()).toList();
    if (all.isEmpty()) {
      return ScanShift.none(
          contradiction != null
              ? "verify found that the pixels follow " + contradiction + ", not " + key.definition()
              : "no scan within "
                  + REACH.toHours()
                  + " hours has an offset from "
                  + MeasuredOffset.MIN_LANDMARKS
                  + " landmarks or more");
    }
    double southUrad = median(all, Middle::southUrad);
    double eastUrad = median(all, Middle::eastUrad);
    // If the error jumped in the gap, nothing tells on which side of the jump this scan lies.
    return mostAreNear(earlier, southUrad, eastUrad) && mostAreNear(later, southUrad, eastUrad)
        ? new ScanShift(Method.SMOOTHED, southUrad, eastUrad, all.size(), "")
        : ScanShift.none("the measured scans around it disagree");
  }

  private static boolean mostAreNear(List<Middle> side, double southUrad, double eastUrad) {
    return side.isEmpty()
        || 2 * side.stream().filter(scan -> scan.isNear(southUrad, eastUrad)).count() > side.size();
  }

  private static <T> double median(Collection<T> things, ToDoubleFunction<T> value) {
    double[] sorted = things.stream().mapToDouble(value).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
