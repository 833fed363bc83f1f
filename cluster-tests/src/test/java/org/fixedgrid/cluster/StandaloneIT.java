package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.probe.Stall;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The packaged jar on a standalone cluster of each Spark, from HDFS to HDFS. */
@ParameterizedClass
@EnumSource(Spark.class)
class StandaloneIT {
  /** Spark logs one or the other, and only of a task that was running on an executor it lost. */
  private static final String LOST_MID_TASK =
      "ExecutorLostFailure|while it was being computed, its executor exited";

  private static Tarball product;
  private static Hdfs hdfs;
  private static String scenes;
  private static Standalone cluster;

  private final Spark spark;

  StandaloneIT(Spark spark) {
    this.spark = spark;
  }

  @BeforeAll
  static void startHdfs() throws Exception {
    product = Tarball.unpackInto(Work.folder("product"));
    hdfs = new Hdfs();
    scenes = hdfs.put(Archive.FOLDER, "scenes");
  }

  @AfterAll
  static void stopHdfs() {
    hdfs.close();
  }

  @BeforeParameterizedClassInvocation
  static void startCluster(Spark spark) throws Exception {
    cluster = new Standalone(spark);
  }

  @AfterParameterizedClassInvocation
  static void stopCluster() {
    cluster.close();
  }

  @BeforeEach
  void restoreWorkers() throws Exception {
    cluster.restoreWorkers();
  }

  @Test
  void harmoniseOutlivesAWorker() throws Exception {
    String dataset = hdfs.path(spark + "/dataset after a death");

    killAWorkerDuring(Archive.harmonise(scenes, dataset));

    assertThat(Archive.rows(dataset)).isEqualTo(Archive.rows(Archive.LOCAL_DATASET));
    assertThat(hdfs.names(dataset + "/_staging")).isEmpty();
    assertThat(hdfs.names(dataset + "/_runs")).hasSize(1);
  }

  @Test
  void reconcileOutlivesAWorker() throws Exception {
    String dataset = hdfs.put(Path.of(Archive.LOCAL_DATASET), spark + "/dataset to reconcile");
    String record = hdfs.path(spark + "/record after a death");

    killAWorkerDuring(Archive.reconcile(dataset, record));

    Archive.assertSameRecordAsLocal(record);
  }

  /** The first task to write is held, so the run ends only if a speculative copy takes over. */
  @Test
  void runsEveryCommandWithSpeculationOn() throws Exception {
    EveryCommand tour = new EveryCommand(hdfs, scenes, hdfs.path(spark + "/tour"));
    Path stall = Work.folder("stall");
    Options options =
        stalling(stall)
            .with(EveryCommand.SPARK_OPTIONS.list())
            .conf("spark.speculation", true)
            .conf("spark.speculation.quantile", 0.25)
            .conf("spark.speculation.efficiency.enabled", false)
            .conf("spark.speculation.task.duration.threshold", "3s");

    Child driver = tour.application().submit(product, cluster.environment(), options).exitsWith(0);

    assertThat(stalledExecutor(stall)).isPresent();
    assertThat(driver.err()).contains("as speculatable");
    tour.check();
    tour.checkNothingIsLeftOut();
  }

  private static void killAWorkerDuring(Options command) throws Exception {
    Path stall = Work.folder("stall");
    Map<String, String> environment = new HashMap<>(cluster.environment());
    environment.put("FIXEDGRID_LOG", "info");
    Options line = Options.of(product.launcher()).with(command.list()).with(stalling(stall).list());
    try (Child driver = new Child("driver", stall, environment, line.list())) {
      driver.await("a task to write files", () -> stalledExecutor(stall).isPresent());
      assertThat(driver.err()).doesNotContainPattern(LOST_MID_TASK);

      cluster.killWorkerOf(stalledExecutor(stall).orElseThrow());

      assertThat(driver.exitsWith(0).err()).containsPattern(LOST_MID_TASK);
    }
  }

  /** Spark's options for the cluster, with one task to be held once it has written. */
  private static Options stalling(Path stall) throws IOException {
    Files.createFile(stall.resolve(Stall.WANTED));
    return new Options(cluster.options(product))
        .conf("spark.jars", Application.PROBES)
        .conf("spark.plugins", Stall.class.getName())
        .conf(Stall.FOLDER, stall);
  }

  private static Optional<Long> stalledExecutor(Path stall) throws IOException {
    try (Stream<Path> files = Files.list(stall)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.startsWith(Stall.HELD_BY))
          .map(name -> Long.valueOf(name.substring(Stall.HELD_BY.length())))
          .findAny();
    }
  }
}
