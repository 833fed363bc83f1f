package org.fixedgrid.tasks;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/** The partitions of an RDD. */
record SparkPartitions<T>(JavaRDD<T> rdd, Runnable onRelease) implements Partitions<T> {
  @Override
  public boolean isHeld() {
    return false;
  }

  @Override
  public <R> Partitions<R> mapPartitions(FlatMapFunction<Iterator<T>, R> work) {
    return Partitions.of(rdd.mapPartitions(work));
  }

  @Override
  public <R extends Serializable> Stream<R> gather(Function<Iterator<T>, R> work) {
    return Rdds.collect(rdd.mapPartitions(items -> List.of(work.call(items)).iterator())).stream();
  }

  @Override
  public List<T> collect() {
    return Rdds.collect(rdd);
  }

  @Override
  public long count() {
    return rdd.count();
  }

  @Override
  public Partitions<T> union(Partitions<T> other) {
    return Partitions.of(rdd.union(other.rdd()));
  }

  @Override
  public Partitions<T> distinctBesides(Partitions<T> known, int tasks) {
    return Partitions.of(
        Rdds.subtractByKey(
                Rdds.reduceByKey(keyed(rdd), (one, other) -> one, tasks), keyed(known.rdd()), tasks)
            .keys());
  }

  private static <T> JavaPairRDD<T, String> keyed(JavaRDD<T> items) {
    return items.mapToPair(item -> new Tuple2<>(item, ""));
  }

  @Override
  public Partitions<T> persist() {
    Rdds.Persisted<T> kept = new Rdds.Persisted<>(rdd);
    return new SparkPartitions<>(kept.rdd(), kept::close);
  }

  @Override
  public void release() {
    onRelease.run();
  }
}
