package org.fixedgrid.jobs.angles;

import java.io.PrintWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.tasks.Progress;

/** Reports the pass over a region by the rows that finished tasks took from its range of pixels. */
final class TaskProgress implements AutoCloseable {
  private final AtomicLong pixels = new AtomicLong();
  private final SparkContext context;
  private final Progress progress;
  private final SparkListener listener =
      new SparkListener() {
        @Override
        public void onTaskEnd(SparkListenerTaskEnd end) {
          if (end.taskInfo().successful()) {
            pixels.addAndGet(end.taskMetrics().inputMetrics().recordsRead());
          }
        }
      };

  TaskProgress(SparkSession spark, ComparedRegion region, PrintWriter err) {
    context = spark.sparkContext();
    context.addSparkListener(listener);
    Window window = region.window();
    progress =
        new Progress(
            err,
            "line",
            () -> Math.min(window.height(), (double) pixels.get() / window.width()),
            () -> (double) pixels.get() / window.pixels());
  }

  @Override
  public void close() {
    progress.close();
    context.removeSparkListener(listener);
  }
}
