package org.fixedgrid.jobs.export.zarr;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;

/** Which chunks differ between a cube and what it is to become. */
final class CubeChange {
  private final Map<ImageId, ImageChunks> fresh = new HashMap<>();
  private final List<ImageChunks> moves = new ArrayList<>();
  private final List<ZarrArray.Slice> vacated = new ArrayList<>();
  private final List<ZarrArray> relaid = new ArrayList<>();
  private final Map<ImageSeries, Integer> steadyTimes = new HashMap<>();

  /**
   * Both states must have the images of all the {@link #monthsThatMove}.
   *
   * @param overlays of the images that come from the dataset
   */
  CubeChange(CubeState old, CubeState next, Map<ImageId, Overlay> overlays) {
    for (Cube.Group group : next.cube().groups()) {
      Cube.Group before =
          old.cube()
              .group(group.series())
              .orElseGet(() -> Cube.Group.empty(group.series(), group.chunks()));
      Map<Long, Integer> oldPlaces = old.images().places(before);
      Map<Long, Integer> places = next.images().places(group);
      // Arrays that move to a group stay as they are until readers have been sent there.
      boolean inPlace = before.path().equals(group.path());
      steadyTimes.put(group.series(), before.length());
      oldPlaces.forEach(
          (slot, place) -> {
            if (inPlace && !place.equals(places.get(slot))) {
              steadyTimes.merge(group.series(), place, Math::min);
            }
          });
      for (Cube.Stack stack : group.bands()) {
        CubeImages.Band band = CubeImages.Band.of(group, stack);
        List<ZarrArray> arrays = group.arrays(stack);
        List<ZarrArray> oldArrays = before.band(stack.label()).map(before::arrays).orElse(arrays);
        boolean sameLayout = hasSameChunks(oldArrays, arrays);
        if (!sameLayout && inPlace) {
          steadyTimes.put(group.series(), 0);
          relaid.addAll(arrays);
        }
        List<ImageChunks> steady = new ArrayList<>();
        Set<Integer> changedBlocks = new HashSet<>();
        int firstVacated = vacated.size();
        NavigableMap<Long, CubeImage> had = old.images().of(band);
        NavigableMap<Long, CubeImage> has = next.images().of(band);
        for (CubeImage image : has.values()) {
          List<ZarrArray.Slice> to = slices(arrays, places, image);
          CubeImage was = had.get(image.timeMicros());
          List<ZarrArray.Slice> from = was == null ? List.of() : slices(oldArrays, oldPlaces, was);
          Overlay overlay = overlays.get(band.at(image));
          ImageChunks chunks =
              new ImageChunks(
                  band.at(image),
                  Overlay.REPLACE.equals(overlay) ? List.of() : from,
                  was == null ? null : was.chunks(),
                  to,
                  overlay);
          if (overlay != null) {
            fresh.put(chunks.id(), chunks);
          } else if (!sameLayout || from.get(0).slot() != to.get(0).slot()) {
            moves.add(chunks);
          } else {
            steady.add(chunks);
            continue;
          }
          changedBlocks.add(to.get(0).block());
          if (sameLayout && was != null) {
            vacated.addAll(slices(arrays, oldPlaces, was));
          }
        }
        had.values().stream()
            .filter(was -> sameLayout && !has.containsKey(was.timeMicros()))
            .forEach(was -> vacated.addAll(slices(arrays, oldPlaces, was)));
        // A file is written whole, so the images that share it with a changed one are written
        // again.
        vacated
            .subList(firstVacated, vacated.size())
            .forEach(slice -> changedBlocks.add(slice.block()));
        steady.stream()
            .filter(
                image ->
                    arrays.get(0).isDeep() && changedBlocks.contains(image.to().get(0).block()))
            .forEach(moves::add);
      }
    }
  }

  /** The months in which images would move along the time axis, or into another layout. */
  static NavigableSet<YearMonth> monthsThatMove(Cube old, Cube next) {
    NavigableSet<YearMonth> months = new TreeSet<>();
    for (Cube.Group before : old.groups()) {
      Cube.Group group = next.group(before.series()).orElseThrow();
      boolean sameLayout =
          before.bands().stream()
              .allMatch(
                  band ->
                      hasSameChunks(
                          before.arrays(band),
                          group.arrays(group.band(band.label()).orElseThrow())));
      before.times().keySet().stream()
          .map(YearMonth::parse)
          .filter(month -> !sameLayout || before.start(month) != group.start(month))
          .forEach(months::add);
    }
    return months;
  }

  /** The months whose images share files with those of some months. */
  static Set<YearMonth> monthsThatShareFiles(Cube cube, Collection<YearMonth> months) {
    Set<YearMonth> sharing = new TreeSet<>();
    for (Cube.Group group : cube.groups()) {
      int depth = group.shape().times();
      for (YearMonth month : depth > 1 ? months : List.<YearMonth>of()) {
        sharing.addAll(group.monthsOf(group.start(month) / depth, depth));
        sharing.addAll(group.monthsOf(group.start(month.plusMonths(1)) / depth, depth));
      }
    }
    return sharing;
  }

  private static boolean hasSameChunks(List<ZarrArray> old, List<ZarrArray> next) {
    return IntStream.range(0, old.size()).allMatch(i -> next.get(i).hasChunksOf(old.get(i)));
  }

  static List<ZarrArray.Slice> slices(
      List<ZarrArray> arrays, Map<Long, Integer> places, CubeImage image) {
    int place = Objects.requireNonNull(places.get(image.slotMicros()));
    return arrays.stream().map(array -> new ZarrArray.Slice(array, place)).toList();
  }

  /** Of an image that comes from the dataset. */
  ImageChunks fresh(ImageId id) {
    return Objects.requireNonNull(fresh.get(id));
  }

  /** The old images that move along the time axis, or into another layout. */
  List<ImageChunks> moves() {
    return moves;
  }

  /** Places in the new cube whose old chunks must not show through. */
  List<ZarrArray.Slice> vacated() {
    return vacated;
  }

  /** Arrays in which no old chunk holds. */
  List<ZarrArray> relaid() {
    return relaid;
  }

  /** How many times of a series, from its first, read the same all through the change. */
  int steadyTimes(ImageSeries series) {
    return steadyTimes.getOrDefault(series, 0);
  }
}
