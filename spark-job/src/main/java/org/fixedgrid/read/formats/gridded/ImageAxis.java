package org.fixedgrid.read.formats.gridded;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.NumberType;

/**
 * One dimension of a variable, as a candidate for its rows or columns.
 *
 * @param position among the variable's dimensions
 * @param name empty in plain HDF5
 * @param direction "x", "y", or empty if nothing tells
 */
public record ImageAxis(
    int position, String name, int size, Optional<NcVariable> coordinate, String direction) {
  private static final Pattern STANDARD_NAME = Pattern.compile("projection_([xy])_.*");
  private static final Pattern NAME = Pattern.compile("(?i)(?:n|dim_(?:image_)?)?([xy])");

  static ImageAxis of(NcFile file, NcVariable variable, int position) {
    String name = variable.dimensions().get(position);
    Optional<NcVariable> named =
        name.isEmpty() ? Optional.empty() : file.find(name).filter(ImageAxis::isList);
    Optional<NcVariable> coordinate =
        named
            .filter(each -> !directionOf(each).isEmpty())
            .or(() -> along(file, name).filter(each -> !directionOf(each).isEmpty()).findFirst())
            .or(() -> named);
    String direction =
        coordinate
            .map(ImageAxis::directionOf)
            .filter(each -> !each.isEmpty())
            .orElse(letter(NAME, name));
    return new ImageAxis(position, name, variable.shape()[position], coordinate, direction);
  }

  /** For plain HDF5, where only its size ties a coordinate to a dimension. */
  static ImageAxis unnamed(NcFile file, NcVariable variable, int position, String direction) {
    int size = variable.shape()[position];
    Optional<NcVariable> coordinate =
        file.variables().stream()
            .filter(each -> isList(each) && directionOf(each).equals(direction))
            .min(Comparator.comparing(each -> each.shape()[0] != size));
    boolean fits = coordinate.filter(each -> each.shape()[0] == size).isPresent();
    return new ImageAxis(position, "", size, coordinate, fits ? direction : "");
  }

  /** The lists that run along a dimension. */
  static Stream<NcVariable> along(NcFile file, String dimension) {
    return file.variables().stream()
        .filter(each -> !dimension.isEmpty() && isList(each))
        .filter(each -> each.dimensions().contains(dimension));
  }

  // netCDF-4 keeps a dimension that has no coordinates as an empty variable.
  private static boolean isList(NcVariable variable) {
    return variable.shape().length == 1
        && variable.type() != NumberType.OTHER
        && !variable.attributes().findText("NAME").orElse("").contains("not a netCDF variable");
  }

  private static String directionOf(NcVariable coordinate) {
    return hints(coordinate).findFirst().orElse("");
  }

  private static Stream<String> hints(NcVariable coordinate) {
    Attributes attributes = coordinate.attributes();
    return Stream.of(
            letter(STANDARD_NAME, attributes.findText("standard_name").orElse("")),
            letter(NAME, attributes.findText("axis").orElse("")),
            letter(NAME, coordinate.name()))
        .filter(each -> !each.isEmpty());
  }

  private static String letter(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    return match.matches() ? match.group(1).toLowerCase(Locale.ROOT) : "";
  }

  /** Whether the direction is the dimension's own, not that of some list along it. */
  boolean isOwnDirection() {
    return coordinate.map(each -> each.name().equals(name)).orElse(true)
        || letter(NAME, name).equals(direction);
  }

  /** Refuses an axis that is called the other one. CDO sets {@code axis} by position alone. */
  public void requireDirection(String expected) {
    boolean disputed =
        coordinate.stream().flatMap(each -> hints(each).limit(2)).distinct().count() > 1
            && coordinate.filter(each -> each.attributes().has("axis")).isPresent();
    if (disputed || !(direction.isEmpty() || direction.equals(expected))) {
      throw new BadInputException(
          "The header contradicts itself: names and attributes do not agree whether the dimension "
              + name
              + " is x or y");
    }
  }
}
