package org.fixedgrid.sql;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.connector.catalog.functions.ScalarFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * One use of a function in a query. A subclass declares {@code invoke}, which Spark finds by name
 * and calls straight from generated code. A NULL number never reaches it; a NULL string or struct
 * does.
 */
abstract class Call implements ScalarFunction<Object> {
  private static final long serialVersionUID = 1;

  private final Catalogue function;
  private final DataType[] inputTypes;

  /** A function and the types of its arguments in one query. */
  record Binding(Catalogue function, List<DataType> inputTypes) {}

  Call(Binding binding) {
    this.function = binding.function();
    this.inputTypes = binding.inputTypes().toArray(DataType[]::new);
  }

  /** A struct of two doubles, or NULL where the geometry gave NaN. */
  static @Nullable InternalRow pair(double first, double second) {
    if (Double.isNaN(first)) {
      return null;
    }
    // Spark's own row format, a word of null bits and one for each field, which boxes nothing.
    long[] words = {0, Double.doubleToRawLongBits(first), Double.doubleToRawLongBits(second)};
    UnsafeRow row = new UnsafeRow(2);
    row.pointTo(words, Platform.LONG_ARRAY_OFFSET, words.length * Long.BYTES);
    return row;
  }

  /** What a grid or definition string means; a mistake in it is reported with this function. */
  final <T> T read(TextCache<T> cache, UTF8String text) {
    try {
      return cache.get(text);
    } catch (IllegalArgumentException e) {
      throw failure(e);
    }
  }

  final IllegalArgumentException failure(IllegalArgumentException cause) {
    return function.failure(cause);
  }

  @Override
  public final String name() {
    return function.sqlName();
  }

  @Override
  public final String canonicalName() {
    return "fixedgrid." + name();
  }

  @Override
  public final DataType[] inputTypes() {
    return inputTypes.clone();
  }

  @Override
  public final DataType resultType() {
    return function.resultType();
  }

  // Spark computes equal calls once a row, and matches them between SELECT and GROUP BY.
  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Call call
        && function == call.function
        && Arrays.equals(inputTypes, call.inputTypes);
  }

  @Override
  public final int hashCode() {
    return name().hashCode();
  }

  /** What plans, and the names of unnamed columns, show. */
  @Override
  public final String toString() {
    return name();
  }
}
