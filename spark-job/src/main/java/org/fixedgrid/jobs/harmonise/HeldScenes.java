package org.fixedgrid.jobs.harmonise;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.dataset.SceneEntry;

/**
 * Finds a batch's scenes among entries of the ledger. Release 1.0.0 gave some scenes other keys and
 * recorded no windows, so its entries are known by their times and their files.
 */
final class HeldScenes {
  /** Scans of a region that are further apart than this shared a key only by mistake. */
  private static final Duration SAME_REGION_SCAN = Duration.ofSeconds(50);

  private final Map<String, SceneEntry> byKey = new HashMap<>();
  private final Map<String, SceneEntry> firstReleaseByKey = new HashMap<>();
  private final NavigableMap<Instant, List<SceneEntry>> firstReleaseByTime = new TreeMap<>();

  HeldScenes(Collection<SceneEntry> entries) {
    for (SceneEntry entry : entries) {
      (entry.fromFirstRelease() ? firstReleaseByKey : byKey)
          .merge(entry.key(), entry, SceneEntry::later);
    }
    for (SceneEntry entry : firstReleaseByKey.values()) {
      firstReleaseByTime
          .computeIfAbsent(Instant.parse(entry.time()), time -> new ArrayList<>())
          .add(entry);
    }
  }

  /** From all the parts that have one scene's key, copies too. */
  HeldScene of(List<Part> parts) {
    String key = parts.get(0).sceneKey();
    SceneEntry current = byKey.get(key);
    SceneEntry first = firstReleaseByKey.get(key);
    List<SceneEntry> entries = new ArrayList<>();
    if (first != null && parts.stream().anyMatch(part -> isSameScan(first, part))) {
      entries.add(first);
    }
    if (current != null) {
      // Release 1.0.0 may have written since.
      return HeldScene.of(entries.stream().reduce(current, SceneEntry::later));
    }
    for (Part part : parts) {
      firstReleaseByTime
          .subMap(
              part.start().minus(Ledger.SAME_START),
              true,
              part.start().plus(Ledger.SAME_START),
              true)
          .values()
          .stream()
          .flatMap(List::stream)
          .filter(entry -> !entries.contains(entry) && isUnderFormerKey(entry, part))
          .forEach(entries::add);
    }
    return chart(entries, parts);
  }

  private static boolean isSameScan(SceneEntry sameKey, Part part) {
    Duration apart = Duration.between(Instant.parse(sameKey.time()), part.start()).abs();
    return part.scan().sector().equals(Scan.FULL_DISK)
        || part.isSegment()
        || !sameKey.missingSegments().isEmpty()
        || apart.compareTo(SAME_REGION_SCAN) <= 0;
  }

  private static boolean isUnderFormerKey(SceneEntry sameTime, Part part) {
    SceneEntry.KeyFields former = sameTime.keyFields();
    boolean samePlatform = former.scan().platform().equals(part.scan().platform());
    boolean sameBand = former.band().equals(part.band().name());
    if (sameTime.paths().contains(part.file().path())
        || (samePlatform && sameTime.paths().stream().anyMatch(path -> isNamed(part, path)))) {
      return sameBand || isFormerName(former.band(), part.band());
    }
    String sector = former.scan().sector();
    return samePlatform
        && sameBand
        && former.units().equals(part.band().units())
        && (sector.equals(part.scan().sector()) || sector.matches("line \\d+ col \\d+"));
  }

  // The variable's name, where a reader did not yet know the band.
  private static boolean isFormerName(String former, Band band) {
    return band.name().matches(Pattern.quote(former) + "_C\\d\\d")
        || former.equals("CMI_" + band.name())
        || (band.byDefault() && former.matches("CMI|Sectorized_CMI|Rad|data"));
  }

  private static boolean isNamed(Part part, String path) {
    return new InputFile(path, 0, 0).name().equals(part.file().name());
  }

  /** The windows are those of the entries' files, wherever these have been moved to. */
  private static HeldScene chart(List<SceneEntry> entries, List<Part> parts) {
    List<Part> known = new ArrayList<>();
    boolean charted = true;
    for (SceneEntry entry : entries) {
      for (String path : entry.paths()) {
        List<Part> same = parts.stream().filter(part -> part.file().path().equals(path)).toList();
        if (same.isEmpty()) {
          same = parts.stream().filter(part -> isNamed(part, path)).toList();
        }
        known.addAll(same);
        charted &= !same.isEmpty();
      }
    }
    return new HeldScene(entries, Coverage.of(known), charted);
  }
}
