package org.fixedgrid.io.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.PathAccessDeniedException;
import org.apache.hadoop.security.AccessControlException;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.RemoteFileSystem;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Failures that are not the file's fault stop the run, and never make a rejection. */
class OutsideFailureTest {
  @TempDir Path folder;
  private final Storage storage = new Storage(RemoteFileSystem.register(new Configuration()));
  private Path first;
  private Path second;

  @BeforeEach
  void write() throws IOException {
    first = Archives.abi(folder.resolve("in"), "2024-01-15T00:00:00Z");
    second = Archives.abi(folder.resolve("in"), "2024-01-15T01:00:00Z");
  }

  static List<IOException> denials() {
    return List.of(
        new AccessDeniedException("s3a://b/k", null, "Status Code: 403"),
        new AccessControlException("Permission denied: user=nobody"),
        new PathAccessDeniedException("/k"),
        new FileNotFoundException("/k (Permission denied)"),
        new IOException(new AccessDeniedException("/k")));
  }

  @ParameterizedTest
  @MethodSource("denials")
  void aDenialIsTheFilesFaultOnlyAmongReadableFiles(IOException denial) throws Exception {
    try (AutoCloseable unused = deny(denial, first.getFileName().toString())) {
      assertThatThrownBy(() -> describe(first)).isInstanceOf(BadInputException.class);
    }
    try (AutoCloseable unused = deny(denial, "")) {
      assertThatThrownBy(() -> describe(first))
          .isInstanceOf(JobException.class)
          .hasMessageContaining(denial.toString());
    }
  }

  @Test
  void memoryThatRunsOutIsFoundThoughItIsWrappedOrSwallowed() throws Exception {
    OutOfMemoryError error = new OutOfMemoryError("Java heap space");
    try (Source source = open(first)) {
      assertThatThrownBy(
              () ->
                  source.guard(
                      () -> {
                        throw new IOException(error);
                      }))
          .isInstanceOf(JobException.class)
          .hasMessageStartingWith("Out of memory");
    }
    RemoteFileSystem.Hook failing =
        name -> {
          throw error;
        };
    try (AutoCloseable unused = RemoteFileSystem.with(failing);
        Source source = open(first)) {
      assertThatThrownBy(() -> source.guard(() -> swallowing(source)))
          .isInstanceOf(JobException.class)
          .hasMessageStartingWith("Out of memory");
    }
  }

  @Test
  void aRunThatLosesAccessStopsAndKeepsItsFinishedBatch() throws Exception {
    RemoteFileSystem.register(TestSpark.context().hadoopConfiguration());
    Object[] command = {
      "harmonise",
      "remote:" + first.getParent(),
      "--to",
      "latlon-1",
      "--batch-files",
      1,
      "--out",
      folder.resolve("out")
    };
    AtomicInteger expired = new AtomicInteger();
    RemoteFileSystem.Hook expiring =
        name -> {
          if (expired.addAndGet(second.endsWith(name) ? 1 : 0) > 0) {
            throw new AccessDeniedException(name, null, "403 ExpiredToken");
          }
        };
    try (AutoCloseable unused = RemoteFileSystem.with(expiring)) {
      Cli stopped = Cli.run(command);
      assertThat(stopped.code()).isOne();
      assertThat(stopped.err()).contains("403 ExpiredToken").doesNotContain("\tat ");
    }
    assertThat(Cli.ok(command).out()).contains("Wrote 1 scene").doesNotContain("Rejected");
  }

  private static boolean swallowing(Source source) {
    try {
      return source.head(4).length > 0;
    } catch (Throwable asALibraryMight) {
      return false;
    }
  }

  private static AutoCloseable deny(IOException denial, String prefix) {
    return RemoteFileSystem.with(
        name -> {
          if (name.startsWith(prefix)) {
            throw denial;
          }
        });
  }

  private Source open(Path file) throws IOException {
    return new Source(storage, new InputFile("remote:" + file, Files.size(file), 0));
  }

  private void describe(Path file) throws IOException {
    try (Source source = open(file)) {
      assertThat(Formats.describe(source, ReadOptions.DEFAULT)).isNotEmpty();
    }
  }
}
