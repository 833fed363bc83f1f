package org.fixedgrid.tasks;

import java.io.PrintWriter;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.DoubleAccumulator;

/**
 * Reports how far a job has come through its batches. Each batch weighs by its bytes, and tasks
 * count the items in it. A retried task may count twice; no row does.
 */
public final class Meter implements AutoCloseable {
  private final DoubleAccumulator done;
  private final long totalBytes;
  private final Progress progress;
  private long bytesBefore;
  private long batchBytes;
  private double itemsBefore;
  private double batchItems = 1;

  /** {@code noun} is what is counted, in the singular. */
  public Meter(JavaSparkContext spark, PrintWriter err, String noun, long totalBytes) {
    this.done = spark.sc().doubleAccumulator(noun + "s done");
    this.totalBytes = Math.max(1, totalBytes);
    this.progress = new Progress(err, noun, done::sum, this::fraction);
  }

  /** Tasks add to it as they finish items, or parts of items. */
  public DoubleAccumulator counter() {
    return done;
  }

  /** Ends the batch before, and starts one of so many of the job's bytes. */
  public synchronized void startBatch(long bytes) {
    bytesBefore += batchBytes;
    batchBytes = bytes;
    itemsBefore = done.sum();
  }

  /** How many items the batch has. */
  public synchronized void expect(long items) {
    batchItems = Math.max(1, items);
  }

  synchronized double fraction() {
    double ofBatch = Math.min(1, (done.sum() - itemsBefore) / batchItems);
    return (bytesBefore + batchBytes * ofBatch) / totalBytes;
  }

  @Override
  public void close() {
    progress.close();
  }
}
