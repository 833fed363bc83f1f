package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The chunks that an image should have, looked at on an executor.
 *
 * @param slices of the band and then of its layers
 * @param recorded null if release 1.1.0 wrote the image
 */
record ImageFiles(ImageId id, List<ZarrArray.Slice> slices, CubeImage.@Nullable Chunks recorded)
    implements Serializable {
  private static final int TASKS_PER_CORE = 4;

  /**
   * What was found.
   *
   * @param sound the chunks that are there, in every raster
   * @param faults the causes, by their places
   * @param spoilt the files that are damaged, or whose chunk is in another raster
   */
  record Found(
      ImageId id,
      CubeImage.Chunks sound,
      int files,
      Map<String, String> faults,
      List<ZarrArray.Chunk> spoilt)
      implements Serializable {}

  /**
   * Looks at those of a state's images that are {@code wanted}. With {@code deep} it reads them.
   */
  static List<Found> survey(
      Engine engine, Path root, CubeState state, Predicate<CubeImage> wanted, boolean deep) {
    List<ImageFiles> images = new ArrayList<>();
    for (Cube.Group group : state.cube().groups()) {
      Map<Long, Integer> places = state.images().places(group);
      for (Cube.Stack stack : group.bands()) {
        CubeImages.Band band = CubeImages.Band.of(group, stack);
        List<ZarrArray> arrays = group.arrays(stack);
        state.images().of(band).values().stream()
            .filter(wanted)
            .forEach(
                image ->
                    images.add(
                        new ImageFiles(
                            band.at(image),
                            CubeChange.slices(arrays, places, image),
                            image.chunks())));
      }
    }
    if (images.isEmpty()) {
      return List.of();
    }
    Storage storage = engine.storage();
    String store = root.toString();
    Workers workers = engine.workers().reading(root);
    return workers
        .partition(images, Math.min(images.size(), TASKS_PER_CORE * workers.parallelism()))
        .mapPartitions(
            own -> {
              Map<String, Boolean> readable = new HashMap<>();
              List<Found> found = new ArrayList<>();
              while (own.hasNext()) {
                found.add(own.next().look(storage, store, deep, readable));
              }
              return found.iterator();
            })
        .collect();
  }

  /** {@code readable} remembers the files that other images share. */
  private Found look(Storage storage, String store, boolean deep, Map<String, Boolean> readable)
      throws IOException {
    boolean shared = slices.get(0).array().isDeep();
    List<ZarrArray.Chunk> sound = new ArrayList<>();
    List<ZarrArray.Chunk> spoilt = new ArrayList<>();
    Map<String, String> faults = new TreeMap<>();
    long soundBytes = 0;
    for (ZarrArray.Chunk position : slices.get(0).chunks()) {
      if (recorded != null && !position.isIn(recorded.pattern())) {
        continue;
      }
      List<ZarrArray.Chunk> present = new ArrayList<>();
      Map<String, String> own = new TreeMap<>();
      long bytes = 0;
      for (ZarrArray.Slice slice : slices) {
        ZarrArray.Chunk chunk = position.in(slice);
        Optional<FileStatus> file = storage.status(new Path(store + "/" + chunk.place()));
        if (file.isEmpty()) {
          own.put(chunk.place(), "is missing");
          continue;
        }
        present.add(chunk);
        bytes += shared ? 0 : file.get().getLen();
        if (deep && !readable.containsKey(chunk.place())) {
          readable.put(chunk.place(), isReadable(chunk, storage, store));
        }
        if (file.get().getLen() == 0 || !readable.getOrDefault(chunk.place(), true)) {
          own.put(chunk.place(), file.get().getLen() == 0 ? "is empty" : "is damaged");
        }
      }
      if (own.isEmpty()) {
        sound.add(position);
        soundBytes += bytes;
      } else if (recorded != null || !present.isEmpty()) {
        faults.putAll(own);
        // A shared file stays as it is until an export, or the loss of its other images would be
        // hidden.
        spoilt.addAll(shared ? List.of() : present);
      }
    }
    CubeImage.Chunks left = new CubeImage.Chunks(ZarrArray.pattern(sound), soundBytes);
    String all = slices.get(0).array().folder() + "/" + slices.get(0).slot() + ".*";
    if (faults.isEmpty() && recorded == null && sound.isEmpty()) {
      faults.put(all, "are missing");
    } else if (faults.isEmpty() && recorded != null && !left.equals(recorded)) {
      if (!deep) {
        return look(storage, store, true, readable);
      }
      faults.put(all, "have " + soundBytes + " bytes, and should have " + recorded.bytes());
    }
    boolean counts = slices.get(0).slot() % slices.get(0).array().shape().times() == 0;
    return new Found(
        id, left, counts ? sound.size() * slices.size() + spoilt.size() : 0, faults, spoilt);
  }

  private static boolean isReadable(ZarrArray.Chunk chunk, Storage storage, String store)
      throws IOException {
    try {
      byte[] unused = chunk.read(storage, store);
      return true;
    } catch (JobException e) {
      return false;
    }
  }
}
