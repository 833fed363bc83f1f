package org.fixedgrid.jobs.export.image;

import java.io.PrintWriter;
import java.io.Serializable;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.DoubleAccumulator;
import org.apache.spark.util.LongAccumulator;
import org.fixedgrid.tasks.Progress;
import org.jspecify.annotations.Nullable;

/**
 * How far an export is. It goes in steps, each of which reads tiles and then writes them; what is
 * written is counted in tiles, as tasks differ widely in their shares.
 */
public final class ExportMeter {
  /** Reading's part of the time of a step, about. */
  private static final double READING_SHARE = 0.4;

  /** The counts of one step, which tasks add to. */
  public record Step(
      DoubleAccumulator shareRead,
      LongAccumulator tilesRead,
      LongAccumulator tilesWritten,
      LongAccumulator done)
      implements Serializable {

    public <T> JavaRDD<T> reading(JavaRDD<T> tiles) {
      double share = 1.0 / Math.max(1, tiles.getNumPartitions());
      return tiles
          .mapPartitions(
              partition -> {
                // Counted when the task ends.
                shareRead.add(share);
                return partition;
              })
          .map(
              tile -> {
                tilesRead.add(1);
                return tile;
              });
    }

    private double fraction() {
      double written = (double) tilesWritten.sum() / Math.max(1, tilesRead.sum());
      return Math.min(1, shareRead.sum())
          * (READING_SHARE + (1 - READING_SHARE) * Math.min(1, written));
    }
  }

  private final SparkContext spark;
  private final LongAccumulator done;
  private @Nullable Step step;
  private double before;
  private double share;

  public ExportMeter(SparkContext spark) {
    this.spark = spark;
    done = spark.longAccumulator();
  }

  /** Ends the last step, and starts one that is this share of all the work. */
  public synchronized Step next(double shareOfAll) {
    before += share;
    share = shareOfAll;
    step =
        new Step(spark.doubleAccumulator(), spark.longAccumulator(), spark.longAccumulator(), done);
    return step;
  }

  synchronized double fraction() {
    return step == null ? 0 : before + share * step.fraction();
  }

  /** Reports until it is closed; the noun is what {@link Step#done} counts. */
  public Progress report(PrintWriter err, String noun) {
    return new Progress(err, noun, done::sum, this::fraction);
  }
}
