package org.fixedgrid.tasks;

import java.io.Serializable;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;

/**
 * Items in a partition for each task: an RDD, or lists that the driver holds while they are short.
 * The same code works on both, and what outgrows the driver moves to Spark by itself.
 */
public sealed interface Partitions<T> permits DriverPartitions, SparkPartitions {
  static <T> Partitions<T> of(JavaRDD<T> rdd) {
    return new SparkPartitions<>(rdd, () -> {});
  }

  /** Whether the items are few and on the driver, so that {@link #collect} costs nothing. */
  boolean isHeld();

  /** Starts Spark if it has not been needed yet. */
  JavaRDD<T> rdd();

  <R> Partitions<R> mapPartitions(FlatMapFunction<Iterator<T>, R> work);

  /** One result from each partition, in order. */
  <R extends Serializable> Stream<R> gather(Function<Iterator<T>, R> work);

  List<T> collect();

  long count();

  Partitions<T> union(Partitions<T> other);

  /** Each item once, unless it is among the known, in so many partitions. */
  Partitions<T> distinctBesides(Partitions<T> known, int tasks);

  /** Keeps the items from being made again, until they are released. */
  Partitions<T> persist();

  void release();

  default <R> Partitions<R> flatMap(FlatMapFunction<T, R> work) {
    return mapPartitions(items -> new Flattened<>(items, work));
  }

  default <R> Partitions<R> map(Function<T, R> work) {
    return flatMap(item -> List.of(work.call(item)).iterator());
  }

  default Partitions<T> filter(Function<T, Boolean> keeps) {
    return flatMap(
        item -> keeps.call(item) ? List.of(item).iterator() : Collections.emptyIterator());
  }
}
