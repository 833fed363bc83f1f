package org.fixedgrid.read.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.io.storage.RemoteFileSystem;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.tasks.Partitions;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlanTest {
  @TempDir Path in;

  private final AtomicBoolean started = new AtomicBoolean();
  private final Workers lazy =
      Workers.local(
          () -> {
            started.set(true);
            return TestSpark.context();
          },
          2,
          2);

  @Test
  void aFewLocalFilesArePlannedAlikeWithoutSpark() throws IOException {
    Path deep = Files.createDirectories(in.resolve("a/b"));
    Path scene = Archives.abi(deep, "2024-01-15T00:00:00Z");
    Files.createSymbolicLink(deep.resolve("loop"), in);
    Files.writeString(in.resolve("junk.nc"), "no scene");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(in.resolve("o.zip")))) {
      zip.putNextEntry(new ZipEntry("member.nc"));
      Files.copy(scene, zip);
    }
    List<String> inputs = List.of(in.toString(), in + "/*.zip", scene.toString());

    Headers here = headers(lazy, LocalFiles.STORAGE, inputs);

    assertThat(started).isFalse();
    assertThat(here.files()).hasSize(3);
    assertThat(here.parts()).isNotEmpty();
    assertThat(here.rejections()).hasSize(1);
    assertThat(here)
        .usingRecursiveComparison()
        .isEqualTo(headers(Workers.of(TestSpark.context()), LocalFiles.STORAGE, inputs));
  }

  @Test
  void manyFilesMoveToSparkAndNoneIsLost() throws IOException {
    for (int i = 0; i < 1200; i++) {
      Files.writeString(Files.createDirectories(in.resolve("d" + i % 3)).resolve(i + ".nc"), "x");
    }

    try (Plan plan =
        Plan.of(
            lazy, LocalFiles.STORAGE, List.of(in.toString()), Selection.ALL, ReadOptions.DEFAULT)) {
      assertThat(started).isTrue();
      assertThat(plan.plannedFiles()).isEqualTo(1200);
    }
  }

  @Test
  void remoteFilesGoToSpark() throws IOException {
    Path scene = Archives.abi(in, "2024-01-15T00:00:00Z");
    Storage storage = new Storage(RemoteFileSystem.register(new Configuration()));

    assertThat(headers(lazy, storage, List.of("remote:" + scene)).parts()).isNotEmpty();
    assertThat(started).isTrue();
  }

  @Test
  void workThatMeetsFailingStorageIsTriedAgainOnSpark() {
    Partitions<Integer> doubled =
        lazy.partition(List.of(1, 2, 3), 2)
            .map(
                number -> {
                  if (TaskContext.get() == null) {
                    throw new IOException("Stale file handle");
                  }
                  return 2 * number;
                });

    assertThat(doubled.collect()).containsExactly(2, 4, 6);
  }

  private static Headers headers(Workers workers, Storage storage, List<String> inputs)
      throws IOException {
    try (Plan plan = Plan.of(workers, storage, inputs, Selection.ALL, ReadOptions.DEFAULT)) {
      return plan.headers().together();
    }
  }

  @Test
  void nothingStaysCachedOrIsListedAgainOnceTheFirstBatchIsRead() throws Exception {
    Path first = Archives.abi(in, "2024-01-15T00:00:00Z");
    Files.move(Archives.abi(in, "2024-01-15T01:00:00Z"), in.resolve("renamed.nc"));
    JavaSparkContext spark = TestSpark.context();
    Set<Integer> before = Set.copyOf(spark.getPersistentRDDs().keySet());
    Plan.Request request =
        new Plan.Request(
            List.of(in.toString()),
            Selection.ALL,
            hint -> true,
            ReadOptions.DEFAULT,
            new BatchSize(1, Long.MAX_VALUE),
            null,
            null);

    try (Plan plan = new Plan(Workers.of(spark), LocalFiles.STORAGE, request)) {
      assertThat(spark.getPersistentRDDs()).hasSizeGreaterThan(before.size());
      Iterator<Headers> batches = plan.headers().iterator();
      assertThat(batches.next().files()).containsExactly(LocalFiles.input(first));

      assertThat(spark.getPersistentRDDs().keySet()).isSubsetOf(before);
      Archives.abi(in, "2024-01-15T01:10:00Z");
      assertThat(batches.next().files()).hasSize(1);
      assertThat(plan.planned().count()).isEqualTo(2);
    }
  }
}
