package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.io.Serializable;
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
 * @param chunks null if release 1.1.0 wrote them
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
record CubeImage(
    long slotMicros, long timeMicros, long endMicros, List<Part> parts, @Nullable Chunks chunks) {
  /**
   * The files of an image.
   *
   * @param pattern those that were written, as in {@link ZarrArray#pattern}
   * @param bytes of them all, with those of the further rasters
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  record Chunks(String pattern, long bytes) implements Serializable {
    static final Chunks NONE = new Chunks("", 0);
  }

  /**
   * What one dataset gave.
   *
   * @param dataset its id; empty if it had no manifests
   * @param box its --bbox; null if release 1.1.0 wrote the image, and then so is the digest its own
   * @param digest {@link #LOST} if a repair has found pixels missing
   * @param revision of the dataset's month when it last had these pixels
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  record Part(String dataset, @Nullable String box, long digest, int tiles, long revision) {
    static final long LOST = 0;

    boolean isFromSameDataset(Part other) {
      return !dataset.isEmpty() && dataset.equals(other.dataset);
    }

    /** Whether a newer part stands in this one's place, and not beside it. */
    boolean givesWayTo(Part newer) {
      return box == null
          || isFromSameDataset(newer)
          || (box.equals(newer.box) && (dataset.isEmpty() || digest == newer.digest));
    }

    /**
     * Whether a commit changed or took out this very part, and not that of a copy or another
     * dataset.
     *
     * @param former the scan as the dataset remembers it, with the revision that its month has now
     */
    boolean became(Part former) {
      return dataset.isEmpty()
          ? box == null || box.equals(former.box)
          : isFromSameDataset(former) && former.revision > revision && former.tiles >= tiles;
    }
  }

  Instant time() {
    return Instant.EPOCH.plus(timeMicros, ChronoUnit.MICROS);
  }

  /** The month whose page has it. */
  YearMonth month() {
    return TileLabel.monthOf(Instant.EPOCH.plus(slotMicros, ChronoUnit.MICROS));
  }

  boolean isLost() {
    return parts.stream().anyMatch(part -> part.digest == Part.LOST);
  }

  /** Such that each of its datasets writes it again. */
  CubeImage lost() {
    return withParts(
        parts.stream()
            .map(part -> new Part(part.dataset, part.box, Part.LOST, part.tiles, part.revision))
            .toList());
  }

  CubeImage with(Part part) {
    return withParts(
        Stream.concat(parts.stream().filter(old -> !old.givesWayTo(part)), Stream.of(part))
            .toList());
  }

  CubeImage withParts(List<Part> others) {
    return new CubeImage(slotMicros, timeMicros, endMicros, others, chunks);
  }

  CubeImage with(Chunks others) {
    return new CubeImage(slotMicros, timeMicros, endMicros, parts, others);
  }
}
