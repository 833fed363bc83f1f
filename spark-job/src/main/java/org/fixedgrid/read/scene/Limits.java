package org.fixedgrid.read.scene;

import java.time.Instant;
import org.fixedgrid.error.BadInputException;

/** What no real file exceeds. A header that claims more is refused before anything is allocated. */
public final class Limits {
  /** Lines or columns of one image. The largest real grid, at 250 m, has 43,968. */
  public static final int MAX_SIDE = 65_536;

  public static final int MAX_SEGMENTS = 255;

  /** One header, chunk or other block that must be held in memory whole. */
  public static final int MAX_BLOCK_BYTES = 256 << 20;

  private static final Instant EARLIEST = Instant.parse("1970-01-01T00:00:00Z");
  private static final Instant LATEST = Instant.parse("2100-01-01T00:00:00Z");

  private Limits() {}

  public static void checkImage(long lines, long cols) {
    if (lines < 1 || cols < 1 || lines > MAX_SIDE || cols > MAX_SIDE) {
      throw new BadInputException(
          "The header claims an image of "
              + lines
              + " x "
              + cols
              + " pixels; a side must be from 1 to "
              + MAX_SIDE);
    }
  }

  /** Returns the size, once it is known to be fit to allocate. */
  public static int checkBlock(String what, long bytes) {
    if (bytes < 0 || bytes > MAX_BLOCK_BYTES) {
      throw new BadInputException(
          "The file claims " + what + " of " + bytes + " bytes; the limit is " + MAX_BLOCK_BYTES);
    }
    return (int) bytes;
  }

  public static void checkTime(Instant time) {
    if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
      throw new BadInputException(
          "The header gives the time " + time + "; a scan must lie between 1970 and 2100");
    }
  }
}
