package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An object store has no folders and no true rename, and each Spark brings another client. */
class S3IT {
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
            .add("rows", Archive.sql(Archive.rowsQuery(Archive.parquet(dataset))));

    try (S3 s3 = new S3()) {
      s3.makeBucket("noaa-goes18");
      s3.makeBucket("results");
      s3.upload(Archive.FOLDER, scenes);
      Options options =
          s3.options("noaa-goes18")
              .with("--properties-file", product.properties("noaa"), "--master", "local[2]")
              .with("--driver-memory", "1g", "--jars", Application.PROBES + "," + spark.s3Jars())
              .conf("spark.sql.shuffle.partitions", 2)
              .conf("spark.ui.enabled", false);
      run.submit(product, spark.environment(spark.install()), options).exitsWith(0);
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
}
