package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.store.table.TableRows;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/** The table in {@code _rejected/}: the files that could not be used when they were last tried. */
public final class Rejections {
  public static final String FOLDER = "_rejected";
  private static final String PLACE = FOLDER + "/rejected.parquet";
  private static final ResultTable<Tuple2<String, String>> TABLE =
      new ResultTable<Tuple2<String, String>>().text("path", Tuple2::_1).text("reason", Tuple2::_2);

  private Rejections() {}

  public static List<Rejection> read(Storage storage, Path root) throws IOException {
    try (Stream<Rejection> rows = rows(storage, root)) {
      return rows.toList();
    }
  }

  private static Stream<Rejection> rows(Storage storage, Path root) throws IOException {
    Path file = new Path(root, PLACE);
    return storage.exists(file)
        ? TableRows.read(storage, file)
            .map(row -> new Rejection(row.getString("path", 0), row.getString("reason", 0)))
        : Stream.empty();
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
    try (Stream<Rejection> earlier = rows(storage, root)) {
      hasEarlier = earlier.findAny().isPresent();
    }
    if (!hasEarlier && fatePages.isEmpty()) {
      transaction.add(TABLE.write(area, PLACE, Collections.emptyIterator()));
      return;
    }
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(tried.context());
    JavaPairRDD<String, String> reasons = FateTable.rejections(spark, storage, root, fatePages);
    if (hasEarlier) {
      reasons =
          Rdds.subtractByKey(
                  Rdds.parallelize(spark, List.of(PLACE), 1)
                      .flatMap(place -> rows(storage, root).iterator())
                      .mapToPair(row -> new Tuple2<>(row.path(), row.reason())),
                  tried.mapToPair(path -> new Tuple2<>(path, "")),
                  tried.getNumPartitions())
              .union(reasons);
    }
    Rdds.collect(
            Rdds.sortWithin(reasons, new HashPartitioner(1))
                .mapPartitions(sorted -> List.of(TABLE.write(area, PLACE, sorted)).iterator()))
        .forEach(transaction::add);
  }
}
