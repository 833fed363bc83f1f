package org.fixedgrid.jobs.query;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.Tuple2;

/**
 * A result of any size, brought to the driver a few pages at a time.
 *
 * <p>Spark's own toLocalIterator runs one task at a time and fetches whole partitions, and one file
 * of tiles is gigabytes as pixels. So all tasks first write pages to the executors' disks.
 */
final class ResultPager implements AutoCloseable {
  private static final int FEW_ROWS = 100;
  private static final int PAGES_A_FETCH = 64;
  private static final long BYTES_A_FETCH = 16 << 20;

  private final List<ResultPage> few = new ArrayList<>();
  private final Rdds.@Nullable Persisted<ResultPage> stored;

  ResultPager(Dataset<Row> result, ResultFormat format) {
    Option<Object> maxRows = result.queryExecution().optimizedPlan().maxRows();
    if (maxRows.isDefined() && (Long) maxRows.get() <= FEW_ROWS) {
      // For a LIMIT, this reads only as many files as it takes.
      ResultPage.cut(result.collectAsList().iterator(), format).forEachRemaining(few::add);
      stored = null;
    } else {
      stored =
          new Rdds.Persisted<>(
              result.javaRDD().mapPartitions(rows -> ResultPage.cut(rows, format)));
    }
  }

  /** Runs the query, and gives the measure of each page. */
  List<ResultPage.Measure> measure() {
    return stored == null
        ? few.stream().map(ResultPage::measure).toList()
        : Rdds.collect(stored.rdd().map(ResultPage::measure));
  }

  /** The pages in order. */
  Iterator<ResultPage> fetch(List<ResultPage.Measure> measures) {
    if (stored == null) {
      return few.iterator();
    }
    if (measures.stream().mapToLong(ResultPage.Measure::bytes).sum() <= BYTES_A_FETCH) {
      return Rdds.collect(stored.rdd()).iterator();
    }
    return Rdds.iterator(
        Rdds.sortWithin(
                stored.rdd().zipWithIndex().mapToPair(page -> new Tuple2<>(page._2(), page._1())),
                new Fetches(measures.size()))
            .values());
  }

  @Override
  public void close() {
    if (stored != null) {
      stored.close();
    }
  }

  private static final class Fetches extends Partitioner {
    private static final long serialVersionUID = 1;
    private final int pages;

    Fetches(int pages) {
      this.pages = pages;
    }

    @Override
    public int numPartitions() {
      return (pages + PAGES_A_FETCH - 1) / PAGES_A_FETCH;
    }

    @Override
    public int getPartition(Object pageNumber) {
      return (int) ((Long) pageNumber / PAGES_A_FETCH);
    }
  }
}
