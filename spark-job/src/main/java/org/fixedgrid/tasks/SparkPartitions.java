package org.fixedgrid.tasks;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** The partitions of an RDD. */
record SparkPartitions<T>(JavaRDD<T> rdd) implements Partitions<T> {
  @Override
  public boolean isHeld() {
    return false;
  }

  @Override
  public <R> Partitions<R> mapPartitions(FlatMapFunction<Iterator<T>, R> work) {
    return Partitions.of(rdd.mapPartitions(work));
  }

  // As bytes, because the user's session may serialise with Kryo, which fails on records.
  @Override
  public <R extends Serializable> Stream<R> gather(Function<Iterator<T>, R> work) {
    return rdd
        .mapPartitions(items -> List.of(SerializationUtils.serialize(work.call(items))).iterator())
        .collect()
        .stream()
        .map(SerializationUtils::<R>deserialize);
  }

  @Override
  public List<T> collect() {
    return rdd.collect();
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
        keyed(rdd)
            .reduceByKey((one, other) -> one, tasks)
            .subtractByKey(keyed(known.rdd()))
            .keys());
  }

  private static <T> JavaPairRDD<T, String> keyed(JavaRDD<T> items) {
    return items.mapToPair(item -> new Tuple2<>(item, ""));
  }

  @Override
  public Partitions<T> persist() {
    return Partitions.of(rdd.persist(StorageLevel.DISK_ONLY()));
  }

  @Override
  public void release() {
    rdd.unpersist(false);
  }
}
