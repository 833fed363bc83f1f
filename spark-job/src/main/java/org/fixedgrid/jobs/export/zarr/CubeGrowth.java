package org.fixedgrid.jobs.export.zarr;

import static org.fixedgrid.store.schema.Column.micros;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.image.BandLabel;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.CfVariable;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileLabel;
import org.jspecify.annotations.Nullable;

/** What a cube becomes when it takes a dataset's images. It never loses a scan. */
final class CubeGrowth {
  /** The bands of one scan may start this far apart. No sector is scanned as often. */
  private static final long SAME_SCAN_MICROS = 5_000_000;

  /** A scan that was harmonised again may start this much later. */
  private static final long RESTATED_MICROS = 1_000_000;

  private final List<SurveyedImage> images;
  private final Set<ImageId> inDataset;
  private final @Nullable Instant until;

  /** From all the selected images of some months, in order of time. */
  CubeGrowth(List<SurveyedImage> images, @Nullable Instant until) {
    this.images = images;
    this.until = until;
    inDataset = images.stream().map(SurveyedImage::id).collect(Collectors.toSet());
  }

  /** Those that a cube lacks, or holds in another version. */
  List<SurveyedImage> missingFrom(Cube cube) {
    Map<ImageId, Long> digests = new HashMap<>();
    for (Cube.Group group : cube.groups()) {
      for (Cube.Stack band : group.bands()) {
        band.scans().forEach(scan -> digests.put(id(group, band, scan), scan.digest()));
      }
    }
    return images.stream()
        .filter(image -> !Objects.equals(digests.get(image.id()), image.digest()))
        .toList();
  }

  static ImageId id(Cube.Group group, Cube.Stack band, Cube.Held scan) {
    Instant time = Instant.EPOCH.plus(scan.timeMicros(), ChronoUnit.MICROS);
    return new ImageId(group.series(), band.label().band(), band.label().units(), time);
  }

  /** With the groups, extents, arrays and types that some images need, but not yet the images. */
  static Cube makeRoom(Cube cube, List<SurveyedImage> coming) {
    Map<ImageSeries, Cube.Group> groups = new LinkedHashMap<>();
    cube.groups().forEach(group -> groups.put(group.series(), group));
    for (SurveyedImage image : coming) {
      ImageSeries series = image.id().series();
      Cube.Group group =
          groups.getOrDefault(series, new Cube.Group("", series, Window.EMPTY, List.of()));
      List<Cube.Stack> bands = new ArrayList<>(group.bands());
      Cube.Stack old = group.band(image.label()).orElse(null);
      if (old == null) {
        bands.add(
            new Cube.Stack(
                image.label(),
                names(group, image.label(), cube.layers()),
                image.packings(),
                List.of()));
      } else {
        List<@Nullable Packing> packings = SurveyedImage.shared(old.packings(), image.packings());
        bands.set(
            bands.indexOf(old), new Cube.Stack(old.label(), old.names(), packings, old.scans()));
      }
      groups.put(
          series,
          new Cube.Group(group.path(), series, group.window().union(image.window()), bands));
    }
    return cube.with(named(List.copyOf(groups.values())));
  }

