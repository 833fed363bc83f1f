package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.BandLabel;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a store holds. It is committed with the chunks, and Zarr's metadata follow from it.
 *
 * @param options the dataset's command and those of its settings that decide the values
 * @param months a digest of the files and the selection from which each month was last written
 */
record Cube(
    int version,
    DatasetKind command,
    List<RasterLayer> layers,
    Map<String, String> options,
    Map<String, String> months,
    List<Group> groups) {
  static final String FILE = "_cube.json";
  private static final int VERSION = 1;

  /** They change where pixels lie or how they are stored, which a cube can take. */
  private static final Set<String> FREE_SETTINGS = Set.of("to", "bbox", "precision", "encoding");

  /**
   * The bands of one series.
   *
   * @param path empty for the root, else a name and a slash
   */
  record Group(String path, ImageSeries series, Window window, List<Stack> bands) {
    /** The time axis. */
    long[] slotsMicros() {
      return scans().mapToLong(Held::slotMicros).sorted().distinct().toArray();
    }

    Stream<Held> scans() {
      return bands.stream().flatMap(band -> band.scans.stream());
    }

    Optional<Stack> band(BandLabel label) {
      return bands.stream()
          .filter(
              each ->
                  each.label.band().equals(label.band())
                      && each.label.units().equals(label.units()))
          .findFirst();
    }

    /** The array of a band's raster: 0 is the band, and its layers follow. */
    ZarrArray array(Stack band, int raster) {
      return ZarrArray.of(
          path + band.names.get(raster), series.grid(), window, band.packings.get(raster));
    }
  }

  /**
   * One band through time.
   *
   * @param names of the arrays of the band and its layers
   * @param packings of the same; null is float32
   */
  record Stack(
      BandLabel label, List<String> names, List<@Nullable Packing> packings, List<Held> scans) {}

  /**
   * An image in the cube. Times count from 1970.
   *
   * @param slotMicros its time on the axis, which the bands of one scan share
   * @param digest as in {@link SurveyedImage}
   */
  record Held(long slotMicros, long timeMicros, long endMicros, long digest) {}

  private static Cube empty(DatasetInfo info) {
    Map<String, String> options = new TreeMap<>(info.settings());
    options.keySet().removeAll(FREE_SETTINGS);
    return new Cube(VERSION, info.kind(), info.layers(), options, Map.of(), List.of());
  }

  /** The cube in a store, or an empty one. One made in another way than the dataset is refused. */
  static Cube read(Storage storage, Path root, DatasetInfo info) throws IOException {
    Path file = new Path(root, FILE);
    Cube wanted = empty(info);
    if (!storage.exists(file)) {
      return wanted;
    }
    Cube found;
    try {
      found = Json.read(storage.readText(file), Cube.class);
    } catch (JsonProcessingException e) {
      throw new JobException("Cannot read " + file + ": it is damaged; export to another --out", e);
    }
    if (found.version != VERSION) {
      throw new JobException(
          root
              + " is a cube of version "
              + found.version
              + ", and this release extends version "
              + VERSION);
    }
    if (found.command != wanted.command || !found.layers.equals(wanted.layers)) {
      throw new JobException(
          root
              + " holds another kind of dataset, from "
              + found.command
              + "; choose another --out");
    }
    wanted.info().requireSameAs(found.info(), root);
    return found;
  }

  /** Of all that the cube holds. */
  DatasetInfo info() {
    return new DatasetInfo(command, Layout.TILES, Partitioning.ROW, layers, options);
  }

  Optional<Group> group(ImageSeries series) {
    return groups.stream().filter(group -> group.series.equals(series)).findFirst();
  }

  Cube with(List<Group> newGroups) {
    return new Cube(version, command, layers, options, months, newGroups);
  }

  Cube withMonths(Map<String, String> written) {
    Map<String, String> all = new TreeMap<>(months);
    all.putAll(written);
    return new Cube(version, command, layers, options, all, groups);
  }
}
