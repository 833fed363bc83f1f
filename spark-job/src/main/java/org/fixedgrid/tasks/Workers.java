package org.fixedgrid.tasks;

import java.io.IOException;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.io.storage.Storage;

/**
 * Who does a job's tasks: Spark, or for a few local files the driver's own threads. Those finish
 * before Spark would have started.
 */
public final class Workers {
  private final Supplier<JavaSparkContext> spark;
  private final IntSupplier parallelism;
  private final int threads;

  private Workers(Supplier<JavaSparkContext> spark, IntSupplier parallelism, int threads) {
    this.spark = spark;
    this.parallelism = parallelism;
    this.threads = threads;
  }

  /** Spark does everything. */
  public static Workers of(JavaSparkContext spark) {
    return new Workers(() -> spark, spark::defaultParallelism, 0);
  }

  /** For a Spark that would run its tasks on so many threads of this JVM, if it were asked for. */
  public static Workers local(Supplier<JavaSparkContext> spark, int threads, int parallelism) {
    return new Workers(spark, () -> parallelism, threads);
  }

  /** Those that suit a qualified path: a remote one is left to Spark. */
  public Workers reading(Path path) {
    return threads == 0 || Storage.local(path) != null ? this : new Workers(spark, parallelism, 0);
  }

  /** Those that suit all these paths, as the user typed them. */
  public Workers reading(Storage storage, List<String> paths) throws IOException {
    Workers suited = this;
    for (String path : paths) {
      suited = suited.reading(storage.qualify(path));
    }
    return suited;
  }

  /** Spark's default number of tasks. */
  public int parallelism() {
    return parallelism.getAsInt();
  }

  /** Cuts a list into partitions for so many tasks, in order. */
  public <T> Partitions<T> partition(List<T> items, int tasks) {
    if (threads == 0 || items.size() > DriverPartitions.MAX_ITEMS) {
      return onSpark(items, tasks);
    }
    return new DriverPartitions<>(this, Rdds.slices(items, tasks));
  }

  <T> Partitions<T> onSpark(List<T> items, int tasks) {
    return Partitions.of(Rdds.parallelize(spark.get(), items, tasks));
  }

  int threads() {
    return threads;
  }
}
