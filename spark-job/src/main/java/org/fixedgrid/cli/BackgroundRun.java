package org.fixedgrid.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.tasks.Daemons;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;

/**
 * A command on a thread of its own, for the Python package. That cannot be called back, so it asks
 * for the progress. The thread has its own job group, and the caller's stays as it is.
 */
public final class BackgroundRun {
  private final String group = "fixedgrid-" + UUID.randomUUID();
  private final Main main = new Main();
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final Thread thread;
  private volatile int code = ExitCode.FAILED;
  private int progressTaken;

  /**
   * Starts the command, in the caller's session. The JVM's own working folder cannot follow the
   * caller's.
   */
  public BackgroundRun(SparkSession spark, String workingFolder, List<String> args) {
    String[] words = args.toArray(String[]::new);
    thread =
        Daemons.named(group)
            .newThread(
                () -> {
                  SparkSession.setActiveSession(spark);
                  Storage.WORKING_FOLDER.set(java.nio.file.Path.of(workingFolder));
                  spark.sparkContext().setJobGroup(group, "fixedgrid " + words[0], false);
                  code = main.execute(new PrintWriter(out), new PrintWriter(err), words);
                });
    thread.setUncaughtExceptionHandler(
        (ended, failure) -> main.outcome.complaint = failure.toString());
    thread.start();
  }

  public static String version() {
    return Release.VERSION;
  }

  public boolean hasEnded() {
    return !thread.isAlive();
  }

  /** What it has printed to standard error since the last call. */
  public String progress() {
    String fresh = err.getBuffer().substring(progressTaken);
    progressTaken += fresh.length();
    return fresh;
  }

  /**
   * Fails the Spark job that is running, if one is. The command then gives up its lock and ends.
   */
  public void cancel() {
    Sessions.context().cancelJobGroup(group);
  }

  /** As JSON, once the command has ended. */
  public String result() {
    return Json.text(
        Map.of(
            "code",
            code,
            "text",
            out.toString(),
            "complaint",
            main.outcome.complaint,
            "summary",
            main.outcome.summary));
  }
}
