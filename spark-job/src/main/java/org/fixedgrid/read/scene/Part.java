package org.fixedgrid.read.scene;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.InputFile;

/**
 * One file's share of one band of one scan: a header, without pixels.
 *
 * @param format the {@link SceneFormat#name} that reads it
 * @param locator the format's own note of where in the file the pixels are
 * @param grid of the whole disk, as the file declares it unless another definition is assumed
 * @param window the pixels of {@code grid} that the file holds
 * @param start of the scan, as far as this file knows; the scene takes the earliest of its parts
 * @param produced when the file was made: of two copies, the newer wins
 */
public record Part(
    String format,
    InputFile file,
    String locator,
    Scan scan,
    Band band,
    FixedGrid grid,
    Window window,
    Segment segment,
    Instant start,
    LineTimes lineTimes,
    Instant produced)
    implements Serializable {

  public Part {
    Limits.checkImage(window.height(), window.width());
    Limits.checkTime(start);
    Limits.checkTime(scan.slot());
    if (!window.intersection(grid.window()).equals(window)) {
      throw new BadInputException(
          "The header contradicts itself: "
              + window.height()
              + " x "
              + window.width()
              + " pixels from line "
              + window.firstLine()
              + ", column "
              + window.firstCol()
              + " do not fit in the grid "
              + grid);
    }
  }

  public String sceneKey() {
    return Scene.key(scan, band);
  }

  /** Whether its file is one of several that its producer numbered. */
  public boolean isSegment() {
    return segment.first() < segment.last();
  }

  /** Equal for the segments that complete each other: one grid, format and way of numbering. */
  public List<Object> series() {
    return List.of(grid, format, segment.first(), segment.last());
  }
}
