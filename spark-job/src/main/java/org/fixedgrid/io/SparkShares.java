package org.fixedgrid.io;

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

/** Shares that are an RDD's partitions. */
record SparkShares<T>(JavaRDD<T> rdd) implements Shares<T> {
  @Override
  public boolean isHeld() {
    return false;
  }

  @Override
  public <R> Shares<R> mapShares(FlatMapFunction<Iterator<T>, R> work) {
    return Shares.of(rdd.mapPartitions(work));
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
  public Shares<T> union(Shares<T> other) {
    return Shares.of(rdd.union(other.rdd()));
  }

  @Override
  public Shares<T> distinctBesides(Shares<T> known, int tasks) {
    return Shares.of(
        keyed(rdd)
            .reduceByKey((one, other) -> one, tasks)
            .subtractByKey(keyed(known.rdd()))
            .keys());
  }

  private static <T> JavaPairRDD<T, String> keyed(JavaRDD<T> items) {
    return items.mapToPair(item -> new Tuple2<>(item, ""));
  }

  @Override
  public Shares<T> persist() {
    return Shares.of(rdd.persist(StorageLevel.DISK_ONLY()));
  }

  @Override
  public void release() {
    rdd.unpersist(false);
  }
}
