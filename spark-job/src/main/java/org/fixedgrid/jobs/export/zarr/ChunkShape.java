package org.fixedgrid.jobs.export.zarr;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.text.Words;

/** How many times, lines and columns a chunk has. */
public record ChunkShape(int times, int lines, int cols) implements Serializable {
  /** A task holds several chunks of each raster at once. */
  private static final long MAX_VALUES = 1 << 23;

  /** A chunk is a file, and a request to an object store: smaller ones cost more than they save. */
  private static final int USUAL_SIDE = 512;

  private static final Pattern AXIS = Pattern.compile("(time|y|lat|x|lon)=([1-9]\\d{0,6})");

  /** From the text of --chunks. An axis that it does not name has one time, or 512 pixels. */
  public static ChunkShape parse(String text) {
    Map<String, Integer> sizes = new HashMap<>();
    for (String part : text.replace(" ", "").split(",", -1)) {
      Matcher axis = AXIS.matcher(part);
      if (!axis.matches()
          || sizes.put(
                  axis.group(1).replace("lat", "y").replace("lon", "x"),
                  Integer.valueOf(axis.group(2)))
              != null) {
        throw new UsageException(
            "--chunks takes each axis once, as in time=24,y=64,x=64, and not '" + text + "'");
      }
    }
    ChunkShape shape =
        new ChunkShape(
            sizes.getOrDefault("time", 1),
            sizes.getOrDefault("y", USUAL_SIDE),
            sizes.getOrDefault("x", USUAL_SIDE));
    if ((double) shape.times * shape.lines * shape.cols > MAX_VALUES) {
      throw new UsageException(
          "--chunks "
              + shape
              + " has over "
              + Words.count(MAX_VALUES, "value")
              + " in a chunk; make an axis shorter");
    }
    return shape;
  }

  /** A square of whole tiles of one time, so that a later time needs no old chunk changed. */
  static ChunkShape usual(String gridName) {
    Grid grid = Grid.parse(gridName);
    int side =
        (Math.min(USUAL_SIDE, grid.cols()) + grid.tileSize() - 1)
            / grid.tileSize()
            * grid.tileSize();
    return new ChunkShape(1, side, side);
  }

  @Override
  public String toString() {
    return "time=" + times + ",y=" + lines + ",x=" + cols;
  }
}
