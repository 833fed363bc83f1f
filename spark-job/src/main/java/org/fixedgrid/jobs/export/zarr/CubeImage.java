package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.store.schema.TileLabel;
import org.jspecify.annotations.Nullable;

/**
 * An image in a cube. Times count from 1970.
 *
 * @param slotMicros its time on the axis, which the bands of one scan share
 * @param parts one for each dataset that gave it pixels
 * @param chunks those that were written, as in {@link ZarrArray#pattern}; null if release 1.1.0
 *     wrote them
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
record CubeImage(
    long slotMicros, long timeMicros, long endMicros, List<Part> parts, @Nullable String chunks) {

  /**
   * What one dataset gave.
   *
   * @param dataset its id; empty if it had no manifests
   * @param box its --bbox; null if release 1.1.0 wrote the image, and then so is the digest its own
   * @param revision of the dataset's month when it last had these pixels, and so {@code removals}
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  record Part(
      String dataset, @Nullable String box, long digest, int tiles, long revision, long removals) {
    boolean isFromSameDataset(Part other) {
      return !dataset.isEmpty() && dataset.equals(other.dataset);
    }

    /** Whether a newer part stands in this one's place, and not beside it. */
    boolean givesWayTo(Part newer) {
      return box == null
          || isFromSameDataset(newer)
          || (box.equals(newer.box) && (dataset.isEmpty() || digest == newer.digest));
    }

    /** Whether commits made the newer part of this one, and took no tile away but on purpose. */
    boolean wasChangedTo(Part newer) {
      return isFromSameDataset(newer)
          && newer.revision > revision
          && (newer.tiles >= tiles || newer.removals > removals);
    }
  }

  Instant time() {
    return Instant.EPOCH.plus(timeMicros, ChronoUnit.MICROS);
  }

  /** The month whose page has it. */
  YearMonth month() {
    return TileLabel.monthOf(Instant.EPOCH.plus(slotMicros, ChronoUnit.MICROS));
  }

  CubeImage with(Part part) {
    return withParts(
        Stream.concat(parts.stream().filter(old -> !old.givesWayTo(part)), Stream.of(part))
            .toList());
  }

  CubeImage withParts(List<Part> others) {
    return new CubeImage(slotMicros, timeMicros, endMicros, others, chunks);
  }

  CubeImage withChunks(String pattern) {
    return new CubeImage(slotMicros, timeMicros, endMicros, parts, pattern);
  }
}
