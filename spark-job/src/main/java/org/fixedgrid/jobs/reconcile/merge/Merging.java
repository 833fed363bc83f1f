package org.fixedgrid.jobs.reconcile.merge;

import java.io.IOException;
import java.io.Serializable;
import java.time.YearMonth;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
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
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.write.DataFiles;
import org.jspecify.annotations.Nullable;

/**
 * What each task does with its tiles to make the mosaic: it merges them and writes its own files.
 * It reports through an accumulator, which leaves the task's result free for the comparison.
 */
public final class Merging implements VoidFunction<Iterator<TileSlot>> {
  private static final long serialVersionUID = 1;

  private record Made(
      int task, long inputRows, List<DataFiles.File> files, Map<YearMonth, Set<Warning>> warnings)
      implements Serializable {}

  private final Merger merger;
  private final @Nullable ViewCorrection correction;
  private final StagingArea area;
  private final String prefix;
  private final DatasetInfo info;
  private final CollectionAccumulator<Made> reports;

  /** {@code prefix} is the mosaic's folder within the output, with its slash. */
  public Merging(
      JavaSparkContext spark,
      Merger merger,
      @Nullable ViewCorrection correction,
      StagingArea area,
      String prefix,
      DatasetInfo info) {
    this.merger = merger;
    this.correction = correction;
    this.area = area;
    this.prefix = prefix;
    this.info = info;
    this.reports = spark.sc().collectionAccumulator();
  }

  @Override
  public void call(Iterator<TileSlot> tiles) throws IOException {
    try (MosaicRows rows = new MosaicRows(tiles, merger, correction, info.encoding())) {
      List<DataFiles.File> files = DataFiles.write(rows, area, prefix, info);
      reports.add(new Made(TaskContext.getPartitionId(), rows.inputRows, files, rows.warnings));
    }
  }

  /** A task that Spark ran twice has written its rows twice, and either copy will do. */
  private Collection<Made> made() {
    Map<Integer, Made> byTask = new TreeMap<>();
    reports.value().forEach(each -> byTask.put(each.task, each));
    return byTask.values();
  }

  /** Once the job has run, which must have met as many input rows as the survey did. */
  public List<DataFiles.File> files(long surveyedRows) {
    if (made().stream().mapToLong(Made::inputRows).sum() != surveyedRows) {
      throw new JobException("An input changed while it was being read; run the command again");
    }
    return made().stream().flatMap(each -> each.files.stream()).toList();
  }

  /** Of the corrections, once the job has run. */
  public Set<Warning> warnings(YearMonth month) {
    return made().stream()
        .flatMap(each -> each.warnings.getOrDefault(month, Set.of()).stream())
        .collect(Collectors.toSet());
  }
}
