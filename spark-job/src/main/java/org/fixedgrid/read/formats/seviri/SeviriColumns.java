package org.fixedgrid.read.formats.seviri;

import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;

/**
 * Which columns of the disk a SEVIRI line holds. HRV sends half of each line, in a lower and an
 * upper window that move with the Sun and can meet inside a segment.
 */
public final class SeviriColumns {
  private static final int LOWER_WINDOW = 309;
  private static final int UPPER_WINDOW = 325;
  public static final int EPILOGUE_BYTES = UPPER_WINDOW + 16;

  /** Inclusive, and counted from 1 at the south-east. */
  record Bounds(int south, int north, int east, int west) {
    int width() {
      return west - east + 1;
    }
  }

  private final int size;
  private final List<Bounds> windows;
  private final int eastmost;
  private final int westmost;

  private SeviriColumns(int size, int storedCols, List<Bounds> windows) {
    for (Bounds each : windows) {
      if (each.east < 1 || each.west > size || (long) each.west - each.east + 1 != storedCols) {
        throw RecordFields.contradiction(
            storedCols
                + " pixels a line do not fill the columns "
                + each.east
                + " to "
                + each.west);
      }
    }
    this.size = size;
    this.windows = windows;
    eastmost = windows.stream().mapToInt(Bounds::east).min().orElseThrow();
    westmost = windows.stream().mapToInt(Bounds::west).max().orElseThrow();
  }

  public static SeviriColumns ofWholeLines(int size, int storedCols) {
    return new SeviriColumns(size, storedCols, List.of(new Bounds(1, size, 1, size)));
  }

  /** Pixels that a stored line has beyond these are padding. */
  static SeviriColumns ofRegion(int size, int east, int cols) {
    return new SeviriColumns(size, cols, List.of(new Bounds(1, size, east, east + cols - 1)));
  }

  public static SeviriColumns ofHrv(RecordFields epilogue, int size, int storedCols) {
    List<Bounds> windows = new ArrayList<>();
    for (int at : new int[] {LOWER_WINDOW, UPPER_WINDOW}) {
      Bounds bounds =
          new Bounds(
              epilogue.i32(at), epilogue.i32(at + 4), epilogue.i32(at + 8), epilogue.i32(at + 12));
      // A rapid scan has one window, and zeros for the other.
      if (bounds.north > 0) {
        windows.add(bounds);
      }
    }
    if (windows.isEmpty()) {
      throw new BadInputException("The epilogue does not say where the HRV windows lie");
    }
    return new SeviriColumns(size, storedCols, windows);
  }

  /** Some lines of the north-up grid, as wide as both windows together. */
  public Window window(int firstLine, int height) {
    return new Window(firstLine, size - westmost, height, westmost - eastmost + 1);
  }

  /** A stored line turned round and put in its place, with count 0 where nothing was sent. */
  public short[] westFirst(int lineFromSouth, short[] eastFirst) {
    short[] row = new short[westmost - eastmost + 1];
    for (Bounds each : windows) {
      if (lineFromSouth >= each.south && lineFromSouth <= each.north) {
        int eastEnd = westmost - each.east;
        for (int col = 0; col < each.width(); col++) {
          row[eastEnd - col] = eastFirst[col];
        }
        break;
      }
    }
    return row;
  }
}
