package org.fixedgrid.io.storage;

import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.SparkEnv;

/**
 * Bytes in Spark's scratch space, in a file without a name, so that even a killed JVM leaves
 * nothing. Threads may share one: unlike a channel, it survives a reader's interruption.
 */
public final class Spool {
  private static final String LOCAL_DIR = "spark.local.dir";

  private final RandomAccessFile file;
  private volatile long size;

  private Spool(RandomAccessFile file) {
    this.file = file;
  }

  /**
   * The first of Spark's local folders, by its documented order; it has no public call for them.
   */
  public static File folder() {
    SparkEnv spark = SparkEnv.get();
    return Stream.of(
            System.getenv("LOCAL_DIRS"),
            System.getenv("SPARK_LOCAL_DIRS"),
            spark == null ? System.getProperty(LOCAL_DIR) : spark.conf().get(LOCAL_DIR, null))
        .filter(Objects::nonNull)
        .flatMap(folders -> Stream.of(folders.split(",")))
        .map(File::new)
        .filter(File::canWrite)
        .findFirst()
        .orElseGet(() -> new File(System.getProperty("java.io.tmpdir")));
  }

  public static Spool create(OutsideFailure outside) {
    try {
      File path = Files.createTempFile(folder().toPath(), "fixedgrid", ".spool").toFile();
      Spool spool = new Spool(new RandomAccessFile(path, "rw"));
      if (!path.delete()) {
        path.deleteOnExit();
      }
      return spool;
    } catch (IOException e) {
      throw outside.ofStorage(e);
    }
  }

  public long size() {
    return size;
  }

  public synchronized void append(byte[] bytes, int length, OutsideFailure outside) {
    try {
      file.seek(size);
      file.write(bytes, 0, length);
      size = file.getFilePointer();
    } catch (IOException e) {
      throw outside.ofStorage(e);
    }
  }

  /** As {@link Content#read}. */
  public synchronized int read(
      long position, byte[] buffer, int offset, int length, OutsideFailure outside) {
    int count = (int) Math.max(0, Math.min(length, size - position));
    try {
      if (count > 0) {
        file.seek(position);
        file.readFully(buffer, offset, count);
      }
      return count;
    } catch (IOException e) {
      throw outside.ofStorage(e);
    }
  }

  public void close() {
    IOUtils.closeStream(file);
  }
}
