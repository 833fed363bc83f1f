package org.fixedgrid.sql;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.jspecify.annotations.Nullable;

/** Reads a dataset's raster column. Fields are found by name, so their order does not matter. */
final class RasterStruct implements Serializable {
  private static final long serialVersionUID = 1;

  static final StructType TYPE =
      new StructType()
          .add("grid", DataTypes.StringType)
          .add("first_line", DataTypes.IntegerType)
          .add("first_col", DataTypes.IntegerType)
          .add("height", DataTypes.IntegerType)
          .add("width", DataTypes.IntegerType)
          .add("dtype", DataTypes.StringType)
          .add("scale_factor", DataTypes.DoubleType)
          .add("add_offset", DataTypes.DoubleType)
          .add("data", DataTypes.BinaryType);

  // Places in TYPE.
  private static final int GRID = 0;
  private static final int FIRST_LINE = 1;
  private static final int FIRST_COL = 2;
  private static final int HEIGHT = 3;
  private static final int WIDTH = 4;
  private static final int DTYPE = 5;
  private static final int SCALE_FACTOR = 6;
  private static final int ADD_OFFSET = 7;
  private static final int DATA = 8;

  private final int[] ordinals;
  private transient @Nullable Decoded last;

  private record Decoded(List<Object> fields, Raster raster) {}

  /** For a type that {@link #inputType} returned. */
  RasterStruct(DataType type) {
    ordinals = Arrays.stream(TYPE.fields()).mapToInt(field -> ordinal(type, field)).toArray();
  }

  /** The given type itself, once it is known to hold every field. */
  static DataType inputType(DataType given) {
    if (given.equals(DataTypes.NullType)) {
      return TYPE;
    }
    for (StructField field : TYPE.fields()) {
      if (ordinal(given, field) < 0) {
        throw new IllegalArgumentException(
            "raster must be the raster column of a dataset, but "
                + given.simpleString()
                + " has no field "
                + field.name()
                + " of type "
                + field.dataType().simpleString());
      }
    }
    return given;
  }

  private static int ordinal(DataType type, StructField wanted) {
    List<StructField> fields =
        type instanceof StructType struct ? List.of(struct.fields()) : List.of();
    for (int i = 0; i < fields.size(); i++) {
      StructField field = fields.get(i);
      if (field.name().equalsIgnoreCase(wanted.name())
          && field.dataType().equals(wanted.dataType())) {
        return i;
      }
    }
    return -1;
  }

  UTF8String grid(InternalRow row) {
    return row.getUTF8String(present(row, GRID));
  }

  Window window(InternalRow row) {
    return new Window(
        row.getInt(present(row, FIRST_LINE)),
        row.getInt(present(row, FIRST_COL)),
        row.getInt(present(row, HEIGHT)),
        row.getInt(present(row, WIDTH)));
  }

  /** Copies the pixels out of Spark's row, so ask only when they are needed. */
  Raster raster(InternalRow row) {
    String grid = grid(row).toString();
    Window window = window(row);
    String dtype = row.getUTF8String(present(row, DTYPE)).toString();
    double scaleFactor = row.getDouble(present(row, SCALE_FACTOR));
    double addOffset = row.getDouble(present(row, ADD_OFFSET));
    byte[] data = row.getBinary(present(row, DATA));
    if (!dtype.equals(Raster.COMPACT16)) {
      return Raster.read(grid, window, dtype, scaleFactor, addOffset, data);
    }
    // A join asks for one tile once for each of its points.
    List<Object> fields = List.of(grid, window, scaleFactor, addOffset, ByteBuffer.wrap(data));
    Decoded known = last;
    if (known == null || !known.fields.equals(fields)) {
      known = new Decoded(fields, Raster.read(grid, window, dtype, scaleFactor, addOffset, data));
      last = known;
    }
    return known.raster;
  }

  /** A raster as a value of {@link #TYPE}. */
  static InternalRow row(Raster raster) {
    Window window = raster.window();
    return new GenericInternalRow(
        new Object[] {
          UTF8String.fromString(raster.grid()),
          window.firstLine(),
          window.firstCol(),
          window.height(),
          window.width(),
          UTF8String.fromString(raster.dtype()),
          raster.scaleFactor(),
          raster.addOffset(),
          raster.data()
        });
  }

  // Spark reads a NULL number as 0, which would move the tile or flatten its values.
  private int present(InternalRow row, int field) {
    if (row.isNullAt(ordinals[field])) {
      throw new IllegalArgumentException(
          "Cannot read a raster whose " + TYPE.fieldNames()[field] + " is NULL");
    }
    return ordinals[field];
  }
}
