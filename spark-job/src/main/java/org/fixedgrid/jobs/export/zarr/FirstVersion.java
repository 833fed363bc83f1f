package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.hash.Murmur3_x86_32;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.BandLabel;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.read.ReadPlan;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.tasks.Rdds;
import org.fixedgrid.text.Json;
import scala.Tuple2;

/** Cubes of version 1, from release 1.1.0, whose {@link Cube#FILE} lists every image. */
final class FirstVersion {
  private static final int HASH_SEED = 42;

  private record Stored(List<Group> groups) {}

  private record Group(ImageSeries series, List<Stack> bands) {}

  private record Stack(BandLabel label, List<Held> scans) {}

  private record Held(long slotMicros, long timeMicros, long endMicros, long digest) {
    CubeImage image() {
      return new CubeImage(
          slotMicros,
          timeMicros,
          endMicros,
          List.of(new CubeImage.Part("", null, digest, 0, 0)),
          null);
    }
  }

  private FirstVersion() {}

  /** A cube with all its images, as the present version would list them. */
  static CubeState read(Storage storage, Path root, Cube layout) throws IOException {
    CubeImages images = new CubeImages();
    for (Group group : Cube.parse(storage, root, Stored.class).groups) {
      for (Stack stack : group.bands) {
        CubeImages.Band band =
            new CubeImages.Band(group.series, stack.label.band(), stack.label.units());
        for (Held scan : stack.scans) {
          images.months().add(scan.image().month());
          images.put(band, scan.image());
        }
      }
    }
    return CubeState.counted(
        layout.with(layout.groups().stream().map(group -> group.with(new TreeMap<>())).toList()),
        images);
  }

  /** Adds the pages and the root of the present version to a transaction. No chunk changes. */
  static Cube migrate(Storage storage, Path root, Cube layout, Transaction transaction)
      throws IOException {
    CubeState state = read(storage, root, layout);
    for (Map.Entry<YearMonth, CubeImages.Page> page : state.images().pages().entrySet()) {
      transaction.put(CubeImages.place(page.getKey()), Json.gzipped(page.getValue()));
    }
    transaction.put(Cube.FILE, Json.bytes(state.cube()));
    return state.cube();
  }

  /**
   * The images that release 1.1.0 wrote from the very rows that the dataset has now. It knew an
   * image by the names of its files, so this reads the labels of their rows.
   */
  static Set<ImageId> unchanged(ExportSource source, List<ListedImage> images, CubeImages held)
      throws IOException {
    Map<ImageId, Long> rest = new HashMap<>();
    for (ListedImage image : images) {
      CubeImage old = held.get(image.id());
      if (old != null && old.parts().get(0).box() == null) {
        rest.put(image.id(), old.parts().get(0).digest());
      }
    }
    if (rest.isEmpty()) {
      return Set.of();
    }
    Rdds.collect(
            Rdds.reduceByKey(
                new TileHistories<Layout>(source.dataset())
                    .add(
                        source.dataset().info().layout(),
                        rest.keySet().stream()
                            .map(id -> TileLabel.monthOf(id.time()))
                            .distinct()
                            .toList(),
                        scan -> rest.containsKey(ImageId.of(scan.series(), scan.time())),
                        ReadPlan.TileFilter.ALL)
                    .visit(FirstVersion::hashes)
                    .mapToPair(pair -> pair),
                Long::sum))
        .forEach(sum -> rest.computeIfPresent(sum._1(), (id, digest) -> digest - sum._2()));
    rest.values().removeIf(difference -> difference != 0);
    return rest.keySet();
  }

  /** Spark SQL's hash of the file's name, tile_y and tile_x, summed over the rows of each tile. */
  private static Iterator<Tuple2<ImageId, Long>> hashes(Layout layout, TileHistory history) {
    return history.rows().stream()
        .map(
            row -> {
              byte[] name = row.fileName().getBytes(StandardCharsets.UTF_8);
              int hash =
                  Murmur3_x86_32.hashUnsafeBytes(
                      name, Platform.BYTE_ARRAY_OFFSET, name.length, HASH_SEED);
              hash =
                  Murmur3_x86_32.hashInt(
                      history.tileX(), Murmur3_x86_32.hashInt(history.tileY(), hash));
              long rows = layout == Layout.TILES ? 1 : row.stats().validCount();
              return new Tuple2<>(ImageId.of(row.series(), row.time()), rows * hash);
            })
        .iterator();
  }
}
