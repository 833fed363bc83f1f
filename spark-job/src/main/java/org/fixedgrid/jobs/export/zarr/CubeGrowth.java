package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.TileLabel;

/**
 * What a cube's images become when it takes some months of a dataset. It loses no pixel but one
 * that this same dataset gave it, and has since changed or taken out on purpose.
 */
final class CubeGrowth {
  /** The bands of one scan may start this far apart. No sector is scanned as often. */
  private static final long SAME_SCAN_MICROS = 5_000_000;

  /** A scan that was harmonised again may start this much later. */
  private static final long RESTATED_MICROS = 1_000_000;

  private final ExportSource source;
  private final List<ListedImage> images = new ArrayList<>();
  private final Set<ImageId> inDataset = new HashSet<>();

  /** What the parts from each month have in common. */
  private final Map<YearMonth, CubeImage.Part> origins = new HashMap<>();

  /** The images that commits have changed or taken out, with the most tiles that they had. */
  private final Map<ImageId, CubeImage.Part> former = new HashMap<>();

  CubeGrowth(ExportSource source, List<YearMonth> months) throws IOException {
    this.source = source;
    DatasetReader dataset = source.dataset();
    String id = dataset.dataset().manifests().map(ManifestList::id).orElse("");
    String box = dataset.info().box().toString();
    for (YearMonth month : months) {
      ManifestList.Month recorded = dataset.month(month).recorded();
      long revision = recorded == null ? 0 : recorded.revision();
      origins.put(month, new CubeImage.Part(recorded == null ? "" : id, box, 0, 0, revision));
      Manifest manifest = dataset.manifest(month);
      Map<ImageId, Integer> tiles = new HashMap<>();
      manifest
          .everHeld()
          .forEach(
              scan ->
                  tiles.merge(ImageId.of(scan.series(), scan.time()), scan.tiles(), Integer::sum));
      // A new salt says that some scan has changed, and not which.
      for (StoredScan scan :
          recorded == null || recorded.salt() == 0 ? manifest.former() : manifest.everHeld()) {
        ImageId image = ImageId.of(scan.series(), scan.time());
        former.put(image, new CubeImage.Part(id, box, 0, tiles.getOrDefault(image, 0), revision));
      }
      images.addAll(source.images(month));
    }
    images.forEach(image -> inDataset.add(image.id()));
  }

