package org.fixedgrid.jobs.harmonise;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.shuffle.SortedTiles.Written;
import org.jspecify.annotations.Nullable;

/** The running totals of one run. */
final class HarmoniseTally {
  private final Instant started = Instant.now();
  private final Map<Fate, Long> files = new EnumMap<>(Fate.class);
  private final Examples<Rejection> rejected = new Examples<>();
  private final Examples<String> newer = new Examples<>();
  private final Examples<String> incomplete = new Examples<>();
  private final Examples<String> blank = new Examples<>();
  private final Examples<String> passedOver = new Examples<>();
  private final Examples<String> markedBad = new Examples<>();
  private final Examples<String> doubtful = new Examples<>();
  private final Set<String> caveats = new TreeSet<>();
  private long scenesScreened;
  private long pixelsScreened;
  private long scenesWritten;
  private long scenesReplaced;
  private long scenesCorrected;
  private long scenesRestored;
  private long scenesAlreadyDone;
  private double planningSeconds;
  private Written written = new Written(0, 0, 0);

  /** Counts things, and keeps the first few. */
  static final class Examples<T> {
    private static final int KEPT = 10;
    final List<T> first = new ArrayList<>();
    long count;

    void add(T thing) {
      if (count++ < KEPT) {
        first.add(thing);
      }
    }
  }

  void planned() {
    planningSeconds = seconds();
  }

  void add(Written more) {
    written =
        new Written(
            written.rows() + more.rows(),
            written.files() + more.files(),
            written.bytes() + more.bytes());
  }

  /** Adds a batch. */
  void add(Collection<SceneFate> scenes, Collection<FileFate> fates, Headers headers) {
    scenes.forEach(this::add);
    for (FileFate file : fates) {
      files.merge(file.fate(), 1L, Long::sum);
      if (file.fate() == Fate.REJECTED) {
        rejected.add(new Rejection(file.path(), file.reason()));
      } else if (file.fate() == Fate.NEWER) {
        newer.add(file.path() + ": " + file.reason());
      } else if (file.fate() == Fate.WRITTEN && headers.verdicts().containsKey(file.path())) {
        markedBad.add(file.path() + ": " + headers.verdicts().get(file.path()));
      }
    }
    headers.passedOver().stream()
        .filter(file -> file.fate() == Fate.NOT_SELECTED)
        .forEach(file -> passedOver.add(file.path() + ": " + file.reason()));
  }

  private void add(SceneFate scene) {
    if (scene.fate() == Fate.WRITTEN) {
      scenesWritten++;
      Calibration.caveat(scene.scene().scan().instrument(), scene.scene().band().name())
          .ifPresent(caveats::add);
      HeldScene held = scene.held();
      if (held.isDue()) {
        scenesRestored++;
      } else if (!scene.offers().newer().isEmpty() && !held.growsBy(scene.scene())) {
        scenesCorrected++;
      } else if (!held.isEmpty()) {
        scenesReplaced++;
      }
    } else if (scene.fate() == Fate.DONE_BEFORE) {
      scenesAlreadyDone++;
    }
    if (!scene.isWhole()) {
      incomplete.add(scene.flaw());
    }
    long masked =
        scene.quality().screened().masked().values().stream().mapToLong(each -> each).sum();
    if (scene.fate() == Fate.WRITTEN && masked > 0) {
      scenesScreened++;
      pixelsScreened += masked;
    }
    if (!scene.warning().isEmpty()) {
      doubtful.add(scene.warning());
    } else if (scene.blank()) {
      blank.add(scene.scene().toString());
    }
  }

  HarmoniseSummary summary(
      Plan plan, List<String> absentBands, HarmoniseSummary.@Nullable Shifts shifts) {
    return new HarmoniseSummary(
        started,
        seconds(),
        planningSeconds,
        plan.batchCount(),
        plan.listedFiles(),
        plan.unselectedFiles(),
        plan.finishedFiles(),
        plan.plannedFiles(),
        rejected.count,
        passedOver.count,
        new HarmoniseSummary.Fates(
            count(Fate.WRITTEN),
            count(Fate.DONE_BEFORE) + plan.finishedFiles(),
            count(Fate.COPY),
            count(Fate.COMPANION),
            count(Fate.NOT_SELECTED) + plan.unselectedFiles(),
            count(Fate.WAITING),
            count(Fate.REJECTED),
            count(Fate.NEWER),
            count(Fate.REMOVED),
            count(Fate.EXPIRED)),
        plan.plannedBytes(),
        scenesWritten,
        scenesReplaced,
        scenesCorrected,
        scenesRestored,
        scenesAlreadyDone,
        incomplete.count,
        blank.count,
        written.rows(),
        written.files(),
        written.bytes(),
        rejected.first,
        newer.first,
        incomplete.first,
        blank.first,
        passedOver.first,
        absentBands,
        shifts,
        new HarmoniseSummary.Quality(
            scenesScreened,
            pixelsScreened,
            doubtful.count,
            markedBad.count,
            doubtful.first,
            markedBad.first,
            List.copyOf(caveats)));
  }

  private long count(Fate fate) {
    return files.getOrDefault(fate, 0L);
  }

  private double seconds() {
    return Duration.between(started, Instant.now()).toMillis() / 1000.0;
  }
}
