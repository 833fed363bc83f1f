package org.fixedgrid.jobs.harmonise;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.plan.Headers;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.source.ScanHeights;
import org.fixedgrid.source.ScanHeights.Paired;
import org.jspecify.annotations.Nullable;

/**
 * Finds each scene's cloud heights: in its batch, in earlier ones, or by name among the other
 * listed files. Without --cloud-height no scene lacks any.
 */
final class HeightSupply {
  /** Of earlier batches. Heights that are forgotten can still be found by their names. */
  private static final int MAX_PARTS = 20_000;

  private static final long NAMED_SLOT_SECONDS = 600;

  private final Plan plan;
  private final Selection selection;
  private final @Nullable ScanHeights known;

  HeightSupply(Plan plan, HarmoniseRequest request) {
    CloudHeight option = request.regridding().placing().cloudHeight();
    this.plan = plan;
    this.selection = request.selectionWithHeights();
    this.known = option == null ? null : new ScanHeights(option);
  }

  /** Call with each batch as it is read. */
  void take(Headers batch) {
    if (known != null) {
      known.keepLatest(MAX_PARTS);
      add(batch.parts());
      lookUp(batch.parts(), batch.files());
    }
  }

  /** Learns the heights among these parts, and returns the files whose heights are of no use. */
  List<Rejection> add(List<Part> parts) {
    return known == null ? List.of() : known.add(parts.stream().filter(selection::isAid).toList());
  }

  /** Opens the files, other than those given, that are named for scans that lack heights. */
  void lookUp(List<Part> parts, List<InputFile> opened) {
    if (known == null || (plan.batchCount() == 1 && plan.finishedFiles() == 0)) {
      return;
    }
    Set<Long> slots = new HashSet<>();
    Set<String> platforms = new HashSet<>();
    for (Scene scene : lacking(parts)) {
      slots.add(namedSlot(scene.scan().slot().minus(ScanHeights.SAME_DISK)));
      slots.add(namedSlot(scene.scan().slot().plus(ScanHeights.SAME_DISK)));
      platforms.add(scene.scan().platform());
    }
    if (!slots.isEmpty()) {
      Selection wanted = selection;
      Plan.NameFilter names =
          hint ->
              slots.contains(namedSlot(hint.slot()))
                  && (hint.platform() == null || platforms.contains(hint.platform()))
                  && wanted.mayHoldAid(hint);
      add(plan.headersNamed(names, opened.stream().map(InputFile::path).collect(toSet())).parts());
    }
  }

  /** The selected scenes of these parts that lack any of their heights. */
  List<Scene> lacking(Collection<Part> parts) {
    return known == null
        ? List.of()
        : Scenes.assemble(parts.stream().filter(selection::keepsBand).toList()).stream()
            .filter(scene -> selection.keepsTime(scene.time()) && !pair(scene).lack().isEmpty())
            .toList();
  }

  Paired pair(Scene scene) {
    return known == null ? new Paired(scene, "") : known.pair(scene);
  }

  void reject(Map<String, Rejection> files) {
    if (known != null) {
      known.reject(files);
    }
  }

  /** Whether a part holds heights that a later run would miss if it did not open the file. */
  boolean hidesHeights(Part part) {
    return selection.isAid(part)
        && Formats.hint(part.file().name())
            .filter(hint -> namedSlot(hint.slot()) == namedSlot(part.scan().slot()))
            .filter(
                hint -> hint.platform() == null || hint.platform().equals(part.scan().platform()))
            .filter(selection::mayHoldAid)
            .isEmpty();
  }

  private static long namedSlot(Instant time) {
    return Math.floorDiv(time.getEpochSecond(), NAMED_SLOT_SECONDS);
  }
}
