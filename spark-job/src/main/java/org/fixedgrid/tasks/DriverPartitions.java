package org.fixedgrid.tasks;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.Function;
import org.fixedgrid.error.JobException;

/**
 * A few items on the driver, whose threads work on them at once. Work that yields too many, or that
 * meets failing storage, is given to Spark, which can hold them and tries a task again.
 */
record DriverPartitions<T>(Workers workers, List<List<T>> partitions) implements Partitions<T> {
  static final int MAX_ITEMS = 1000;

  @Override
  public boolean isHeld() {
    return true;
  }

  @Override
  public JavaRDD<T> rdd() {
    return onSpark().rdd();
  }

  private Partitions<T> onSpark() {
    return workers.onSpark(collect(), partitions.size());
  }

  @Override
  public <R> Partitions<R> mapPartitions(FlatMapFunction<Iterator<T>, R> work) {
    AtomicInteger room = new AtomicInteger(MAX_ITEMS);
    return run(items -> take(work.call(items), room))
        .filter(unused -> room.get() >= 0)
        .<Partitions<R>>map(results -> new DriverPartitions<>(workers, results))
        .orElseGet(() -> onSpark().mapPartitions(work));
  }

  private static <R> List<R> take(Iterator<R> results, AtomicInteger room) {
    List<R> taken = new ArrayList<>();
    while (room.get() >= 0 && results.hasNext()) {
      taken.add(results.next());
      room.decrementAndGet();
    }
    return taken;
  }

  @Override
  public <R extends Serializable> Stream<R> gather(Function<Iterator<T>, R> work) {
    return run(work).map(List::stream).orElseGet(() -> onSpark().gather(work));
  }

  /** Empty if the storage failed. */
  private <R> Optional<List<R>> run(Function<Iterator<T>, R> work) {
    ExecutorService threads =
        Executors.newFixedThreadPool(workers.threads(), Daemons.named("fixedgrid-task"));
    try {
      List<Future<R>> tasks =
          partitions.stream()
              .map(partition -> threads.submit(() -> work.call(partition.iterator())))
              .toList();
      List<R> results = new ArrayList<>();
      for (Future<R> task : tasks) {
        results.add(task.get());
      }
      return Optional.of(results);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException || e.getCause() instanceof UncheckedIOException) {
        return Optional.empty();
      }
      return ExceptionUtils.rethrow(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new JobException("The job was interrupted", e);
    } finally {
      threads.shutdownNow();
    }
  }

  @Override
  public List<T> collect() {
    return partitions.stream().flatMap(List::stream).toList();
  }

  @Override
  public long count() {
    return partitions.stream().mapToLong(List::size).sum();
  }

  @Override
  public Partitions<T> union(Partitions<T> other) {
    return other instanceof DriverPartitions<T> held && count() + held.count() <= MAX_ITEMS
        ? new DriverPartitions<>(
            workers, Stream.concat(partitions.stream(), held.partitions.stream()).toList())
        : onSpark().union(other);
  }

  @Override
  public Partitions<T> distinctBesides(Partitions<T> known, int tasks) {
    if (!known.isHeld()) {
      return onSpark().distinctBesides(known, tasks);
    }
    Set<T> items = new LinkedHashSet<>(collect());
    known.collect().forEach(items::remove);
    return workers.partition(List.copyOf(items), tasks);
  }

  @Override
  public Partitions<T> persist() {
    return this;
  }

  @Override
  public void release() {}
}
