package org.fixedgrid.store.read;

import java.io.IOException;
import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Flattened;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;

/** Whole rows of a dataset of scans, read in place by a task for each file, to be written again. */
public final class StoredRows {
  private static final long TASK_BYTES = 64 << 20;

  private final DatasetReader dataset;
  private final List<PlannedFile> files = new ArrayList<>();
  private final List<StoredScan> scans = new ArrayList<>();

  /** A row, and the file that holds it. */
  public record InFile(DataFile file, TileRow row) implements Serializable {}

  /** Of the files that hold any of these scans. */
  public StoredRows(DatasetReader dataset, Set<ScanId> wanted) throws IOException {
    this.dataset = dataset;
    for (YearMonth month : new TreeSet<>(wanted.stream().map(ScanId::month).toList())) {
      files.addAll(dataset.files(0, month, scan -> wanted.contains(scan.scanId())));
      scans.addAll(dataset.manifest(month).scans());
    }
  }

  public List<DataFile> files() {
    return files.stream().map(PlannedFile::file).toList();
  }

  /** All those of the months that are read. */
  public List<StoredScan> scansOfMonths() {
    return scans;
  }

  /** The rows of some scans. No pixel of another is read. */
  public JavaRDD<InFile> of(Set<ScanId> wanted) {
    return read(files, new HashSet<>(wanted));
  }

  /** The rows that are left in the {@link #files} once the wanted scans are taken out. */
  public JavaRDD<TileRow> besides(Set<ScanId> wanted) {
    Set<ScanId> gone = new HashSet<>(wanted);
    return allOf(
            files.stream().filter(file -> file.wantedShare() < 1).map(PlannedFile::file).toList())
        .filter(row -> !gone.contains(ScanId.of(row.label())));
  }

  /** Every row of some of the {@link #files}. */
  public JavaRDD<TileRow> allOf(Collection<DataFile> some) {
    Set<DataFile> chosen = Set.copyOf(some);
    return read(files.stream().filter(file -> chosen.contains(file.file())).toList(), null)
        .map(InFile::row);
  }

  private JavaRDD<InFile> read(List<PlannedFile> some, @Nullable Set<ScanId> wanted) {
    DatasetRows rows = dataset.rows();
    JavaSparkContext spark = dataset.engine().context();
    int tasks =
        (int)
            Math.max(
                spark.defaultParallelism(),
                DataFile.totalBytes(some.stream().map(PlannedFile::file).toList()) / TASK_BYTES);
    return Rdds.parallelize(spark, some, Math.max(1, Math.min(some.size(), tasks)))
        .mapPartitions(
            own -> {
              PageReader pages = DatasetRows.taskReader(rows.storage());
              return new Flattened<>(own, file -> read(rows, pages, file, wanted));
            });
  }

  private static Iterator<InFile> read(
      DatasetRows dataset, PageReader pages, PlannedFile file, @Nullable Set<ScanId> wanted) {
    List<Integer> tileXs = List.copyOf(file.rowsByTileX().keySet());
    ReadTask<String> task =
        new ReadTask<>(
            "",
            file.file().tileY(),
            tileXs,
            wanted == null ? TimeSpan.ALL : file.times(),
            List.of(file),
            0);
    Iterator<TileHistory> histories =
        new Flattened<>(
            TileListing.of(task, Set.of(), List.of(dataset), pages),
            tile -> tile.histories(series -> true).iterator());
    return new Flattened<>(
        histories,
        history ->
            history.rows().stream()
                .filter(
                    row -> wanted == null || wanted.contains(ScanId.of(row.series(), row.time())))
                .map(
                    row ->
                        new InFile(
                            file.file(),
                            new TileRow(
                                history.label(row), history.raster(row), row.stats(), List.of())))
                .iterator());
  }
}
