package org.fixedgrid.tasks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaRDDLike;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * The operations in which Spark serialises an RDD's items. A user's session may do that with Kryo,
 * which fails on records and immutable lists, so all such items pass through here.
 */
public final class Rdds {
  /** Beyond so many tasks, their results are joined on the executors first. */
  private static final int MAX_RESULTS = 256;

  private static final int TREE_DEPTH = 3;

  private Rdds() {}

  /** Items that are kept on the executors' disks until this is closed. */
  public static final class Persisted<T> implements AutoCloseable {
    private final JavaRDD<Sealed<T>> stored;

    public Persisted(JavaRDD<T> items) {
      stored = items.map(Sealed::new).persist(StorageLevel.DISK_ONLY());
    }

    public JavaRDD<T> rdd() {
      return stored.map(Sealed::value);
    }

    @Override
    public void close() {
      stored.unpersist(false);
    }
  }

  /** A value that is sent to each executor once. */
  public static final class Broadcasted<T> implements Serializable, AutoCloseable {
    private static final long serialVersionUID = 1;
    private final Broadcast<Sealed<T>> sent;

    public Broadcasted(JavaSparkContext spark, T value) {
      sent = spark.broadcast(new Sealed<>(value));
    }

    public T value() {
      return sent.value().value();
    }

    @Override
    public void close() {
      sent.unpersist(false);
    }
  }

  public static <T> JavaRDD<T> parallelize(JavaSparkContext spark, List<T> items, int tasks) {
    List<Sealed<List<T>>> slices = slices(items, tasks).stream().map(Sealed::new).toList();
    return spark.parallelize(slices, tasks).flatMap(slice -> slice.value().iterator());
  }

  /** So many runs of about equal length, in order. */
  static <T> List<List<T>> slices(List<T> items, int count) {
    long size = items.size();
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                List.copyOf(
                    items.subList((int) (size * i / count), (int) (size * (i + 1) / count))))
        .toList();
  }

  public static <T> List<T> collect(JavaRDDLike<T, ?> rdd) {
    List<T> all = new ArrayList<>();
    rdd.glom()
        .map(items -> new Sealed<>(new ArrayList<>(items)))
        .collect()
        .forEach(items -> all.addAll(items.value()));
    return all;
  }

  /** Brings one partition at a time to the driver. */
  public static <T> Iterator<T> iterator(JavaRDD<T> rdd) {
    return new Flattened<>(
        rdd.map(Sealed::new).toLocalIterator(), each -> List.of(each.value()).iterator());
  }

  public static <T> T reduce(JavaRDD<T> rdd, Function2<T, T, T> merge) {
    JavaRDD<Sealed<T>> items = rdd.map(Sealed::new);
    return (items.getNumPartitions() > MAX_RESULTS
            ? items.treeReduce(sealed(merge), TREE_DEPTH)
            : items.reduce(sealed(merge)))
        .value();
  }

  /** Each task starts from a sum of its own. */
  public static <T, S> S aggregate(
      JavaRDD<T> rdd, Function0<S> empty, Function2<S, T, S> add, Function2<S, S, S> merge) {
    JavaRDD<T> some =
        rdd.getNumPartitions() > 0
            ? rdd
            : rdd.union(
                parallelize(JavaSparkContext.fromSparkContext(rdd.context()), List.of(), 1));
    return reduce(
        some.mapPartitions(
            items -> {
              S sum = empty.call();
              while (items.hasNext()) {
                sum = add.call(sum, items.next());
              }
              return List.of(sum).iterator();
            }),
        merge);
  }

  public static <K, V> JavaPairRDD<K, V> reduceByKey(
      JavaPairRDD<K, V> rdd, Function2<V, V, V> merge) {
    return reduceByKey(rdd, merge, Math.max(1, rdd.getNumPartitions()));
  }

  public static <K, V> JavaPairRDD<K, V> reduceByKey(
      JavaPairRDD<K, V> rdd, Function2<V, V, V> merge, int tasks) {
    return opened(sealed(rdd).reduceByKey(sealed(merge), tasks));
  }

  public static <K, V> Map<K, V> reduceByKeyLocally(
      JavaPairRDD<K, V> rdd, Function2<V, V, V> merge) {
    Map<K, V> all = new HashMap<>();
    sealed(rdd)
        .reduceByKeyLocally(sealed(merge))
        .forEach((key, value) -> all.put(key.value(), value.value()));
    return all;
  }

  public static <K, V> JavaPairRDD<K, Iterable<V>> groupByKey(JavaPairRDD<K, V> rdd, int tasks) {
    return sealed(rdd)
        .groupByKey(tasks)
        .mapToPair(
            group ->
                new Tuple2<>(
                    group._1().value(),
                    StreamSupport.stream(group._2().spliterator(), false)
                        .map(Sealed::value)
                        .toList()));
  }

  public static <K, V, W> JavaPairRDD<K, V> subtractByKey(
      JavaPairRDD<K, V> rdd, JavaPairRDD<K, W> others, int tasks) {
    return opened(sealed(rdd).subtractByKey(sealed(others), tasks));
  }

  /** Shuffles the items, and sorts each partition by its keys' own order. */
  public static <K, V> JavaPairRDD<K, V> sortWithin(JavaPairRDD<K, V> rdd, Partitioner parts) {
    JavaPairRDD<K, V> sorted = rdd.repartitionAndSortWithinPartitions(parts);
    if ((RDD<?>) sorted.rdd() instanceof ShuffledRDD<?, ?, ?> shuffle) {
      shuffle.setSerializer(new JavaSerializer(new SparkConf(false)));
    }
    return sorted;
  }

  private static <T> Function2<Sealed<T>, Sealed<T>, Sealed<T>> sealed(Function2<T, T, T> merge) {
    return (one, other) -> new Sealed<>(merge.call(one.value(), other.value()));
  }

  private static <K, V> JavaPairRDD<Sealed<K>, Sealed<V>> sealed(JavaPairRDD<K, V> rdd) {
    return rdd.mapToPair(each -> new Tuple2<>(new Sealed<>(each._1()), new Sealed<>(each._2())));
  }

  private static <K, V> JavaPairRDD<K, V> opened(JavaPairRDD<Sealed<K>, Sealed<V>> rdd) {
    return rdd.mapToPair(each -> new Tuple2<>(each._1().value(), each._2().value()));
  }
}
