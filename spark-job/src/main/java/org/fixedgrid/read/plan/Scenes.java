package org.fixedgrid.read.plan;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;

/** Joins parts into scenes. A part is left out only as a copy: when better ones have its pixels. */
public final class Scenes {
  // An edited file keeps its original's date of production, but seldom its very name.
  private static final Comparator<Part> NEWEST_FIRST =
      comparing(Part::produced)
          .thenComparing(part -> Formats.hint(part.file().name()).isPresent())
          .thenComparing(part -> -part.file().name().length())
          .thenComparing(part -> part.file().name())
          .thenComparing(part -> part.file().path())
          .reversed();

  private static final Comparator<Scene> BEST_FIRST =
      comparingLong((Scene image) -> Coverage.stepUrad(image.grid()))
          .thenComparing(image -> image.missingSegments().size())
          .thenComparing(
              image -> -image.parts().stream().mapToLong(part -> part.window().pixels()).sum())
          .thenComparing(image -> Collections.min(image.parts(), NEWEST_FIRST), NEWEST_FIRST);

  private record Keyed(Instant time, String key, Scene scene) {
    static Keyed of(String key, Scene scene) {
      return new Keyed(scene.time(), key, scene);
    }
  }

  private Scenes() {}

  /** In order of time. The finest comes first, then the fullest, the largest and the newest. */
  public static List<Scene> assemble(Collection<Part> parts) {
    // In parallel, since a cluster waits while the driver does this for a batch.
    return parts.parallelStream().collect(groupingBy(Part::sceneKey)).entrySet().parallelStream()
        .map(same -> Keyed.of(same.getKey(), join(same.getValue())))
        .sorted(comparing(Keyed::time).thenComparing(Keyed::key))
        .map(Keyed::scene)
        .toList();
  }

  /** Of parts that have one key. */
  public static Scene join(List<Part> parts) {
    List<Scene> images = new ArrayList<>();
    parts.stream().filter(part -> !part.isSegment()).forEach(part -> images.add(alone(part)));
    for (List<Part> series :
        parts.stream().filter(Part::isSegment).collect(groupingBy(Part::series)).values()) {
      List<Part> segments = new ArrayList<>();
      for (List<Part> copies :
          series.stream().collect(groupingBy(part -> part.segment().number())).values()) {
        segments.addAll(withoutCopies(copies.stream().map(Scenes::alone).toList(), true));
      }
      images.add(new Scene(segments));
    }
    List<Scene> layers =
        withoutCopies(images, false).stream()
            .collect(groupingBy(Part::grid, LinkedHashMap::new, toList()))
            .values()
            .stream()
            .map(Scene::new)
            .toList();
    return new Scene(layers.get(0).parts(), layers.subList(1, layers.size()));
  }

  private static Scene alone(Part part) {
    return new Scene(List.of(part));
  }

  private static List<Part> withoutCopies(List<Scene> images, boolean ofOneSegment) {
    List<Part> kept = new ArrayList<>();
    boolean hasGap = false;
    for (Scene image : images.stream().sorted(BEST_FIRST).toList()) {
      // Segments of two series never stand in for each other, so a second series with a gap waits.
      boolean addsGap = !ofOneSegment && !image.isComplete();
      if (kept.isEmpty() || (!(hasGap && addsGap) && !Coverage.of(kept).covers(image.coverage()))) {
        kept.addAll(image.parts());
        hasGap |= addsGap;
      }
    }
    return kept;
  }
}
