package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.probe.S3Commits;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An object store has no folders and no true rename, and each Spark brings another client. */
class S3IT {
  private static final Path DISK = noisyDisk();
  private static final String COMPLETION = "POST .*tiles-.*uploadId=.*";

  @ParameterizedTest
  @EnumSource
  void readsAndWritesBuckets(Spark spark) throws Exception {
    Tarball product = Tarball.unpackInto(Work.folder("product"));
    // The name has the anonymous settings in conf/ apply. The bucket is the local server's.
    String scenes = "noaa-goes18/" + Work.AWKWARD;
    String input = "s3a://" + scenes;
    String results = "s3a://results/" + Work.AWKWARD;
    String dataset = results + "/dataset";
    Application run =
        new Application()
            .add("glob", Archive.harmonise(input + "/ab?/*.nc", dataset))
            .add("extend", Archive.harmonise(input, dataset))
            .add("again", Archive.harmonise(input, dataset))
            .add("compact", "compact", dataset)
            .add("reconcile", Archive.reconcile(dataset, results + "/record"))
            .add("quicklook", "quicklook", dataset, "--out", results + "/map.png")
            .add("export", "export", dataset, "--out", results + "/netcdf")
            .add("rows", Archive.sql(Archive.rowsQuery(Archive.parquet(dataset))))
            .add("scene", Archive.harmonise("s3a://scene/", results + "/disk"))
            .add("few", Archive.harmonise(input + "/abi", "s3a://few/dataset"))
            .add(
                "many",
                Archive.harmonise(input + "/abi", "s3a://many/dataset")
                    .with("--partition-by", "tile"));

    try (S3 s3 = new S3()) {
      for (String bucket : List.of("noaa-goes18", "results", "scene", "few", "many")) {
        s3.makeBucket(bucket);
      }
      s3.upload(DISK.getParent(), "scene");
      s3.upload(Archive.FOLDER, scenes);
      Options options =
          s3.options("noaa-goes18")
              .with("--properties-file", product.properties("noaa"), "--master", "local[2]")
              .with("--driver-memory", "1g", "--jars", Application.PROBES + "," + spark.s3Jars())
              .conf("spark.sql.shuffle.partitions", 2)
              .conf("spark.ui.enabled", false);
      Map<String, String> environment = spark.environment(spark.install());
      run.submit(product, environment, options).exitsWith(0);

      checkCommitsThatGoWrong(product, environment, options);
      assertThat(s3.openUploads("results")).doesNotContain("<Upload>");
      assertThat(run.output("scene")).contains("Wrote 1 scene");
      checkRequests(spark, s3);
    }

    assertThat(run.output("glob")).contains("Wrote 2 scenes");
    assertThat(run.output("extend")).contains("Wrote 4 scenes", "Skipped 2 files");
    assertThat(run.output("again")).contains("Wrote 0 scenes");
    assertThat(run.output("compact")).contains("Merged");
    assertThat(run.output("reconcile")).contains("Wrote 2 months");
    assertThat(run.output("quicklook")).contains("map.png");
    assertThat(run.output("export")).contains("Wrote 6 files");
    assertThat(Archive.body(run.output("rows")))
        .isEqualTo(Archive.localAnswer(Archive.rowsQuery(Archive.parquet(Archive.LOCAL_DATASET))));
  }

  /** The estimate in docs/reference/cluster.md rests on these counts. */
  private static void checkRequests(Spark spark, S3 s3) throws IOException {
    List<String> reads =
        s3.requests("scene").stream().filter(each -> each.matches("(GET|HEAD) /OR_.*")).toList();
    List<String> few = s3.requests("few");
    List<String> many = s3.requests("many");
    long fewFiles = count(few, COMPLETION);
    long manyFiles = count(many, COMPLETION);
    // Heartbeats go by the clock.
    String notLock = "(?!.*_locks).*";
    double perFile = (double) (count(many, notLock) - count(few, notLock)) / (manyFiles - fewFiles);
    System.out.printf(
        "%s: %d GETs and %d HEADs for a scene of %d bytes; %d requests for a run of %d files,"
            + " and %.1f for each further file%n",
        spark,
        count(reads, "GET .*"),
        count(reads, "HEAD .*"),
        Files.size(DISK),
        few.size(),
        fewFiles,
        perFile);

    assertThat(manyFiles).isGreaterThan(fewFiles + 4);
    assertThat(perFile).isLessThanOrEqualTo(spark == Spark.OLDEST ? 7.5 : 5.5);
    // Started, sent and completed at its place: no look, no copy and no delete.
    assertThat(count(many, ".*tiles-.*")).isEqualTo(3 * manyFiles);
    assertThat(Files.size(DISK)).isBetween(27_000_000L, 30_000_000L);
    assertThat(count(reads, "GET .*")).isBetween(1L, 12L);
  }

  private static long count(List<String> requests, String pattern) {
    return requests.stream().filter(request -> request.matches(pattern)).count();
  }

  private static void checkCommitsThatGoWrong(
      Tarball product, Map<String, String> environment, Options options) throws Exception {
    Options command =
        Options.of(environment.get("SPARK_HOME") + "/bin/spark-submit")
            .with(options.list())
            .with("--class", S3Commits.class.getName(), product.jar(), "s3a://results/commits");
    assertThat(new Child("commits", Work.TARGET, environment, command.list()).exitsWith(0).out())
        .contains(
            "lost its lock",
            "After the stall: [successor]",
            "Stopped in mid-commit: true",
            "After the rerun: [empty, large], whole: true");
  }

  /** A synthetic full disk at 2 km, with enough noise to be as large as a real one. */
  private static Path noisyDisk() {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    Random noise = new Random(1);
    try {
      return SyntheticAbi.write(
          Work.folder("disk"),
          new SyntheticScene(
              grid,
              grid.window(),
              Instant.parse("2024-01-15T00:00:00Z"),
              (lon, lat) -> 270 + 5.5 * noise.nextDouble()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
