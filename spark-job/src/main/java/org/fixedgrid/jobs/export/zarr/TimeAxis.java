package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.CfCoordinates;

/** The chunks of a group's time and its bounds. A change rewrites only those that it reaches. */
final class TimeAxis {
  private static final int CHUNK = ZarrMetadata.COORDINATE_CHUNK;
  private static final int MICROS_PER_MILLI = 1000;

  private TimeAxis() {}

  /**
   * A chunk of the times and one of their bounds, from the images of all the {@link
   * Cube.Group#monthsOf} it.
   */
  static Map<String, byte[]> chunks(Path root, Cube.Group group, CubeImages images, int chunk) {
    return chunks(
        root,
        group,
        chunk,
        slotsByChunk(group, images).getOrDefault(chunk, Map.of()),
        images.slots(group.series()),
        new byte[0]);
  }

  /** By their places. The times of months that are not among the images stay as they are stored. */
  static Map<String, byte[]> changedChunks(
      Storage storage, Path root, Cube.Group group, CubeImages images) throws IOException {
    NavigableMap<Long, Long> ends = images.slots(group.series());
    Map<String, byte[]> changed = new TreeMap<>();
    for (Map.Entry<Integer, Map<Integer, Long>> chunk : slotsByChunk(group, images).entrySet()) {
      String boundsPlace = boundsPlace(group, chunk.getKey());
      Path file = new Path(root + "/" + boundsPlace);
      byte[] stored = storage.exists(file) ? storage.read(file) : new byte[0];
      Map<String, byte[]> both =
          chunks(root, group, chunk.getKey(), chunk.getValue(), ends, stored);
      if (!Arrays.equals(stored, both.get(boundsPlace))
          || !storage.exists(new Path(root + "/" + startsPlace(group, chunk.getKey())))) {
        changed.putAll(both);
      }
    }
    return changed;
  }

  private static String boundsPlace(Cube.Group group, int chunk) {
    return group.path() + CfCoordinates.BOUNDS + "/" + chunk + ".0";
  }

  private static String startsPlace(Cube.Group group, int chunk) {
    return group.path() + CfCoordinates.TIME + "/" + chunk;
  }

  /** The images' times, by their chunk and their place in it. */
  private static SortedMap<Integer, Map<Integer, Long>> slotsByChunk(
      Cube.Group group, CubeImages images) {
    SortedMap<Integer, Map<Integer, Long>> slotsByChunk = new TreeMap<>();
    images
        .places(group)
        .forEach(
            (slot, place) ->
                slotsByChunk
                    .computeIfAbsent(place / CHUNK, unused -> new HashMap<>())
                    .put(place % CHUNK, slot));
    return slotsByChunk;
  }

  private static Map<String, byte[]> chunks(
      Path root,
      Cube.Group group,
      int chunk,
      Map<Integer, Long> slots,
      Map<Long, Long> ends,
      byte[] stored) {
    ByteBuffer bounds = ByteBuffer.allocate(2 * CHUNK * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer starts = ByteBuffer.allocate(CHUNK * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer old = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
    int length = group.length() - chunk * CHUNK;
    for (int i = 0; i < CHUNK; i++) {
      Long slot = slots.get(i);
      int at = 2 * i * Long.BYTES;
      if (slot != null) {
        bounds
            .putLong(slot / MICROS_PER_MILLI)
            .putLong(ends.getOrDefault(slot, slot) / MICROS_PER_MILLI);
      } else if (i >= length) {
        bounds.putLong(ZarrMetadata.NO_TIME).putLong(ZarrMetadata.NO_TIME);
      } else if (stored.length == bounds.capacity()) {
        bounds.putLong(old.getLong(at)).putLong(old.getLong(at + Long.BYTES));
      } else {
        throw new JobException(
            "Cannot read "
                + root
                + "/"
                + boundsPlace(group, chunk)
                + ": it is lost or damaged; run check --repair");
      }
      starts.putLong(bounds.getLong(at));
    }
    return Map.of(
        boundsPlace(group, chunk), bounds.array(), startsPlace(group, chunk), starts.array());
  }
}
