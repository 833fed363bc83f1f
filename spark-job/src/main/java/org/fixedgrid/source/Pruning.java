package org.fixedgrid.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Or;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.schema.TileLabel;
import org.jspecify.annotations.Nullable;

/**
 * Rules out files, scenes and tiles that a query's filters cannot match. When in doubt it keeps
 * them: Spark applies the filters to the rows again.
 */
record Pruning(List<Filter> filters, Selection selection) implements Serializable {

  /** A column's value lies from {@code least} to {@code most}. */
  private record Span(Object least, Object most) {}

  boolean mayKeep(NameHint hint) {
    Map<String, Span> known =
        times(hint.slot().minus(Selection.NAME_SLACK), hint.slot().plus(Selection.NAME_SLACK));
    put(known, "platform", hint.platform());
    String instrument = hint.instrument();
    put(known, "instrument", instrument);
    String band = hint.band();
    if (band != null
        && instrument != null
        && !selection.namesFlags()
        && !selection.mayHoldAid(hint)) {
      put(known, "band", band);
      put(known, "channel", Channels.BUILT_IN.find(hint.platform(), instrument, band).orElse(null));
    }
    return mayMatch(known);
  }

  boolean mayKeep(Scene scene) {
    Map<String, Span> known = times(scene.time(), scene.time());
    put(known, "platform", scene.scan().platform());
    put(known, "instrument", scene.scan().instrument());
    put(known, "sector", scene.scan().sector());
    put(known, "band", scene.band().name());
    put(known, "channel", scene.channel());
    return mayMatch(known);
  }

  boolean mayKeep(int tileY, int tileX) {
    return mayMatch(Map.of("tile_y", new Span(tileY, tileY), "tile_x", new Span(tileX, tileX)));
  }

  private static Map<String, Span> times(Instant earliest, Instant latest) {
    Map<String, Span> known = new HashMap<>();
    // A row's time is cut to microseconds.
    known.put("time", new Span(earliest.minusNanos(1000), latest));
    known.put(
        "month",
        new Span(TileLabel.monthOf(earliest).toString(), TileLabel.monthOf(latest).toString()));
    return known;
  }

  private static void put(Map<String, Span> known, String column, @Nullable String value) {
    if (value != null) {
      known.put(column, new Span(value, value));
    }
  }

  private boolean mayMatch(Map<String, Span> known) {
    return filters.stream().allMatch(filter -> mayMatch(filter, known));
  }

  private static boolean mayMatch(Filter filter, Map<String, Span> known) {
    if (filter instanceof And and) {
      return mayMatch(and.left(), known) && mayMatch(and.right(), known);
    } else if (filter instanceof Or or) {
      return mayMatch(or.left(), known) || mayMatch(or.right(), known);
    } else if (filter instanceof EqualTo equal) {
      return mayEqual(known.get(equal.attribute()), equal.value());
    } else if (filter instanceof In in) {
      return Arrays.stream(in.values()).anyMatch(one -> mayEqual(known.get(in.attribute()), one));
    } else if (filter instanceof GreaterThan greater) {
      return mayReach(known.get(greater.attribute()), greater.value(), order -> order > 0);
    } else if (filter instanceof GreaterThanOrEqual atLeast) {
      return mayReach(known.get(atLeast.attribute()), atLeast.value(), order -> order >= 0);
    } else if (filter instanceof LessThan less) {
      return mayReach(known.get(less.attribute()), less.value(), order -> order < 0);
    } else if (filter instanceof LessThanOrEqual atMost) {
      return mayReach(known.get(atMost.attribute()), atMost.value(), order -> order <= 0);
    }
    return true;
  }

  private static boolean mayEqual(@Nullable Span span, @Nullable Object value) {
    return mayReach(span, value, order -> order >= 0) && mayReach(span, value, order -> order <= 0);
  }

  /** Whether either end of the span stands in the wanted order to the value. */
  private static boolean mayReach(
      @Nullable Span span, @Nullable Object value, IntPredicate wanted) {
    return span == null || stands(span.least, value, wanted) || stands(span.most, value, wanted);
  }

  private static boolean stands(Object known, @Nullable Object value, IntPredicate wanted) {
    Object other = value instanceof Timestamp timestamp ? timestamp.toInstant() : value;
    if (known instanceof Instant one && other instanceof Instant two) {
      return wanted.test(one.compareTo(two));
    } else if (known instanceof Integer one && other instanceof Integer two) {
      return wanted.test(one.compareTo(two));
    } else if (known instanceof String one && other instanceof String two) {
      // Spark orders strings by their UTF-8 bytes.
      return wanted.test(Arrays.compareUnsigned(one.getBytes(UTF_8), two.getBytes(UTF_8)));
    }
    return true;
  }
}
