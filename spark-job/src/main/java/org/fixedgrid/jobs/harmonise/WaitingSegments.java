package org.fixedgrid.jobs.harmonise;

import static java.util.stream.Collectors.toSet;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;

/**
 * Carries the segments of scans with a gap, and the files of scenes that lack cloud heights, on to
 * the next batch, where a misleading name may have put what is missing.
 */
final class WaitingSegments {
  /** Past this they are let go. They meet in the next run, which has few other files left. */
  private static final int MAX_PARTS = 10_000;

  private final HeightSupply heights;
  private List<Part> waiting = List.of();
  private Map<String, String> waitingVerdicts = Map.of();

  WaitingSegments(HeightSupply heights) {
    this.heights = heights;
  }

  /** The batch with the segments that were waiting, and without those that wait on. */
  Headers exchange(Headers batch, boolean isLast) {
    List<Part> parts = Stream.concat(waiting.stream(), batch.parts().stream()).toList();
    List<InputFile> files =
        Stream.concat(waiting.stream().map(Part::file), batch.files().stream()).distinct().toList();
    Set<InputFile> held = isLast ? Set.of() : filesToHold(parts);
    waiting = parts.stream().filter(part -> held.contains(part.file())).toList();
    Map<String, String> verdicts = new HashMap<>(batch.verdicts());
    verdicts.putAll(waitingVerdicts);
    waitingVerdicts =
        held.stream()
            .map(InputFile::path)
            .filter(verdicts::containsKey)
            .collect(Collectors.toMap(path -> path, path -> verdicts.getOrDefault(path, "")));
    verdicts.keySet().removeAll(waitingVerdicts.keySet());
    return new Headers(
        files.stream().filter(file -> !held.contains(file)).toList(),
        parts.stream().filter(part -> !held.contains(part.file())).toList(),
        batch.rejections(),
        batch.passedOver(),
        verdicts,
        batch.bandNames());
  }

  private Set<InputFile> filesToHold(List<Part> parts) {
    Set<InputFile> held = new HashSet<>(filesOfScansWithGaps(parts));
    List<Part> lacking =
        heights.lacking(parts).stream().flatMap(scene -> scene.everyPart().stream()).toList();
    if (lacking.size() <= MAX_PARTS) {
      lacking.forEach(part -> held.add(part.file()));
    }
    return held;
  }

  private static Set<InputFile> filesOfScansWithGaps(List<Part> parts) {
    Set<Scan> scans =
        Scenes.assemble(parts.stream().filter(Part::isSegment).toList()).stream()
            .filter(scene -> !scene.isComplete())
            .map(Scene::scan)
            .collect(toSet());
    List<Part> segments =
        parts.stream().filter(part -> part.isSegment() && scans.contains(part.scan())).toList();
    return segments.size() > MAX_PARTS
        ? Set.of()
        : segments.stream().map(Part::file).collect(toSet());
  }
}
