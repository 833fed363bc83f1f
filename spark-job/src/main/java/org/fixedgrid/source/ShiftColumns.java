package org.fixedgrid.source;

import static org.apache.spark.sql.types.DataTypes.DoubleType;

import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.types.StructType;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.ScanShift.Method;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.PixelShift;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.store.schema.Schemas;
import org.slf4j.LoggerFactory;

/**
 * The option {@code navigation}. A query has no table of shifts beside it, so its rows say them.
 */
final class ShiftColumns {
  private ShiftColumns() {}

  static StructType schema(SourceOptions options) {
    return options.placing().navigation() == null
        ? Schemas.tileSchema()
        : Schemas.tileSchema().add("line_shift", DoubleType).add("col_shift", DoubleType);
  }

  /** The regridding with a shift for each of a query's scenes. */
  static Regridding shifted(
      JavaSparkContext spark, Storage storage, Regridding regridding, List<Scene> scenes)
      throws IOException {
    SceneShifts navigation = regridding.placing().navigation();
    if (navigation == null) {
      return regridding;
    }
    SceneShifts found =
        navigation.with(new VerifiedOffsets(spark, storage, navigation).shifts(scenes));
    List<Scene> unshifted =
        scenes.stream().filter(scene -> found.of(scene).method() == Method.NONE).toList();
    if (!unshifted.isEmpty()) {
      LoggerFactory.getLogger(FixedGridSource.class)
          .warn(
              "No shift for {} of {} scenes, whose line_shift is null. The first is {}: {}",
              unshifted.size(),
              scenes.size(),
              unshifted.get(0),
              found.of(unshifted.get(0)).reason());
    }
    return regridding.with(regridding.placing().with(found));
  }

  /** Brings the rows of a scene into the form of {@link #schema}. */
  static UnaryOperator<InternalRow> adding(Scene scene, Regridding regridding) {
    SceneShifts navigation = regridding.placing().navigation();
    if (navigation == null) {
      return row -> row;
    }
    GenericInternalRow columns = new GenericInternalRow(2);
    if (navigation.of(scene).method() != Method.NONE) {
      PixelShift shift = PixelShift.of(scene, regridding);
      columns.setDouble(0, shift.lines());
      columns.setDouble(1, shift.cols());
    }
    return row -> new JoinedRow(row, columns);
  }
}
