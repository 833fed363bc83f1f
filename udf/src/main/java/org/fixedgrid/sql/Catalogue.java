package org.fixedgrid.sql;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.FloatType;
import static org.apache.spark.sql.types.DataTypes.IntegerType;
import static org.fixedgrid.sql.Parameter.COL;
import static org.fixedgrid.sql.Parameter.FIXED_GRID;
import static org.fixedgrid.sql.Parameter.GRID;
import static org.fixedgrid.sql.Parameter.LAT;
import static org.fixedgrid.sql.Parameter.LINE;
import static org.fixedgrid.sql.Parameter.LON;
import static org.fixedgrid.sql.Parameter.RASTER;
import static org.fixedgrid.sql.Parameter.TIME;
import static org.fixedgrid.sql.Parameter.X;
import static org.fixedgrid.sql.Parameter.Y;
import static org.fixedgrid.sql.Parameter.definition;
import static org.fixedgrid.sql.Parameter.grid;
import static org.fixedgrid.sql.Parameter.number;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Every SQL function. Registration, the help text and docs/reference/sql.md all come from this
 * list.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists, types and constructors never change.
enum Catalogue {
  FG_LONLAT(
      Navigation.ToLonLat::new,
      List.of(GRID, LINE, COL),
      struct(DoubleType, "lon", "lat"),
      "The ground under a pixel.",
      "'fy4a-4km', 500, 2000"),
  FG_PIXEL(
      Navigation.ToPixel::new,
      List.of(GRID, LON, LAT),
      struct(DoubleType, "line", "col"),
      "The fractional line and column of a ground point.",
      "'himawari-2km', 139.69, 35.69"),
  FG_TILE(
      Navigation.ToTile::new,
      List.of(GRID, LON, LAT),
      struct(IntegerType, "tile_y", "tile_x"),
      "The tile that holds a ground point.",
      "'latlon-0.05', 139.69, 35.69"),
  FG_ANGLES(
      Navigation.GroundAngles::new,
      List.of(FIXED_GRID, LON, LAT),
      struct(DoubleType, "x", "y"),
      "The scan angles of a ground point.",
      "'goes-east-2km', -84.690932, 33.846162"),
  FG_PIXEL_ANGLES(
      Navigation.PixelAngles::new,
      List.of(FIXED_GRID, LINE, COL),
      struct(DoubleType, "x", "y"),
      "The scan angles of a pixel that looks at the Earth.",
      "'goes-east-2km', 1009, 2282"),
  FG_ANGLES_LONLAT(
      Navigation.AnglesToLonLat::new,
      List.of(FIXED_GRID, X, Y),
      struct(DoubleType, "lon", "lat"),
      "The ground that two scan angles look at.",
      "'goes-east-2km', -0.024052, 0.095340"),
  FG_CONVERT_PIXEL(
      Navigation.ConvertPixel::new,
      List.of(grid("from_grid"), grid("to_grid"), LINE, COL),
      struct(DoubleType, "line", "col"),
      "The pixel of another grid that shows the same ground.",
      "'fy4a-2km', 'fy4a-2km,definition=goes', 1000, 4500"),
  FG_CONVERT_ANGLES(
      Navigation.ConvertAngles::new,
      List.of(definition("from_definition"), definition("to_definition"), X, Y),
      struct(DoubleType, "x", "y"),
      "The same line of sight under another definition, 'cgms' or 'goes'.",
      "'cgms', 'goes', 0.1, 0.1"),
  FG_MIRROR_RAY(
      Viewing.MirrorRay::new,
      List.of(number("alpha"), number("beta")),
      struct(DoubleType, "east", "south", "nadir"),
      "The unit line of sight after two mirrors; alpha looks north and beta west.",
      "0.05, -0.02"),
  FG_MIRROR_ANGLES(
      Viewing.MirrorAngles::new,
      List.of(FIXED_GRID, LON, LAT),
      struct(DoubleType, "alpha", "beta"),
      "The turns of the two mirrors that look at a ground point.",
      "'fy4a-2km', 116.4, 39.9"),
  FG_VIEW_ANGLES(
      Viewing.ViewAngles::new,
      List.of(FIXED_GRID, LON, LAT),
      struct(DoubleType, "zenith", "azimuth"),
      "Where the satellite stands in the sky of a ground point, in degrees.",
      "'fy4a-2km', 116.4, 39.9"),
  FG_SUN_ANGLES(
      Viewing.SunAngles::new,
      List.of(TIME, LON, LAT),
      struct(DoubleType, "zenith", "azimuth"),
      "Where the Sun stands in the sky of a ground point, in degrees.",
      "TIMESTAMP '2024-06-21 04:00:00Z', 116.4, 39.9"),
  FG_PARALLAX(
      Viewing.Parallax::new,
      List.of(FIXED_GRID, LON, LAT, number("height_m")),
      struct(DoubleType, "lon", "lat"),
      "The ground beneath a cloud top that the image shows at lon, lat.",
      "'fy4a-2km', 116.4, 39.9, 12000"),
  FG_VALUES(
      Tiles.Values::new,
      List.of(RASTER),
      DataTypes.createArrayType(FloatType, true),
      "All values of a tile, row by row; a missing one is NULL.",
      "raster"),
  FG_VALUE_AT(
      Tiles.ValueAt::new,
      List.of(RASTER, LON, LAT),
      FloatType,
      "The value of the pixel that holds a ground point; NULL outside the tile.",
      "raster, 116.4, 39.9"),
  FG_PIXELS(
      Tiles.Pixels::new,
      List.of(RASTER),
      DataTypes.createArrayType(
          struct(IntegerType, "line", "col")
              .add("lon", DoubleType)
              .add("lat", DoubleType)
              .add("value", FloatType, false),
          false),
      "The pixels of a tile that have a value; inline() makes rows of them.",
      "raster"),
  FG_RASTER(
      Tiles.ToRaster::new,
      List.of(Parameter.VALUES, Parameter.LIKE),
      RasterStruct.TYPE,
      "A raster of these values, row by row, on the pixels of another; NULL is missing.",
      "transform(fg_values(raster), kelvin -> kelvin < 235), raster"),
  FG_MEAN(
      MeanRaster::new,
      List.of(RASTER),
      RasterStruct.TYPE,
      "An aggregate: the mean of each pixel over a group of tiles that line up.",
      "raster");

