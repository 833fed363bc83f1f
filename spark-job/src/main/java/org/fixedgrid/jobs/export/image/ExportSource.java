package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.RowFilters;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.Layout;

/** The part of a dataset that is to be exported, month by month. */
public record ExportSource(
    SparkSession spark,
    DatasetFolder dataset,
    Selection selection,
    SortedMap<YearMonth, List<DataFile>> months) {

  /** Refuses a band that the selected months do not hold. */
  public static ExportSource of(SparkSession spark, DatasetFolder dataset, Selection selection)
      throws IOException {
    SortedMap<YearMonth, List<DataFile>> months = new TreeMap<>();
    for (YearMonth month : dataset.months()) {
      if (RowFilters.overlaps(month, selection.from(), selection.until())) {
        months.put(month, dataset.files(month));
      }
    }
    months.values().removeIf(List::isEmpty);
    ExportSource source = new ExportSource(spark, dataset, selection, months);
    if (!selection.bands().isEmpty() && !months.isEmpty()) {
      source.requireKnownBands();
    }
    return source;
  }

  private void requireKnownBands() {
    TreeSet<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (Row row :
        dataset.read(spark, files()).select("band", "channel").distinct().collectAsList()) {
      known.addAll(Band.namesOf(row.getString(0), row.getString(1)));
    }
    for (String name : selection.bands()) {
      if (!known.contains(name)) {
        throw new UsageException(Suggestions.unknown("band", name, List.copyOf(known)));
      }
    }
  }

  public List<DataFile> files() {
    return months.values().stream().flatMap(List::stream).toList();
  }

  /** The selected rows of some of the files. */
  public Dataset<Row> rows(List<DataFile> files) {
    return dataset
        .read(spark, files)
        .where(RowFilters.times(selection.from(), selection.until()))
        .where(RowFilters.bands(selection.bands()));
  }

  /** The name of the column that holds a row's grid. */
  public String gridColumn() {
    return dataset.info().layout() == Layout.TILES ? "raster.grid" : "grid";
  }

  /** Enough tasks to keep every core busy, and to give none more than its bytes. */
  public int tasks(long bytes, long bytesEach) {
    return (int) Math.max(4L * spark.sparkContext().defaultParallelism(), bytes / bytesEach);
  }
}
