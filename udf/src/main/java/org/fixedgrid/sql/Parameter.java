package org.fixedgrid.sql;

import java.util.function.Function;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.jspecify.annotations.Nullable;

/**
 * One argument of a SQL function.
 *
 * @param parser of a grid or a definition, with which a literal is checked before the query runs
 */
record Parameter(String name, Kind kind, @Nullable Function<String, ?> parser) {
  enum Kind {
    TEXT,
    NUMBER,
    TIME,
    RASTER,
    NUMBERS
  }

  static final Parameter GRID = grid("grid");
  static final Parameter FIXED_GRID = new Parameter("grid", Kind.TEXT, FixedGrid::parse);
  static final Parameter TIME = new Parameter("time", Kind.TIME, null);
  static final Parameter RASTER = new Parameter("raster", Kind.RASTER, null);
  static final Parameter VALUES = new Parameter("values", Kind.NUMBERS, null);
  static final Parameter LIKE = new Parameter("like", Kind.RASTER, null);
  static final Parameter LON = number("lon");
  static final Parameter LAT = number("lat");
  static final Parameter LINE = number("line");
  static final Parameter COL = number("col");
  static final Parameter X = number("x");
  static final Parameter Y = number("y");

  static Parameter grid(String name) {
    return new Parameter(name, Kind.TEXT, Grid::parse);
  }

  static Parameter definition(String name) {
    return new Parameter(name, Kind.TEXT, Definition::parse);
  }

  static Parameter number(String name) {
    return new Parameter(name, Kind.NUMBER, null);
  }

  /**
   * The type that Spark is to cast an argument to. As in Spark's own functions, text may stand for
   * a number or a time.
   *
   * @throws IllegalArgumentException if the argument cannot serve
   */
  DataType inputType(DataType given) {
    boolean textOrNull = given instanceof StringType || given.equals(DataTypes.NullType);
    return switch (kind) {
      // Spark 4 will not cast a collated string to a plain one.
      case TEXT ->
          given instanceof StringType ? given : require(textOrNull, DataTypes.StringType, given);
      case NUMBER ->
          require(textOrNull || given instanceof NumericType, DataTypes.DoubleType, given);
      // Left as it is, a time without a zone is UTC; a cast would read it in the session's zone.
      case TIME ->
          given.equals(DataTypes.TimestampNTZType)
              ? given
              : require(
                  textOrNull
                      || given.equals(DataTypes.TimestampType)
                      || given.equals(DataTypes.DateType),
                  DataTypes.TimestampType,
                  given);
      case RASTER -> RasterStruct.inputType(given);
      case NUMBERS ->
          given instanceof ArrayType array && array.elementType().equals(DataTypes.BooleanType)
              ? given
              : require(
                  given.equals(DataTypes.NullType)
                      || (given instanceof ArrayType array
                          && array.elementType() instanceof NumericType),
                  DataTypes.createArrayType(DataTypes.DoubleType, true),
                  given);
    };
  }

  private DataType require(boolean accepted, DataType wanted, DataType given) {
    if (!accepted) {
      throw new IllegalArgumentException(
          name + " must be a " + wanted.simpleString() + ", not " + given.simpleString());
    }
    return wanted;
  }
}
