package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/** The images that a cube has in some of its months. Each month's are stored in a page. */
final class CubeImages {
  private final SortedSet<YearMonth> months = new TreeSet<>();
  private final Map<Band, NavigableMap<Long, CubeImage>> bands = new LinkedHashMap<>();

  /** What the images of one stack share. */
  record Band(ImageSeries series, String band, String units) {
    static Band of(ImageId id) {
      return new Band(id.series(), id.band(), id.units());
    }

    static Band of(Cube.Group group, Cube.Stack stack) {
      return new Band(group.series(), stack.label().band(), stack.label().units());
    }

    ImageId at(CubeImage image) {
      return new ImageId(series, band, units, image.time());
    }
  }

  record Page(List<Listing> bands) {}

  /** One band's images in a page, in order of time. */
  record Listing(Band band, List<CubeImage> images) {}

  static String place(YearMonth month) {
    return Cube.PAGES + "/" + month + ".json.gz";
  }

  static CubeImages read(Storage storage, Path root, Cube cube, Collection<YearMonth> months)
      throws IOException {
    CubeImages found = new CubeImages();
    found.months.addAll(months);
    for (YearMonth month : cube.months()) {
      if (found.months.contains(month)) {
        Path file = new Path(root, place(month));
        try {
          for (Listing listing : Json.readGzipped(storage.read(file), Page.class).bands) {
            listing.images.forEach(image -> found.put(listing.band, image));
          }
        } catch (FileNotFoundException | EOFException | ZipException | JsonProcessingException e) {
          throw new Cube.Damage(file, e);
        }
      }
    }
    if (!cube.groups().stream().allMatch(group -> found.counted(group).equals(group))) {
      throw new JobException(
          "The pages in "
              + new Path(root, Cube.PAGES)
              + " do not agree with "
              + Cube.FILE
              + "; restore the cube from one copy, or export to another --out");
    }
    return found;
  }

  /** Those of some of its months. */
  CubeImages only(Collection<YearMonth> some) {
    CubeImages part = new CubeImages();
    part.months.addAll(some);
    for (YearMonth month : some) {
      // An image may start seconds outside the month of its slot.
      bands.forEach(
          (band, images) ->
              images
                  .subMap(
                      Column.micros(TimeSpan.of(month.minusMonths(1)).from()),
                      Column.micros(TimeSpan.of(month.plusMonths(1)).until()))
                  .values()
                  .stream()
                  .filter(image -> image.month().equals(month))
                  .forEach(image -> part.put(band, image)));
    }
    return part;
  }

  /** Adds the images of other months. */
  CubeImages addAll(CubeImages other) {
    months.addAll(other.months);
    other.bands.forEach((band, images) -> of(band).putAll(images));
    return this;
  }

  SortedSet<YearMonth> months() {
    return months;
  }

  Stream<CubeImage> all() {
    return bands.values().stream().flatMap(images -> images.values().stream());
  }

  /** By their times. Changes to it change this. */
  NavigableMap<Long, CubeImage> of(Band band) {
    return bands.computeIfAbsent(band, unused -> new TreeMap<>());
  }

  @Nullable CubeImage get(ImageId id) {
    return of(Band.of(id)).get(Column.micros(id.time()));
  }

  void put(Band band, CubeImage image) {
    of(band).put(image.timeMicros(), image);
  }

  /** A series' times on the axis, each with the latest end of its images. */
  NavigableMap<Long, Long> slots(ImageSeries series) {
    NavigableMap<Long, Long> ends = new TreeMap<>();
    bands.forEach(
        (band, images) -> {
          if (band.series.equals(series)) {
            images
                .values()
                .forEach(
                    image ->
                        ends.merge(
                            image.slotMicros(),
                            Math.max(image.slotMicros(), image.endMicros()),
                            Math::max));
          }
        });
    return ends;
  }

  /** A group with the number of times that these months now have. */
  Cube.Group counted(Cube.Group group) {
    SortedMap<String, Integer> times = new TreeMap<>(group.times());
    NavigableMap<Long, Long> slots = slots(group.series());
    for (YearMonth month : months) {
      int count = within(slots, month).size();
      times.compute(month.toString(), (unused, before) -> count == 0 ? null : count);
    }
    return group.with(times);
  }

  /** The place of each of these times on the axis of a group that has been {@link #counted}. */
  Map<Long, Integer> places(Cube.Group group) {
    Map<Long, Integer> places = new HashMap<>();
    NavigableMap<Long, Long> slots = slots(group.series());
    for (YearMonth month : months) {
      int place = group.start(month);
      for (long slot : within(slots, month).keySet()) {
        places.put(slot, place++);
      }
    }
    return places;
  }

  private static <T> SortedMap<Long, T> within(NavigableMap<Long, T> byMicros, YearMonth month) {
    TimeSpan span = TimeSpan.of(month);
    return byMicros.subMap(Column.micros(span.from()), Column.micros(span.until()));
  }

  /** Of each of its months. */
  Map<YearMonth, Page> pages() {
    Map<YearMonth, Page> pages = new TreeMap<>();
    months.forEach(month -> pages.put(month, new Page(new ArrayList<>())));
    bands.forEach(
        (band, images) ->
            images.values().stream()
                .collect(Collectors.groupingBy(CubeImage::month))
                .forEach(
                    (month, own) ->
                        Objects.requireNonNull(pages.get(month))
                            .bands
                            .add(new Listing(band, own))));
    return pages;
  }
}
