package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.Publication;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;

/**
 * A store that this run alone may change. Readers know nothing of commits, so each change goes in
 * an order that leaves them right values at every moment:
 *
 * <ol>
 *   <li>Only if old chunks must move: the metadata end the cube before the first that does.
 *   <li>One commit moves in the chunks, the coordinates, the {@link Cube} and its pages. New times
 *       lie past the end that readers know.
 *   <li>The metadata are brought up to the {@link Cube}; by the next run, if this one dies.
 * </ol>
 */
final class ZarrStore implements Closeable {
  private record Shape(List<Long> shape) {}

  private final OutputFolder output;
  private final Storage storage;
  private final Path root;
  private Cube cube;

  private ZarrStore(OutputFolder output, Cube cube) {
    this.output = output;
    this.cube = cube;
    storage = output.storage();
    root = output.root();
  }

  static ZarrStore lock(Storage storage, Path root, DatasetInfo info) throws IOException {
    if (!OutputFolder.isMidCommit(storage, root)
        || storage.exists(new Path(root, DatasetInfo.FILE))) {
      requireCubeOrNothing(storage, root);
    }
    OutputFolder output = OutputFolder.lock(storage, root);
    try {
      requireCubeOrNothing(storage, root);
      Cube cube =
          storage.exists(new Path(root, Cube.FILE)) ? Cube.read(storage, root) : Cube.empty(info);
      cube.requireTakes(info, root);
      if (cube.version() < Cube.VERSION) {
        Transaction migration = output.begin();
        cube = FirstVersion.migrate(storage, root, cube, migration);
        requireNotExtended(storage, root, cube);
        migration.commit();
      }
      requireNotExtended(storage, root, cube);
      ZarrStore store = new ZarrStore(output, cube);
      store.show();
      return store;
    } catch (IOException | RuntimeException e) {
      try (OutputFolder unlocked = output) {
        throw e;
      }
    }
  }

  private static void requireCubeOrNothing(Storage storage, Path root) throws IOException {
    if (storage.exists(new Path(root, Cube.FILE))) {
      return;
    }
    for (FileStatus entry : storage.list(root)) {
      String name = entry.getPath().getName();
      if (!OutputFolder.isBookkeeping(name) && (!name.startsWith(".") || name.startsWith(".z"))) {
        throw new JobException(
            root
                + " holds "
                + Words.printable(name)
                + ", and is not a cube that fixedgrid wrote; choose another --out");
      }
    }
  }

  // The times that another program has appended would be overwritten.
  private static void requireNotExtended(Storage storage, Path root, Cube cube) throws IOException {
    for (Cube.Group group : cube.groups()) {
      Path time = new Path(root + "/" + group.path() + CfCoordinates.TIME + "/.zarray");
      if (storage.exists(time) && length(storage.readText(time)) > group.length()) {
        throw new JobException(
            root
                + " has been extended by another program, so fixedgrid cannot add to it; choose"
                + " another --out");
      }
    }
  }

  // Metadata that cannot be read are written again.
  private static long length(String zarray) throws IOException {
    try {
      return Json.read(zarray, Shape.class).shape.get(0);
    } catch (JsonProcessingException e) {
      return 0;
    }
  }

  Cube cube() {
    return cube;
  }

  /** The cube with the images of some months. */
  CubeState state(Collection<YearMonth> months) throws IOException {
    return new CubeState(cube, CubeImages.read(storage, root, cube, months));
  }

  Transaction begin() {
    return output.begin();
  }

  /** Ends a transaction that holds the chunks of a change. */
  void commit(Transaction transaction, CubeState old, CubeState state, CubeChange change)
      throws IOException {
    Cube next = state.cube();
    Map<YearMonth, CubeImages.Page> oldPages = old.images().pages();
    for (Map.Entry<YearMonth, CubeImages.Page> page : state.images().pages().entrySet()) {
      if (!page.getValue().equals(oldPages.get(page.getKey()))) {
        transaction.put(CubeImages.place(page.getKey()), Json.gzipped(page.getValue()));
      }
    }
    for (Cube.Group group : next.groups()) {
      for (Map.Entry<String, byte[]> chunk :
          TimeAxis.changedChunks(storage, root, group, state.images()).entrySet()) {
        transaction.put(chunk.getKey(), chunk.getValue());
      }
    }
    ZarrMetadata before = new ZarrMetadata(cube);
    ZarrMetadata after = new ZarrMetadata(next);
    for (Map.Entry<String, byte[]> chunk : after.coordinates().entrySet()) {
      if (!Arrays.equals(chunk.getValue(), before.coordinates().get(chunk.getKey()))) {
        transaction.put(chunk.getKey(), chunk.getValue());
      }
    }
    transaction.put(Cube.FILE, Json.bytes(next));
    publish(new ZarrMetadata(cube, change::steadyTimes));
    transaction.commit();
    cube = next;
    show();
  }

  /** Brings the attributes up to date, once the images are. */
  void describe(Publication publication) throws IOException {
    Map<String, List<String>> coverage = new TreeMap<>();
    for (Cube.Group group : cube.groups()) {
      if (group.length() > 0) {
        NavigableMap<Long, Long> ends =
            state(
                    Stream.of(group.times().firstKey(), group.times().lastKey())
                        .map(YearMonth::parse)
                        .toList())
                .images()
                .slots(group.series());
        coverage.put(
            group.path(),
            Stream.of(ends.firstKey(), Collections.max(ends.values()))
                .map(micros -> Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString())
                .toList());
      }
    }
    Cube next = cube.describedBy(publication, coverage);
    if (!cube.groups().isEmpty() && !next.equals(cube)) {
      Transaction transaction = output.begin();
      transaction.put(Cube.FILE, Json.bytes(next));
      transaction.commit();
      cube = next;
      show();
    }
  }

  /**
   * Lets readers see the whole cube, and then drops the root's arrays if they have moved to a
   * group.
   */
  private void show() throws IOException {
    publish(new ZarrMetadata(cube));
    List<String> moved = new ArrayList<>();
    for (FileStatus entry : cube.groups().size() > 1 ? storage.list(root) : List.<FileStatus>of()) {
      String folder = entry.getPath().getName() + "/";
      if (entry.isDirectory() && storage.exists(path(folder + ".zarray")) && isOwnArray(folder)) {
        storage.list(path(folder)).forEach(file -> moved.add(folder + file.getPath().getName()));
      }
    }
    if (!moved.isEmpty()) {
      Transaction transaction = output.begin();
      moved.forEach(transaction::remove);
      transaction.commit();
    }
  }

  // The first group is the one that was at the root.
  private boolean isOwnArray(String folder) throws IOException {
    return storage.exists(path(cube.groups().get(0).path() + folder + ".zarray"));
  }

  /** Commits the files that differ from the store's. */
  private void publish(ZarrMetadata metadata) throws IOException {
    if (cube.groups().isEmpty()) {
      return;
    }
    Map<String, byte[]> stale = new TreeMap<>();
    for (Map.Entry<String, byte[]> file : metadata.files().entrySet()) {
      Path path = path(file.getKey());
      String wanted = new String(file.getValue(), StandardCharsets.US_ASCII);
      if (!storage.exists(path) || !storage.readText(path).equals(wanted)) {
        stale.put(file.getKey(), file.getValue());
      }
    }
    if (!stale.isEmpty()) {
      Transaction transaction = output.begin();
      for (Map.Entry<String, byte[]> file : stale.entrySet()) {
        transaction.put(file.getKey(), file.getValue());
      }
      transaction.commit();
    }
  }

  private Path path(String place) {
    return new Path(root + "/" + place);
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}
