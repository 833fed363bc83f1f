package org.fixedgrid.store.dataset;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.lower;

import java.time.Instant;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Column;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.store.schema.TileLabel;
import org.jspecify.annotations.Nullable;

/** Conditions on the rows of {@link DatasetFolder#read}, in either layout. */
public final class RowFilters {
  private RowFilters() {}

  /** Any of these band or channel names, in any case; every row if there are none. */
  public static Column bands(List<String> names) {
    return names.stream().map(RowFilters::answersTo).reduce(Column::or).orElse(lit(true));
  }

  // Band.namesOf, as a condition.
  private static Column answersTo(String name) {
    Column exactly = named("band", name).or(named("channel", name));
    return Band.isFlagWord(name)
        ? exactly.or(lower(col("band")).startsWith(name.toLowerCase(Locale.ROOT) + "_"))
        : exactly;
  }

  /** A column's text, in any case. */
  private static Column named(String column, String name) {
    return lower(col(column)).equalTo(name.toLowerCase(Locale.ROOT));
  }

  /** Scans that start from one time up to, but without, another. */
  public static Column times(@Nullable Instant from, @Nullable Instant until) {
    return (from == null ? lit(true) : col("time").geq(from))
        .and(until == null ? lit(true) : col("time").lt(until));
  }

  /** Whether a month's folder can hold rows that pass {@link #times}. */
  public static boolean overlaps(YearMonth month, @Nullable Instant from, @Nullable Instant until) {
    return (from == null || !month.isBefore(TileLabel.monthOf(from)))
        && (until == null || !month.isAfter(TileLabel.monthOf(until.minusNanos(1))));
  }
}
