package org.fixedgrid.sql;

import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.codegen.UnsafeArrayWriter;
import org.apache.spark.sql.catalyst.expressions.codegen.UnsafeRowWriter;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.jspecify.annotations.Nullable;

/** The functions on a tile's raster. */
final class Tiles {
  private Tiles() {}

  public static final class Values extends Call {
    private final RasterStruct struct = new RasterStruct(inputTypes()[0]);

    Values(Binding binding) {
      super(binding);
    }

    public @Nullable ArrayData invoke(@Nullable InternalRow raster) {
      try {
        return raster == null ? null : withNulls(struct.raster(raster).values());
      } catch (IllegalArgumentException e) {
        throw failure(e);
      }
    }

    // SQL's aggregates pass over NULL, but take NaN for the greatest number.
    private static ArrayData withNulls(float[] values) {
      UnsafeArrayData array = UnsafeArrayData.fromPrimitiveArray(values);
      for (int i = 0; i < values.length; i++) {
        if (Float.isNaN(values[i])) {
          array.setNullAt(i);
        }
      }
      return array;
    }
  }

  public static final class ToRaster extends Call {
    private final RasterStruct struct = new RasterStruct(inputTypes()[1]);
    private final boolean areTruths =
        ((ArrayType) inputTypes()[0]).elementType().equals(DataTypes.BooleanType);

    ToRaster(Binding binding) {
      super(binding);
    }

    public @Nullable InternalRow invoke(@Nullable ArrayData values, @Nullable InternalRow like) {
      try {
        return values == null || like == null ? null : RasterStruct.row(raster(values, like));
      } catch (IllegalArgumentException e) {
        throw failure(e);
      }
    }

    private Raster raster(ArrayData array, InternalRow like) {
      Window window = struct.window(like);
      if (array.numElements() != window.pixels()) {
        throw new IllegalArgumentException(
            "values has "
                + array.numElements()
                + " elements, and like has "
                + window.pixels()
                + " pixels");
      }
      float[] values = new float[array.numElements()];
      for (int i = 0; i < values.length; i++) {
        float value =
            array.isNullAt(i)
                ? Float.NaN
                : areTruths ? (array.getBoolean(i) ? 1 : 0) : (float) array.getDouble(i);
        values[i] = Float.isFinite(value) ? value : Float.NaN;
      }
      return Raster.ofValues(struct.grid(like).toString(), window, null, values);
    }
  }

  public static final class ValueAt extends Call {
    private final RasterStruct struct = new RasterStruct(inputTypes()[0]);
    private final TextCache<Grid> grids = new TextCache<>(Grid::parse);

    ValueAt(Binding binding) {
      super(binding);
    }

    public @Nullable Float invoke(@Nullable InternalRow raster, double lon, double lat) {
      try {
        float value = raster == null ? Float.NaN : valueAt(raster, lon, lat);
        return Float.isNaN(value) ? null : value;
      } catch (IllegalArgumentException e) {
        throw failure(e);
      }
    }

    private float valueAt(InternalRow raster, double lon, double lat) {
      Grid grid = grids.get(struct.grid(raster));
      Pixel pixel = grid.pixel(lon, lat);
      int line = grid.wholeLine(pixel.line());
      int col = grid.wholeCol(pixel.col());
      return line >= 0 && col >= 0 && struct.window(raster).contains(line, col)
          ? struct.raster(raster).valueAt(line, col)
          : Float.NaN;
    }
  }

  public static final class Pixels extends Call {
    private static final int FIELDS = 5;
    // In Spark's row format: a word for each field, one for null bits and one for the offset.
    private static final int BYTES_A_PIXEL = (FIELDS + 2) * Long.BYTES;

    private final RasterStruct struct = new RasterStruct(inputTypes()[0]);
    private final TextCache<Grid> grids = new TextCache<>(Grid::parse);

    Pixels(Binding binding) {
      super(binding);
    }

    public @Nullable ArrayData invoke(@Nullable InternalRow raster) {
      try {
        return raster == null
            ? null
            : pixels(grids.get(struct.grid(raster)), struct.raster(raster));
      } catch (IllegalArgumentException e) {
        throw failure(e);
      }
    }

    // Written in Spark's row format: as boxed rows the pixels would take three times the memory.
    private static ArrayData pixels(Grid grid, Raster raster) {
      Window window = raster.window();
      float[] values = raster.values();
      double[] lons = new double[values.length];
      double[] lats = new double[values.length];
      grid.lonLat(window, lons, lats);
      int count = 0;
      for (float value : values) {
        count += Float.isNaN(value) ? 0 : 1;
      }
      int headerBytes = UnsafeArrayData.calculateHeaderPortionInBytes(count);
      UnsafeRowWriter holder =
          new UnsafeRowWriter(1, headerBytes + Math.multiplyExact(count, BYTES_A_PIXEL));
      holder.reset();
      int arrayStart = holder.cursor();
      UnsafeArrayWriter array = new UnsafeArrayWriter(holder, Long.BYTES);
      array.initialize(count);
      UnsafeRowWriter pixel = new UnsafeRowWriter(array, FIELDS);
      int written = 0;
      for (int i = 0; i < values.length; i++) {
        if (!Float.isNaN(values[i])) {
          int start = array.cursor();
          pixel.resetRowWriter();
          pixel.write(0, window.firstLine() + i / window.width());
          pixel.write(1, window.firstCol() + i % window.width());
          writeDegrees(pixel, 2, lons[i]);
          writeDegrees(pixel, 3, lats[i]);
          pixel.write(4, values[i]);
          array.setOffsetAndSizeFromPreviousCursor(written++, start);
        }
      }
      holder.setOffsetAndSizeFromPreviousCursor(0, arrayStart);
      return holder.getRow().getArray(0);
    }

    private static void writeDegrees(UnsafeRowWriter row, int field, double degrees) {
      if (Double.isNaN(degrees)) {
        row.setNullAt(field);
      } else {
        row.write(field, degrees);
      }
    }
  }
}
