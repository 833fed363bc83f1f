package org.fixedgrid.jobs.reconcile.merge;

import java.io.IOException;
import java.io.Serializable;
import java.time.YearMonth;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.VoidFunction;
import org.apache.spark.util.CollectionAccumulator;
import org.fixedgrid.error.JobException;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewCorrection;
import org.fixedgrid.store.write.DataFiles;
import org.jspecify.annotations.Nullable;

/**
 * What each task does with its tiles to make the mosaic: it merges them and writes its own files.
 * It reports through an accumulator, which leaves the task's result free for the comparison.
 */
public final class Merging implements VoidFunction<Iterator<TileSlot>> {
  private static final long serialVersionUID = 1;

  private record Made(
      int task, long inputRows, DataFiles files, Map<YearMonth, Set<Warning>> warnings)
      implements Serializable {}

  private final Merger merger;
  private final @Nullable ViewCorrection correction;
  private final DataFiles.Destination destination;
  private final CollectionAccumulator<Made> reports;

  public Merging(
      JavaSparkContext spark,
      Merger merger,
      @Nullable ViewCorrection correction,
      DataFiles.Destination destination) {
    this.merger = merger;
    this.correction = correction;
    this.destination = destination;
    this.reports = spark.sc().collectionAccumulator();
  }

  @Override
  public void call(Iterator<TileSlot> tiles) throws IOException {
    try (MosaicRows rows =
        new MosaicRows(tiles, merger, correction, destination.info().encoding())) {
      DataFiles files = DataFiles.write(rows, destination);
      reports.add(new Made(TaskContext.getPartitionId(), rows.inputRows, files, rows.warnings));
    }
  }

  /** A task that Spark ran twice has written its rows twice, and either copy will do. */
  private Collection<Made> made() {
    Map<Integer, Made> byTask = new TreeMap<>();
    reports.value().forEach(each -> byTask.put(each.task, each));
    return byTask.values();
  }

  /** Once the job has run, which must have met as many input rows as the manifests list. */
  public DataFiles files(long listedRows) {
    if (made().stream().mapToLong(Made::inputRows).sum() != listedRows) {
      throw new JobException("An input changed while it was being read; run the command again");
    }
    return made().stream().map(Made::files).reduce(new DataFiles(), DataFiles::add);
  }

  /** Of the corrections, once the job has run. */
  public Set<Warning> warnings(YearMonth month) {
    return made().stream()
        .flatMap(each -> each.warnings.getOrDefault(month, Set.of()).stream())
        .collect(Collectors.toSet());
  }
}
