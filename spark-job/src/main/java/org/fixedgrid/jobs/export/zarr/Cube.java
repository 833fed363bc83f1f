package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.BandLabel;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.Publication;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;
import org.jspecify.annotations.Nullable;

/**
 * The layout of a store, from which Zarr's metadata follow. Its images are in {@link CubeImages},
 * month by month, so that this stays small.
 *
 * @param fixedgridVersion of the release that last wrote to it; null from release 1.1.0
 * @param options the dataset's command and those of its settings that decide the values
 * @param publication null from release 1.1.0
 * @param coverage the start and the end of each group's times, by its path
 */
record Cube(
    int version,
    @Nullable String fixedgridVersion,
    DatasetKind command,
    List<RasterLayer> layers,
    Map<String, String> options,
    List<Group> groups,
    @Nullable Publication publication,
    @Nullable Map<String, List<String>> coverage) {
  static final String FILE = "_cube.json";

  /** Holds a page or two for each month. */
  static final String PAGES = "_cube";

  static final int VERSION = 2;

  /** They change where pixels lie or how they are stored, which a cube can take. */
  private static final Set<String> FREE_SETTINGS =
      Set.of("to", DatasetInfo.BOX, "precision", "encoding");

  /**
   * The bands of one series.
   *
   * @param path empty for the root, else a name and a slash
   * @param times how many the time axis has in each month that has any, by YYYY-MM
   * @param chunks null for the usual ones
   */
  record Group(
      String path,
      ImageSeries series,
      Window window,
      List<Stack> bands,
      SortedMap<String, Integer> times,
      @Nullable ChunkShape chunks) {
    static Group empty(ImageSeries series, @Nullable ChunkShape chunks) {
      return new Group("", series, Window.EMPTY, List.of(), new TreeMap<>(), chunks);
    }

    ChunkShape shape() {
      return chunks == null ? ChunkShape.usual(series.grid()) : chunks;
    }

    /** The months that have times in one of the equal parts of the time axis. */
    List<YearMonth> monthsOf(int part, int length) {
      List<YearMonth> months = new ArrayList<>();
      int start = 0;
      for (Map.Entry<String, Integer> month : times.entrySet()) {
        if (start < (part + 1) * length && start + month.getValue() > part * length) {
          months.add(YearMonth.parse(month.getKey()));
        }
        start += month.getValue();
      }
      return months;
    }

    int length() {
      return times.values().stream().mapToInt(count -> count).sum();
    }

    /** The place on the time axis at which a month starts. */
    int start(YearMonth month) {
      return times.headMap(month.toString()).values().stream().mapToInt(count -> count).sum();
    }

    Optional<Stack> band(BandLabel label) {
      return bands.stream()
          .filter(
              each ->
                  each.label.band().equals(label.band())
                      && each.label.units().equals(label.units()))
          .findFirst();
    }

    /** Of a band and then of its layers. */
    List<ZarrArray> arrays(Stack band) {
      return IntStream.range(0, band.names.size())
          .mapToObj(
              raster ->
                  new ZarrArray(
                      path + band.names.get(raster),
                      series.grid(),
                      window,
                      shape(),
                      band.packings.get(raster)))
          .toList();
    }

    Group with(SortedMap<String, Integer> otherTimes) {
      return new Group(path, series, window, bands, otherTimes, chunks);
    }
  }

  /**
   * One band through time.
   *
   * @param names of the arrays of the band and its layers
   * @param packings of the same; null is float32
   */
  record Stack(BandLabel label, List<String> names, List<@Nullable Packing> packings) {}

  private void requireOneGroupEach(Path root) {
    if (groups.stream().map(Group::series).distinct().count() < groups.size()) {
      throw new JobException(
          root
              + " has one satellite under two names, which are now one. It can still be read;"
              + " export to a new --out to extend it");
    }
  }

  static Cube empty(DatasetInfo info) {
    Map<String, String> options = new TreeMap<>(info.settings());
    options.keySet().removeAll(FREE_SETTINGS);
    return new Cube(
        VERSION, Release.VERSION, info.kind(), info.layers(), options, List.of(), null, null);
  }

  /** Of either version, which differ only in what is read by other classes. */
  static Cube read(Storage storage, Path root) throws IOException {
    Cube found = parse(storage, root, Cube.class);
    if (found.version > VERSION) {
      throw new JobException(
          root
              + " is a cube of version "
              + found.version
              + ", and this release reads up to "
              + VERSION
              + "; use a newer fixedgrid");
    }
    found.requireOneGroupEach(root);
    return found;
  }

  static <T> T parse(Storage storage, Path root, Class<T> type) throws IOException {
    Path file = new Path(root, FILE);
    try (InputStream in = storage.fileSystem(file).open(file)) {
      return Json.read(in, type);
    } catch (FileNotFoundException | JsonProcessingException e) {
      throw new Damage(file, e);
    }
  }

  /** The loss of a file that lists what the cube holds. */
  static final class Damage extends JobException {
    private static final long serialVersionUID = 1;
    private final String file;

    Damage(Path file, Exception cause) {
      super(
          "Cannot read " + file + ": it is lost or damaged; restore it, or export to another --out",
          cause);
      this.file = file.toString();
    }

    String place(Path root) {
      return file.substring(root.toString().length() + 1);
    }
  }

  /** Refuses a dataset that was made in another way than what the cube holds. */
  void requireTakes(DatasetInfo dataset, Path root) {
    Cube wanted = empty(dataset);
    if (command != wanted.command || !layers.equals(wanted.layers)) {
      throw new JobException(
          root + " holds another kind of dataset, from " + command + "; choose another --out");
    }
    wanted.info().requireSameAs(info(), root);
  }

  /** Of all that the cube holds. */
  DatasetInfo info() {
    return new DatasetInfo(command, Layout.TILES, Partitioning.ROW, layers, options);
  }

  Optional<Group> group(ImageSeries series) {
    return groups.stream().filter(group -> group.series.equals(series)).findFirst();
  }

  /** Those in which any group has a time. */
  SortedSet<YearMonth> months() {
    return groups.stream()
        .flatMap(group -> group.times.keySet().stream())
        .map(YearMonth::parse)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  Cube with(List<Group> newGroups) {
    return new Cube(
        VERSION, Release.VERSION, command, layers, options, newGroups, publication, coverage);
  }

  /** What the cube says of itself so far. */
  Publication published() {
    return Objects.requireNonNullElse(publication, Publication.NONE);
  }

  Cube describedBy(Publication later, Map<String, List<String>> spans) {
    return new Cube(
        VERSION, Release.VERSION, command, layers, options, groups, published().plus(later), spans);
  }

  /** The chunks for new groups: those that the cube has, which a run may not change. */
  @Nullable ChunkShape chunksFor(@Nullable ChunkShape asked, Path root) {
    if (asked != null && groups.stream().anyMatch(group -> !group.shape().equals(asked))) {
      throw new JobException(
          root
              + " has the chunks "
              + groups.get(0).shape()
              + ", and this run asks for "
              + asked
              + "; leave out --chunks, or choose another --out");
    }
    return groups.isEmpty() ? asked : groups.get(0).chunks;
  }
}
