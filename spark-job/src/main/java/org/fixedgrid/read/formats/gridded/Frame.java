package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.NumberType;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.scene.ReadOptions;

/**
 * A variable, and which of its dimensions are the rows and the columns.
 *
 * @param file as seen from the variable's group
 */
public record Frame(NcFile file, NcVariable variable, ImageAxis rows, ImageAxis cols) {
  /** Empty unless it has numbers on two dimensions besides time, and is no map of positions. */
  public static Optional<Frame> of(NcFile file, NcVariable variable) {
    int rank = variable.shape().length;
    if (rank < 2
        || variable.type() == NumberType.OTHER
        || variable
            .attributes()
            .findText("units")
            .orElse("")
            .matches("degrees?_?(north|east|N|E)")) {
      return Optional.empty();
    }
    if (variable.dimensions().stream().allMatch(String::isEmpty)) {
      Frame straight = unnamed(file, variable, rank - 2, rank - 1);
      Frame turned = unnamed(file, variable, rank - 1, rank - 2);
      return Optional.of(turned.isLabelled() && !straight.isLabelled() ? turned : straight);
    }
    List<ImageAxis> axes = new ArrayList<>();
    for (int position = 0; position < rank; position++) {
      axes.add(ImageAxis.of(file, variable, position));
    }
    axes.removeIf(axis -> TimeCoordinate.isTimeAxis(file, axis));
    if (axes.size() < 2) {
      return Optional.empty();
    }
    Optional<ImageAxis> x = take(axes, "x");
    Optional<ImageAxis> y = take(axes, "y");
    // Where nothing tells, CF's order holds: y, then x.
    ImageAxis cols = x.orElseGet(() -> takeLast(axes));
    return Optional.of(new Frame(file, variable, y.orElseGet(() -> takeLast(axes)), cols));
  }

  private static Frame unnamed(NcFile file, NcVariable variable, int rows, int cols) {
    return new Frame(
        file,
        variable,
        ImageAxis.unnamed(file, variable, rows, "y"),
        ImageAxis.unnamed(file, variable, cols, "x"));
  }

  private static Optional<ImageAxis> take(List<ImageAxis> axes, String direction) {
    Optional<ImageAxis> found =
        axes.stream()
            .filter(axis -> axis.direction().equals(direction))
            .max(
                Comparator.comparing(ImageAxis::isOwnDirection).thenComparing(ImageAxis::position));
    found.ifPresent(axes::remove);
    return found;
  }

  private static ImageAxis takeLast(List<ImageAxis> axes) {
    ImageAxis last =
        Collections.max(
            axes,
            Comparator.comparing(
                    (ImageAxis axis) -> axis.size() > 1 || axis.coordinate().isPresent())
                .thenComparing(ImageAxis::position));
    axes.remove(last);
    return last;
  }

  /** Whether the file says of both dimensions which way they run. */
  public boolean isLabelled() {
    return rows.direction().equals("y") && cols.direction().equals("x");
  }

  /** With rows and columns exchanged. */
  public Frame turned() {
    return new Frame(file, variable, /* rows= */ cols, /* cols= */ rows);
  }

  /** With the rows along whichever dimension comes first. */
  public Frame asStored() {
    return rows.position() < cols.position() ? this : turned();
  }

  /** The geostationary grid mapping that the variable names. */
  public Optional<NcVariable> mapping() {
    return GridMapping.namedBy(file, variable);
  }

  /** Places the image by its coordinates, in the projection of a grid mapping. */
  public Placement place(NcVariable mapping, List<FixedGrid> known, ReadOptions options)
      throws IOException {
    return new GridMapping(mapping)
        .place(coordinate(cols, "x"), coordinate(rows, "y"), known, options);
  }

  private NcVariable coordinate(ImageAxis axis, String direction) {
    axis.requireDirection(direction);
    return axis.coordinate().orElseThrow(() -> lacksCoordinates(direction));
  }

  public BadInputException lacksCoordinates(String axis) {
    return new BadInputException(
        "The file has no "
            + axis
            + " coordinates for "
            + variable.name()
            + ", so its pixels cannot be placed");
  }

  /** The positions of the other dimensions along which the variable has several images. */
  public List<Integer> stackedAlong() {
    int[] shape = variable.shape();
    return IntStream.range(0, shape.length)
        .filter(i -> i != rows.position() && i != cols.position() && shape[i] != 1)
        .boxed()
        .toList();
  }

  /** For a producer whose calibration is not repeated for each image of a stack. */
  public Frame requireSingle() {
    if (!stackedAlong().isEmpty()) {
      throw new BadInputException(
          "The variable "
              + variable.path()
              + " is a stack of images, but the file can calibrate only one; keep each scan in a file of its own");
    }
    return this;
  }

  /** Frames with equal keys have the same placement. */
  List<Object> placementKey() {
    Stream<Object> axes =
        Stream.of(rows, cols)
            .map(
                axis -> List.of(axis.name(), axis.size(), axis.coordinate().map(NcVariable::path)));
    return Stream.concat(Stream.of(mapping().map(NcVariable::path)), axes).toList();
  }
}