  // Arrays are folders, and a file system may ignore case.
  private static List<String> names(Cube.Group group, BandLabel label, List<RasterLayer> layers) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(CfCoordinates.NAMES);
    group.bands().forEach(band -> taken.addAll(band.names()));
    // The store's own folders start with an underscore.
    String name = CfVariable.freeName(label.band().replaceFirst("^(?![A-Za-z0-9])", "band"), taken);
    return Stream.concat(
            Stream.of(name),
            layers.stream().map(layer -> CfVariable.freeName(name + "_" + layer, taken)))
        .toList();
  }

  /** One series lies at the root. Of several, each gets a name, and keeps it. */
  private static List<Cube.Group> named(List<Cube.Group> groups) {
    if (groups.size() == 1) {
      return groups;
    }
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    groups.forEach(group -> taken.add(group.path()));
    List<Cube.Group> named = new ArrayList<>();
    for (Cube.Group group : groups) {
      String path = group.path();
      if (path.isEmpty()) {
        String name = name(group.series(), groups.stream().map(Cube.Group::series).toList());
        path = name + "/";
        for (int copy = 2; !taken.add(path); copy++) {
          path = name + "_" + copy + "/";
        }
      }
      named.add(new Cube.Group(path, group.series(), group.window(), group.bands()));
    }
    return named;
  }

  /** The platform, and what else tells a series from the platform's others. */
  private static String name(ImageSeries series, List<ImageSeries> all) {
    StringBuilder name = new StringBuilder(ImageSeries.safe(series.platform()));
    for (Function<ImageSeries, String> part :
        List.<Function<ImageSeries, String>>of(
            ImageSeries::instrument, ImageSeries::sector, ImageSeries::grid)) {
      if (all.stream()
          .anyMatch(
              other ->
                  other.platform().equals(series.platform())
                      && !part.apply(other).equals(part.apply(series)))) {
        name.append('_').append(ImageSeries.safe(part.apply(series)));
      }
    }
    return name.toString();
  }

  /** With some more images, for which there is room. */
  Cube add(Cube cube, List<SurveyedImage> batch) {
    List<Cube.Group> groups = new ArrayList<>();
    for (Cube.Group group : cube.groups()) {
      Map<BandLabel, NavigableMap<Long, Cube.Held>> scans = new HashMap<>();
      for (Cube.Stack band : group.bands()) {
        NavigableMap<Long, Cube.Held> byTime = new TreeMap<>();
        band.scans().forEach(scan -> byTime.put(scan.timeMicros(), scan));
        scans.put(band.label(), byTime);
      }
      NavigableSet<Long> slots = new TreeSet<>();
      group.scans().forEach(scan -> slots.add(scan.slotMicros()));
      for (SurveyedImage image : batch) {
        if (image.id().series().equals(group.series())) {
          Cube.Stack band = group.band(image.label()).orElseThrow();
          add(image, group, band, Objects.requireNonNull(scans.get(band.label())), slots, cube);
        }
      }
      List<Cube.Stack> bands = new ArrayList<>();
      for (Cube.Stack band : group.bands()) {
        List<Cube.Held> held =
            List.copyOf(Objects.requireNonNull(scans.get(band.label())).values());
        bands.add(new Cube.Stack(band.label(), band.names(), band.packings(), held));
      }
      groups.add(new Cube.Group(group.path(), group.series(), group.window(), bands));
    }
    return cube.with(groups);
  }

  private void add(
      SurveyedImage image,
      Cube.Group group,
      Cube.Stack band,
      NavigableMap<Long, Cube.Held> scans,
      NavigableSet<Long> slots,
      Cube cube) {
    long time = micros(image.id().time());
    long end = micros(image.end());
    Cube.Held old = scans.get(time);
    if (old == null && cube.command() == DatasetKind.SCANS) {
      // A scan that has gained its first segments starts earlier than it did.
      scans
          .subMap(time - RESTATED_MICROS, true, Math.max(end, time + RESTATED_MICROS), true)
          .values()
          .removeIf(scan -> hasLeftDataset(id(group, band, scan), image.id().time()));
    }
    long slot = old == null ? slotFor(time, slots, scans) : old.slotMicros();
    slots.add(slot);
    scans.put(time, new Cube.Held(slot, time, end, image.digest()));
  }

  // Only within the month and the times that were surveyed is that known.
  private boolean hasLeftDataset(ImageId id, Instant surveyed) {
    return !inDataset.contains(id)
        && TileLabel.monthOf(id.time()).equals(TileLabel.monthOf(surveyed))
        && (until == null || id.time().isBefore(until));
  }

  /** The nearest time that another band has given the same scan, or else the image's own. */
  private static long slotFor(
      long time, NavigableSet<Long> slots, NavigableMap<Long, Cube.Held> scans) {
    Set<Long> taken =
        scans
            .subMap(time - 2 * SAME_SCAN_MICROS, true, time + 2 * SAME_SCAN_MICROS, true)
            .values()
            .stream()
            .map(Cube.Held::slotMicros)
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
