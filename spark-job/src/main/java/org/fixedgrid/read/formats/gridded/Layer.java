package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ValueCoding;

/**
 * One image of a variable.
 *
 * @param index along the dimension in which its images are stacked, if there is one
 */
public record Layer(Frame frame, int index) {
  public NcVariable variable() {
    return frame.variable();
  }

  /** North up and west left. */
  public NcImage image(Placement placement) {
    int[] start = new int[variable().shape().length];
    frame.stackedAlong().forEach(position -> start[position] = index);
    return placement.northUp(
        variable().image(frame.rows().position(), frame.cols().position(), start));
  }

  /** A constant's first value for this image, NaN if missing. Stacking repeats constants too. */
  public double valueOf(NcVariable constant) throws IOException {
    int[] at = new int[constant.shape().length];
    for (int position : frame.stackedAlong()) {
      String dimension = variable().dimensions().get(position);
      int own = dimension.isEmpty() ? -1 : constant.dimensions().indexOf(dimension);
      if (own >= 0) {
        at[own] = index;
      }
    }
    return new ValueCoding(constant).value(at);
  }

  /** The image of another variable, such as the flags, that lies over this one. */
  Layer over(NcVariable other) {
    Frame found = Frame.of(frame.file(), other).orElseThrow(() -> mismatch(other));
    boolean turned =
        frame.rows().name().isEmpty()
            ? found.rows().size() != frame.rows().size()
            : !found.rows().name().equals(frame.rows().name());
    Frame aligned = turned ? found.turned() : found;
    if (!aligned.rows().name().equals(frame.rows().name())
        || !aligned.cols().name().equals(frame.cols().name())
        || !stack(aligned).equals(stack(frame))) {
      throw mismatch(other);
    }
    return new Layer(aligned, index);
  }

  private static List<String> stack(Frame frame) {
    return frame.stackedAlong().stream()
        .map(i -> frame.variable().dimensions().get(i) + "=" + frame.variable().shape()[i])
        .toList();
  }

  private BadInputException mismatch(NcVariable other) {
    return new BadInputException(
        "The header contradicts itself: "
            + other.path()
            + " and "
            + variable().path()
            + " differ in their dimensions");
  }
}
