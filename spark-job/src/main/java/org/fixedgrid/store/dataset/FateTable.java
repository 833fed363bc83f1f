package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.store.table.TableRows;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/** The table in {@code _fates/}: a row for each file that the latest run listed. */
public final class FateTable {
  public static final String FOLDER = "_fates";
  private static final String PAGE = "fates-[0-9a-f-]{36}\\.parquet";
  private static final ResultTable<FileFate> TABLE =
      new ResultTable<FileFate>()
          .text("path", FileFate::path)
          .text("fate", file -> file.fate().toString())
          .text("reason", FileFate::reason)
          .text("copy_of", FileFate::copyOf);
  private static final int ROWS_PER_PAGE = 500_000;

  private FateTable() {}

  /** Removes the rows of earlier runs. */
  public static void clear(Storage storage, Path root, Transaction transaction) throws IOException {
    for (FileStatus page : storage.list(new Path(root, FOLDER))) {
      if (page.getPath().getName().matches(PAGE)) {
        transaction.remove(FOLDER + "/" + page.getPath().getName());
      }
    }
  }

  /** Adds a page, and returns its place. */
  public static String stage(Transaction transaction, Collection<FileFate> fates)
      throws IOException {
    StagedFile page = write(transaction.area(), fates.iterator());
    transaction.add(page);
    return page.place();
  }

  /** Adds pages that the executors write, for about this many rows. */
  public static void stage(Transaction transaction, JavaRDD<FileFate> fates, long rows) {
    StagingArea area = transaction.area();
    Rdds.collect(
            fates
                .coalesce((int) (rows / ROWS_PER_PAGE) + 1)
                .mapPartitions(some -> List.of(write(area, some)).iterator()))
        .forEach(transaction::add);
  }

  private static StagedFile write(StagingArea area, Iterator<FileFate> fates) throws IOException {
    return TABLE.write(area, FOLDER + "/fates-" + UUID.randomUUID() + ".parquet", fates);
  }

  /** The path and reason of each rejected file in some committed pages. */
  public static JavaPairRDD<String, String> rejections(
      JavaSparkContext spark, Storage storage, Path root, List<String> places) {
    return Rdds.parallelize(
            spark, places, Math.max(1, Math.min(places.size(), spark.defaultParallelism())))
        .flatMap(place -> TableRows.read(storage, new Path(root, place)).iterator())
        .filter(row -> row.getString("fate", 0).equals(Fate.REJECTED.toString()))
        .mapToPair(row -> new Tuple2<>(row.getString("path", 0), row.getString("reason", 0)));
  }
}