  /** Those whose pages it may change. A scan's bands can start either side of midnight. */
  SortedSet<YearMonth> pageMonths() {
    return origins.keySet().stream()
        .flatMap(month -> Stream.of(month.minusMonths(1), month, month.plusMonths(1)))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private CubeImage.Part part(ListedImage image) {
    CubeImage.Part origin = Objects.requireNonNull(origins.get(image.month()));
    return new CubeImage.Part(
        origin.dataset(), origin.box(), image.digest(), image.tiles(), origin.revision());
  }

  /** The images that a cube lacks or holds in another version, in order of time. */
  List<ListedImage> missingFrom(CubeImages held) throws IOException {
    Set<ImageId> same = FirstVersion.unchanged(source, images, held);
    return images.stream()
        .filter(
            image -> {
              CubeImage old = held.get(image.id());
              return old == null
                  || !(same.contains(image.id())
                      || old.parts().stream()
                          .anyMatch(part -> part.box() != null && part.digest() == image.digest()));
            })
        .toList();
  }

  /** Adds some of the missing images, and tells how each meets the pixels that are there. */
  Map<ImageId, Overlay> add(CubeImages held, List<ListedImage> batch) {
    Map<ImageId, Overlay> overlays = new HashMap<>();
    Map<ImageSeries, NavigableSet<Long>> slots = new HashMap<>();
    DatasetInfo info = source.dataset().info();
    for (ListedImage image : batch) {
      NavigableSet<Long> ofSeries =
          slots.computeIfAbsent(
              image.id().series(), series -> new TreeSet<>(held.slots(series).keySet()));
      CubeImages.Band band = CubeImages.Band.of(image.id());
      CubeImage.Part part = part(image);
      CubeImage old = held.get(image.id());
      long time = Column.micros(image.id().time());
      long end = Column.micros(image.end());
      if (old == null) {
        if (info.kind() == DatasetKind.SCANS) {
          // A scan that has gained its first segments starts earlier than it did.
          for (CubeImage later :
              List.copyOf(
                  held.of(band)
                      .subMap(
                          time - RESTATED_MICROS, true, Math.max(end, time + RESTATED_MICROS), true)
                      .values())) {
            if (hasLeftDataset(band, later)) {
              drop(
                  held,
                  band,
                  later,
                  each ->
                      each.isFromSameDataset(part)
                          || each.box() == null
                          || (each.box().equals(part.box()) && each.tiles() <= part.tiles()));
            }
          }
        }
        long slot = slotFor(time, ofSeries, held.of(band));
        ofSeries.add(slot);
        held.put(band, new CubeImage(slot, time, end, List.of(part), CubeImage.Chunks.NONE));
        overlays.put(image.id(), Overlay.REPLACE);
      } else {
        Overlay overlay = Overlay.of(old, former.get(image.id()), info);
        long ownEnd = overlay.equals(Overlay.REPLACE) ? end : Math.max(end, old.endMicros());
        held.put(
            band,
            new CubeImage(old.slotMicros(), time, ownEnd, old.with(part).parts(), old.chunks()));
        overlays.put(image.id(), overlay);
      }
    }
    return overlays;
  }

  /**
   * Once nothing is missing: notes that the dataset still has its images, and takes out those that
   * it has removed. Returns what these were.
   */
  List<CubeImage> conclude(Cube cube, CubeImages held) {
    for (ListedImage image : images) {
      held.put(
          CubeImages.Band.of(image.id()),
          Objects.requireNonNull(held.get(image.id())).with(part(image)));
    }
    List<CubeImage> removed = new ArrayList<>();
    for (Cube.Group group : cube.groups()) {
      for (Cube.Stack stack : group.bands()) {
        if (source.selection().keepsBand(stack.label().band(), stack.label().channel())) {
          CubeImages.Band band = CubeImages.Band.of(group, stack);
          List<CubeImage> gone =
              held.of(band).values().stream().filter(image -> wasRemoved(band, image)).toList();
          gone.forEach(image -> held.of(band).remove(image.timeMicros()));
          removed.addAll(gone);
        }
      }
    }
    return removed;
  }

  private boolean wasRemoved(CubeImages.Band band, CubeImage image) {
    CubeImage.Part gone = former.get(band.at(image));
    return gone != null
        && hasLeftDataset(band, image)
        && image.parts().stream().anyMatch(part -> part.became(gone));
  }

  private static void drop(
      CubeImages held, CubeImages.Band band, CubeImage image, Predicate<CubeImage.Part> gone) {
    List<CubeImage.Part> rest = image.parts().stream().filter(gone.negate()).toList();
    held.of(band)
        .compute(image.timeMicros(), (time, old) -> rest.isEmpty() ? null : image.withParts(rest));
  }

  // Only within the selected months and times is that known.
  private boolean hasLeftDataset(CubeImages.Band band, CubeImage image) {
    return !inDataset.contains(band.at(image))
        && origins.containsKey(TileLabel.monthOf(image.time()))
        && source.times().contains(image.time());
  }

  /** The nearest time that another band has given the same scan, or else the image's own. */
  private static long slotFor(
      long time, NavigableSet<Long> slots, NavigableMap<Long, CubeImage> scans) {
    Set<Long> taken =
        scans
            .subMap(time - 2 * SAME_SCAN_MICROS, true, time + 2 * SAME_SCAN_MICROS, true)
            .values()
            .stream()
            .map(CubeImage::slotMicros)
            .collect(Collectors.toSet());
    long slot =
        slots.subSet(time - SAME_SCAN_MICROS, true, time + SAME_SCAN_MICROS, true).stream()
            .filter(each -> !taken.contains(each))
            .min(Comparator.comparingLong(each -> Math.abs(each - time)))
            .orElse(time);
    while (taken.contains(slot)) {
      slot += 1000;
    }
    return slot;
  }
}
