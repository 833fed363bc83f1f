package org.fixedgrid.io;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;

/**
 * Items in a share for each task: an RDD, or lists that the driver holds while they are short. The
 * same code works on both, and what outgrows the driver moves to Spark by itself.
 */
public sealed interface Shares<T> permits HeldShares, SparkShares {
  static <T> Shares<T> of(JavaRDD<T> rdd) {
    return new SparkShares<>(rdd);
  }

  /** Whether the items are few and on the driver, so that {@link #collect} costs nothing. */
  boolean isHeld();

  /** Starts Spark if it has not been needed yet. */
  JavaRDD<T> rdd();

  <R> Shares<R> mapShares(FlatMapFunction<Iterator<T>, R> work);

  /** One result from each share, in order. */
  <R extends Serializable> Stream<R> gather(Function<Iterator<T>, R> work);

  List<T> collect();

  long count();

  Shares<T> union(Shares<T> other);

  /** Each item once, unless it is among the known, in so many shares. */
  Shares<T> distinctBesides(Shares<T> known, int tasks);

  /** Keeps the items from being made again, until they are released. */
  Shares<T> persist();

  void release();

  default <R> Shares<R> flatMap(FlatMapFunction<T, R> work) {
    return mapShares(items -> new Flattened<>(items, work));
  }

  default <R> Shares<R> map(Function<T, R> work) {
    return flatMap(item -> List.of(work.call(item)).iterator());
  }

  default Shares<T> filter(Function<T, Boolean> keeps) {
    return flatMap(
        item -> keeps.call(item) ? List.of(item).iterator() : Collections.emptyIterator());
  }
}
