package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** MinIO is killed in mid-commit, and comes back without its unfinished uploads. */
class MinioIT {
  private static final String DATASET = "s3a://" + Minio.BUCKET + "/dataset";
  private static final String CUBE = "s3a://" + Minio.BUCKET + "/cube.zarr";

  @ParameterizedTest
  @EnumSource
  void aRestartInMidCommitNeedsNoMending(Spark spark) throws Exception {
    Tarball product = Tarball.unpackInto(Work.folder("product"));
    String localCube = Work.folder("cube").resolve("cube.zarr").toString();
    Options harmonise = Archive.harmonise(Archive.FOLDER.toUri().toString(), DATASET);
    Application run =
        new Application()
            .add("broken", harmonise)
            .add("rerun", harmonise)
            .add("rows", Archive.sql(Archive.rowsQuery(Archive.parquet(DATASET))))
            .add("february", export(DATASET, CUBE).with("--from", "2024-02"))
            // January takes the first chunks, and February's move along the time axis.
            .add("january", export(DATASET, CUBE))
            // Each Spark has its own zstd, so only its own chunks are the same to the byte.
            .add("local", export(Archive.LOCAL_DATASET, localCube))
            .add("chunks", Archive.sql(chunksQuery(CUBE)));

    Child driver;
    try (Minio minio = new Minio()) {
      minio.restartBefore(completion("tiles-\\S*"));
      minio.restartBefore(completion("C12/1\\.\\d+\\.\\d+"));
      Options options =
          minio
              .options()
              .with("--master", "local[2]", "--driver-memory", "1g")
              .with("--jars", Application.PROBES + "," + spark.s3Jars())
              .conf("spark.sql.shuffle.partitions", 2)
              .conf("spark.ui.enabled", false);
      driver = run.submit(product, spark.environment(spark.install()), options).exitsWith(0);
      assertThat(minio.restartsToCome()).isZero();
    }

    assertThat(run.failure("broken")).contains("The store lost", "Run the command again");
    assertThat(driver.err()).containsOnlyOnce("Rolled back an unfinished commit in " + DATASET);
    assertThat(run.output("rerun")).contains("Wrote 6 scenes");
    assertThat(Archive.body(run.output("rows")))
        .isEqualTo(Archive.localAnswer(Archive.rowsQuery(Archive.parquet(Archive.LOCAL_DATASET))));
    assertThat(run.output("january")).contains("Wrote 1 image");
    assertThat(Archive.body(run.output("chunks")))
        .isEqualTo(Archive.localAnswer(chunksQuery(localCube)));
  }

  private static Options export(String dataset, String cube) {
    return Options.of("export", dataset, "--bands", "C12", "--format", "zarr", "--out", cube);
  }

  private static String completion(String name) {
    return "POST \\S*/" + name + "\\?uploadId=";
  }

  private static String chunksQuery(String cube) {
    return "SELECT substring_index(path, '/', -1), md5(content) FROM binaryFile.`"
        + cube
        + "/C12` ORDER BY 1";
  }
}
