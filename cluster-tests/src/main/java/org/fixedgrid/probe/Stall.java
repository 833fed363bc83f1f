package org.fixedgrid.probe;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.StorageStatistics;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.jspecify.annotations.Nullable;

/**
 * Holds one task at the worst moment: it has written its files to HDFS, and has not told the
 * driver. The job cannot end until that task is run again elsewhere.
 */
public final class Stall implements SparkPlugin {
  /** Names a folder. Each file {@link #WANTED} put there has one task held. */
  public static final String FOLDER = "spark.fixedgrid.test.stall";

  public static final String WANTED = "wanted";

  /** Followed by the process id of the executor: the name that {@link #WANTED} is given. */
  public static final String HELD_BY = "held-by-";

  @Override
  public @Nullable DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new Holder();
  }

  /** For executors of one core, whose writes are those of the running task. */
  private static final class Holder implements ExecutorPlugin {
    private volatile @Nullable Path folder;
    private volatile long bytesBefore;

    @Override
    public void init(PluginContext context, Map<String, String> extraConf) {
      folder = Path.of(context.conf().get(FOLDER));
    }

    @Override
    public void onTaskStart() {
      bytesBefore = bytesWritten();
    }

    @Override
    public void onTaskSucceeded() {
      if (bytesWritten() > bytesBefore && claim(Objects.requireNonNull(folder))) {
        try {
          Thread.sleep(Long.MAX_VALUE);
        } catch (InterruptedException e) {
          // Spark no longer needs this attempt, which now reports a success all the same.
        }
      }
    }

    private static long bytesWritten() {
      StorageStatistics hdfs = FileSystem.getGlobalStorageStatistics().get("hdfs");
      return hdfs == null ? 0 : hdfs.getLong("bytesWritten");
    }

    private static boolean claim(Path folder) {
      Path held = folder.resolve(HELD_BY + ProcessHandle.current().pid());
      try {
        Files.move(folder.resolve(WANTED), held, StandardCopyOption.ATOMIC_MOVE);
        return true;
      } catch (NoSuchFileException e) {
        return false;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
