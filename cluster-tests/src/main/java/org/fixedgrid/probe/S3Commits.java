package org.fixedgrid.probe;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;

/** Commits that go wrong, made through the real S3 client in the folder given. Prints the ends. */
public final class S3Commits {
  private final Storage storage;

  private S3Commits(Storage storage) {
    this.storage = storage;
  }

  public static void main(String[] args) throws IOException {
    // Not in a static field: spark-submit loads this class before it sets the options.
    Configuration settings = SparkHadoopUtil.get().newConfiguration(new SparkConf());
    if (!settings.get("fs.s3a.endpoint", "").startsWith("http://127.0.0.1:")
        || !settings
            .get("fs.s3a.aws.credentials.provider", "")
            .matches("[\\w.]+\\.SimpleAWS\\w+")) {
      throw new IllegalStateException("S3A must have a loopback endpoint and the test's keys");
    }
    S3Commits commits = new S3Commits(new Storage(settings));
    commits.stall(new Path(args[0], "stalled"));
    commits.stopHalfway(new Path(args[0], "stopped"));
  }

  private void stall(Path root) throws IOException {
    try (OutputFolder stalled = OutputFolder.lock(storage, root)) {
      Transaction late = stalled.begin();
      late.put("data/late", new byte[1]);
      List<FileStatus> locks = storage.list(new Path(root, "_locks"));
      storage.fileSystem(root).delete(new Path(root, "_locks"), true);
      try (OutputFolder successor = OutputFolder.lock(storage, root)) {
        Transaction transaction = successor.begin();
        transaction.put("data/successor", new byte[1]);
        transaction.commit();
      }
      for (FileStatus lock : locks) {
        storage.write(lock.getPath(), new byte[0]);
      }
      late.commit();
    } catch (JobException e) {
      System.out.println(e.getMessage());
    }
    System.out.println("After the stall: " + names(new Path(root, "data")));
  }

  /** The uploads are completed, the removal fails, and the next writer goes through both again. */
  private void stopHalfway(Path root) throws IOException {
    byte[] twoParts = new byte[33 << 20];
    new Random(1).nextBytes(twoParts);
    Path obstacle = new Path(root, "data/old/obstacle");
    storage.write(obstacle, new byte[1]);
    try (OutputFolder output = OutputFolder.lock(storage, root)) {
      Transaction transaction = output.begin();
      transaction.area().write("data/large", new byte[1]);
      transaction.add(transaction.area().write("data/large", twoParts));
      transaction.add(transaction.area().write("data/empty", new byte[0]));
      transaction.remove("data/old");
      transaction.commit();
    } catch (IOException e) {
      System.out.println("Stopped in mid-commit: " + OutputFolder.isMidCommit(storage, root));
    }
    storage.delete(obstacle);
    OutputFolder.lock(storage, root).close();
    try (InputStream in = storage.fileSystem(root).open(new Path(root, "data/large"))) {
      boolean whole = Arrays.equals(in.readAllBytes(), twoParts);
      System.out.println("After the rerun: " + names(new Path(root, "data")) + ", whole: " + whole);
    }
  }

  private List<String> names(Path folder) throws IOException {
    return storage.list(folder).stream().map(file -> file.getPath().getName()).toList();
  }
}
