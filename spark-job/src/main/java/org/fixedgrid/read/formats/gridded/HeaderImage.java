package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.formats.netcdf.Coordinate;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.ReadOptions;

/**
 * The whole image as a header describes it, for producers that write no grid mapping. A header is
 * copied unchanged into a crop, so it places pixels only together with their coordinates, or when
 * nothing suggests that they were cut or turned.
 *
 * @param x of the columns, and {@code y} of the rows, in the order that the producer stores them
 */
public record HeaderImage(
    Definition sweep, Viewpoint viewpoint, ScanAxis x, ScanAxis y, List<FixedGrid> known) {
  // float32 coordinates, and their rounding by the tools.
  private static final double ROUNDING_PIXELS = 0.01;
  // Under half a pixel, so that coordinates of the pixels' edges do not pass for a crop.
  private static final double OVERHANG_PIXELS = 0.4;

  /** Turns a coordinate into numbers of the whole image's pixels, from 0. */
  public interface Numbering {
    /** For a producer who writes no coordinates. Anyone's show the direction, but not the start. */
    Numbering NONE = (coordinate, direction) -> Optional.empty();

    /** For coordinates that are those numbers. */
    Numbering FROM_ZERO = (coordinate, direction) -> Optional.of(coordinate);

    Optional<Coordinate> pixels(Coordinate coordinate, String direction);
  }

  /** Whether someone gave the image a grid mapping and coordinates, which outrank the header. */
  public static boolean isMapped(Frame frame) {
    return frame.mapping().isPresent()
        && frame.cols().coordinate().filter(each -> each.attributes().has("units")).isPresent();
  }

  public Placement place(Frame frame, Numbering numbering, ReadOptions options) throws IOException {
    if (isMapped(frame)) {
      return frame.place(frame.mapping().orElseThrow(), known, options);
    }
    ScanAxis cols = cut(x, frame, frame.cols(), numbering, "x");
    ScanAxis rows = cut(y, frame, frame.rows(), numbering, "y");
    return Placement.fit(sweep, viewpoint, cols, rows, known).under(options);
  }

  /** Whether a frame's sizes, or else its pixel numbers, can be those of this image. */
  public boolean fits(Frame frame) throws IOException {
    return fits(x, frame.cols()) && fits(y, frame.rows());
  }

  private static boolean fits(ScanAxis whole, ImageAxis axis) throws IOException {
    return axis.size() == whole.count()
        || read(axis).filter(each -> within(whole, each)).isPresent();
  }

  private static ScanAxis cut(
      ScanAxis whole, Frame frame, ImageAxis axis, Numbering numbering, String direction)
      throws IOException {
    Optional<Coordinate> coordinate = read(axis);
    Optional<Coordinate> pixels = coordinate.flatMap(each -> numbering.pixels(each, direction));
    String what = direction.equals("x") ? " columns" : " lines";
    if (pixels.isPresent() && within(whole, pixels.get())) {
      double first = unrounded(pixels.get().first());
      double last = unrounded(pixels.get().last());
      return whole.cut(
          first, axis.size() == 1 ? 1 : (last - first) / (axis.size() - 1), axis.size());
    }
    if (axis.size() != whole.count()) {
      throw new BadInputException(
          "The header contradicts itself: it describes "
              + whole.count()
              + what
              + ", but "
              + frame.variable().path()
              + " has "
              + axis.size()
              + (pixels.isPresent()
                  ? ", whose coordinates lie outside them"
                  : ", and no coordinates say which"));
    }
    double step = pixels.or(() -> coordinate).map(Coordinate::step).orElse(Double.NaN);
    if (Math.abs(Math.abs(step) - 1) < ROUNDING_PIXELS) {
      return step > 0 ? whole : whole.cut(whole.count() - 1, -1, whole.count());
    }
    if (coordinate.isPresent()
        ? ToolMarks.isRewritten(frame.file())
        : ToolMarks.isReordered(frame.file())) {
      throw new BadInputException(
          "A tool may have turned "
              + frame.variable().path()
              + ", and no pixel numbers say which way its"
              + what
              + " run; use the producer's own file");
    }
    return whole;
  }

  private static double unrounded(double pixel) {
    double half = Math.rint(2 * pixel) / 2;
    return Math.abs(pixel - half) < ROUNDING_PIXELS ? half : pixel;
  }

  private static boolean within(ScanAxis whole, Coordinate pixels) {
    return Math.min(pixels.first(), pixels.last()) > -OVERHANG_PIXELS
        && Math.max(pixels.first(), pixels.last()) < whole.count() - 1 + OVERHANG_PIXELS
        && (pixels.count() == 1 || Math.abs(pixels.step()) > ROUNDING_PIXELS);
  }

  /** Empty also for a coordinate that was declared but never filled. */
  private static Optional<Coordinate> read(ImageAxis axis) throws IOException {
    if (axis.coordinate().isEmpty()) {
      return Optional.empty();
    }
    NcVariable variable = axis.coordinate().get();
    boolean unset =
        axis.size() > 1 && Arrays.stream(variable.numbers()).distinct().limit(2).count() < 2;
    return unset ? Optional.empty() : Optional.of(Coordinate.read(variable));
  }
}
