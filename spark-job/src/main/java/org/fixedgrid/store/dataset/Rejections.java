package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.commit.Transaction;
import scala.Tuple2;

/** The table in {@code _rejected/}: the files that could not be used when they were last tried. */
public final class Rejections {
  public static final String FOLDER = "_rejected";
  private static final String PLACE = FOLDER + "/rejected.parquet";
  private static final List<String> COLUMNS = List.of("path", "reason");

  private Rejections() {}

  public static List<Rejection> read(Storage storage, Path root) throws IOException {
    try (Stream<List<String>> rows = rows(storage, root)) {
      return rows.map(row -> new Rejection(row.get(0), row.get(1))).toList();
    }
  }

  private static Stream<List<String>> rows(Storage storage, Path root) throws IOException {
    Path file = new Path(root, PLACE);
    return storage.exists(file) ? StringRows.read(storage, file, COLUMNS) : Stream.empty();
  }

  /**
   * Replaces the table, on the executors. It is written even when empty, so that a query on it
   * always works.
   *
   * @param tried the paths whose earlier rows no longer hold
   * @param fatePages the committed pages of the {@link FateTable} that have new rejections
   */
  public static void update(
      Storage storage,
      Path root,
      Transaction transaction,
      JavaRDD<String> tried,
      List<String> fatePages)
      throws IOException {
    StagingArea area = transaction.area();
    boolean hasEarlier;
    try (Stream<List<String>> earlier = rows(storage, root)) {
      hasEarlier = earlier.findAny().isPresent();
    }
    if (!hasEarlier && fatePages.isEmpty()) {
      transaction.add(write(area, Collections.emptyIterator()));
      return;
    }
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(tried.context());
    JavaPairRDD<String, String> reasons = FateTable.rejections(spark, storage, root, fatePages);
    if (hasEarlier) {
      reasons =
          spark
              .parallelize(List.of(PLACE), 1)
              .flatMap(place -> rows(storage, root).iterator())
              .mapToPair(row -> new Tuple2<>(row.get(0), row.get(1)))
              .subtractByKey(
                  tried.mapToPair(path -> new Tuple2<>(path, "")), tried.getNumPartitions())
              .union(reasons);
    }
    reasons
        .repartitionAndSortWithinPartitions(new HashPartitioner(1))
        .mapPartitions(sorted -> List.of(write(area, sorted)).iterator())
        .collect()
        .forEach(transaction::add);
  }

  private static StagedFile write(StagingArea area, Iterator<Tuple2<String, String>> reasons)
      throws IOException {
    return StringRows.stage(area, PLACE, COLUMNS, reasons, row -> List.of(row._1(), row._2()));
  }
}