  private final Function<BoundCall.Binding, BoundCall> constructor;
  private final List<Parameter> parameters;
  private final DataType resultType;
  private final String summary;
  private final String exampleArguments;

  Catalogue(
      Function<BoundCall.Binding, BoundCall> constructor,
      List<Parameter> parameters,
      DataType resultType,
      String summary,
      String exampleArguments) {
    this.constructor = constructor;
    this.parameters = parameters;
    this.resultType = resultType;
    this.summary = summary;
    this.exampleArguments = exampleArguments;
  }

  private static StructType struct(DataType type, String... names) {
    StructType struct = new StructType();
    for (String name : names) {
      struct = struct.add(name, type, false);
    }
    return struct;
  }

  String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The first release that has it. */
  String since() {
    return this == FG_RASTER ? "1.2.0" : this == FG_MEAN ? "1.1.0" : "1.0.0";
  }

  List<Parameter> parameters() {
    return parameters;
  }

  DataType resultType() {
    return resultType;
  }

  String resultText() {
    return resultType.equals(RasterStruct.TYPE) ? "raster" : resultType.catalogString();
  }

  String summary() {
    return summary;
  }

  /** Such as "fg_lonlat(grid, line, col)". */
  String signature() {
    return parameters.stream()
        .map(Parameter::name)
        .collect(Collectors.joining(", ", sqlName() + "(", ")"));
  }

  /** The signature, the result's type and, on a second line, the summary. */
  String usage() {
    return signature() + " -> " + resultText() + "\n    " + summary;
  }

  /** A query. Those on a raster read a view named tiles. */
  String example() {
    String select = "SELECT " + sqlName() + "(" + exampleArguments + ")";
    return parameters.stream().anyMatch(each -> each.kind() == Parameter.Kind.RASTER)
        ? select + " FROM tiles"
        : select;
  }

  /**
   * Checks the number and the types of the arguments.
   *
   * @throws IllegalArgumentException naming the one that is wrong
   */
  BoundCall bind(List<DataType> given) {
    if (given.size() != parameters.size()) {
      throw new IllegalArgumentException(
          "expected " + parameters.size() + " argument(s) and got " + given.size());
    }
    List<DataType> inputTypes = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      inputTypes.add(parameters.get(i).inputType(given.get(i)));
    }
    return constructor.apply(new BoundCall.Binding(this, inputTypes));
  }

  IllegalArgumentException failure(IllegalArgumentException cause) {
    return new IllegalArgumentException(signature() + ": " + cause.getMessage(), cause);
  }
}
