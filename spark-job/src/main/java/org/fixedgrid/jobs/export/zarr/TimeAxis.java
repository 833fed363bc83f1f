package org.fixedgrid.jobs.export.zarr;

import java.io.EOFException;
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
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.CfCoordinates;

/** The chunks of a group's time and its bounds. A change rewrites only those that it reaches. */
final class TimeAxis {
  private static final int CHUNK = ZarrMetadata.COORDINATE_CHUNK;
  private static final int MICROS_PER_MILLI = 1000;

  private TimeAxis() {}

  /** By their places. The times of months that are not among the images stay as they are stored. */
  static Map<String, byte[]> changedChunks(
      Storage storage, Path root, Cube.Group group, CubeImages images) throws IOException {
    NavigableMap<Long, Long> ends = images.slots(group.series());
    SortedMap<Integer, Map<Integer, Long>> slotsByChunk = new TreeMap<>();
    images
        .places(group)
        .forEach(
            (slot, place) ->
                slotsByChunk
                    .computeIfAbsent(place / CHUNK, unused -> new HashMap<>())
                    .put(place % CHUNK, slot));
    Map<String, byte[]> changed = new TreeMap<>();
    for (Map.Entry<Integer, Map<Integer, Long>> chunk : slotsByChunk.entrySet()) {
      String boundsPlace = group.path() + CfCoordinates.BOUNDS + "/" + chunk.getKey() + ".0";
      Path file = new Path(root + "/" + boundsPlace);
      byte[] stored = storage.exists(file) ? storage.read(file) : new byte[0];
      ByteBuffer bounds =
          ByteBuffer.allocate(2 * CHUNK * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      ByteBuffer starts = ByteBuffer.allocate(CHUNK * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
      ByteBuffer old = ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN);
      int length = group.length() - chunk.getKey() * CHUNK;
      for (int i = 0; i < CHUNK; i++) {
        Long slot = chunk.getValue().get(i);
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
          throw Cube.damaged(file, new EOFException());
        }
        starts.putLong(bounds.getLong(at));
      }
      String startsPlace = group.path() + CfCoordinates.TIME + "/" + chunk.getKey();
      if (!Arrays.equals(stored, bounds.array())
          || !storage.exists(new Path(root + "/" + startsPlace))) {
        changed.put(boundsPlace, bounds.array());
        changed.put(startsPlace, starts.array());
      }
    }
    return changed;
  }
}
