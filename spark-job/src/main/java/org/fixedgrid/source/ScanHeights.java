package org.fixedgrid.source;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;

/** The headers of cloud heights, from which each scene is given those of its own scan. */
public final class ScanHeights {
  /** One producer may time a disk by the clock, and another by its first line. */
  public static final Duration SAME_DISK = Duration.ofSeconds(59);

  /** These scan one thing at a time, so a product's region is a part of that scan. */
  private static final Set<String> WITHOUT_SECTORS = Set.of("SEVIRI", "FCI");

  /** About 1 km on the ground. */
  private static final double SAME_LONGITUDE_DEG = 0.01;

  private final CloudHeight option;
  private final NavigableMap<Instant, Set<Part>> bySlot = new TreeMap<>();
  private final Map<String, Rejection> rejected = new HashMap<>();

  /**
   * A scene with the best heights that there are for it.
   *
   * @param lack what is amiss with them, in words that follow the scene's name; empty if nothing
   */
  public record Paired(Scene scene, String lack) {
    public boolean hasPixels() {
      return lack.isEmpty() || (scene.heights() != null && !scene.coverage().patches().isEmpty());
    }
  }

  public ScanHeights(CloudHeight option) {
    this.option = option;
  }

  /** Takes parts of the option's bands, and returns the files in which those are no heights. */
  public List<Rejection> add(Collection<Part> parts) {
    Map<String, Rejection> faults = new TreeMap<>();
    for (Part part : parts) {
      String path = part.file().path();
      bySlot.computeIfAbsent(part.scan().slot(), slot -> new HashSet<>()).add(part);
      option.fault(part.band()).ifPresent(why -> rejected.put(path, new Rejection(path, why)));
      Optional.ofNullable(rejected.get(path)).ifPresent(known -> faults.put(path, known));
    }
    return new ArrayList<>(faults.values());
  }

  /** Stops using the files among these, which are by path. */
  public void reject(Map<String, Rejection> files) {
    paths().filter(files::containsKey).forEach(path -> rejected.put(path, files.get(path)));
  }

  /** Forgets the earliest scans, until at most this many parts are left. */
  public void keepLatest(int maxParts) {
    long parts = bySlot.values().stream().mapToLong(Set::size).sum();
    while (parts > maxParts) {
      parts -= bySlot.pollFirstEntry().getValue().size();
    }
    rejected.keySet().retainAll(new HashSet<>(paths().toList()));
  }

  private Stream<String> paths() {
    return bySlot.values().stream().flatMap(Set::stream).map(part -> part.file().path());
  }

  public Paired pair(Scene scene) {
    Instant slot = scene.scan().slot();
    List<Part> ofScan =
        bySlot.subMap(slot.minus(SAME_DISK), true, slot.plus(SAME_DISK), true).values().stream()
            .flatMap(Set::stream)
            .filter(part -> isSameScan(part.scan(), scene.scan()))
            .toList();
    List<Part> usable = ofScan.stream().filter(part -> fault(part, scene).isEmpty()).toList();
    Optional<Scene> best =
        Scenes.assemble(usable).stream()
            .flatMap(heights -> heights.layers().stream())
            .min(bestFirst(scene))
            .map(scene::withHeights);
    if (best.filter(paired -> paired.coverage().covers(scene.coverage())).isPresent()) {
      return new Paired(best.get(), "");
    }
    return new Paired(
        best.orElse(scene),
        "lacks "
            + (best.isPresent() ? "some of its" : "its")
            + (option.isEstimate() ? " window band" : " cloud heights " + option.setting())
            + ofScan.stream()
                .flatMap(part -> fault(part, scene).stream())
                .min(Comparator.naturalOrder())
                .map(fault -> " (" + fault + ")")
                .orElse(""));
  }

  private Comparator<Scene> bestFirst(Scene scene) {
    return Comparator.comparing(
            (Scene heights) -> !scene.withHeights(heights).coverage().covers(scene.coverage()))
        .thenComparing(
            heights -> Duration.between(heights.scan().slot(), scene.scan().slot()).abs())
        .thenComparingInt(heights -> option.bands().indexOf(heights.channel()))
        .thenComparingLong(
            heights ->
                -scene.withHeights(heights).coverage().patches().stream()
                    .mapToLong(patch -> patch.window().pixels())
                    .sum());
  }

  private Optional<String> fault(Part heights, Scene scene) {
    FixedGrid grid = heights.grid();
    Rejection rejection = rejected.get(heights.file().path());
    if (rejection != null) {
      return Optional.of(rejection.toString());
    }
    double apartDeg =
        Math.IEEEremainder(grid.viewpoint().lonDeg() - scene.grid().viewpoint().lonDeg(), 360);
    return grid.definition() == scene.grid().definition()
            && Math.abs(apartDeg) <= SAME_LONGITUDE_DEG
        ? Optional.empty()
        : Optional.of(heights.file().path() + " has another longitude or sweep axis: " + grid);
  }

  private static boolean isSameScan(Scan heights, Scan band) {
    if (!heights.platform().equals(band.platform())) {
      return false;
    }
    return WITHOUT_SECTORS.contains(band.instrument())
        || (heights.sector().equals(band.sector())
            && (band.sector().equals(Scan.FULL_DISK) || heights.slot().equals(band.slot())));
  }
}
