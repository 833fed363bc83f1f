package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An installation of Spark: Maven's jars, and Spark's own scripts from the environment that
 * .ci/environments makes.
 */
enum Spark {
  NEWEST("newest-spark", "2.13"),
  OLDEST("oldest-spark", "2.12");

  /** The jobs are short, so starting quickly matters more than running quickly. */
  static final String QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  private final String module;
  private final String scalaVersion;

  Spark(String module, String scalaVersion) {
    this.module = module;
    this.scalaVersion = scalaVersion;
  }

  /** Makes a SPARK_HOME, which like Spark's own download has no S3A. */
  Path install() throws IOException {
    Path home = Work.folder(module);
    Files.createFile(home.resolve("RELEASE"));
    Files.createDirectory(home.resolve("conf"));
    Path jars = Files.createDirectory(home.resolve("jars"));
    for (Path jar : jars()) {
      if (!isForS3(jar)) {
        Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
      }
    }
    Path bin = Files.createDirectory(home.resolve("bin"));
    try (Stream<Path> scripts = Files.list(scripts())) {
      for (Path script : scripts.toList()) {
        Files.copy(script, bin.resolve(script.getFileName()), StandardCopyOption.COPY_ATTRIBUTES);
      }
    }
    return home;
  }

  private Path scripts() throws IOException {
    Path lib =
        Work.CHECKOUT.resolve("target/environments/" + name().toLowerCase(Locale.ROOT) + "/lib");
    assertThat(lib).as("Run .ci/environments first").isDirectory();
    try (Stream<Path> all = Files.list(lib)) {
      return all.map(each -> each.resolve("site-packages/pyspark/bin"))
          .filter(Files::isDirectory)
          .findFirst()
          .orElseThrow();
    }
  }

  Map<String, String> environment(Path home) {
    return Map.of(
        "SPARK_HOME",
        home.toString(),
        "SPARK_SCALA_VERSION",
        scalaVersion,
        "SPARK_LOCAL_IP",
        "127.0.0.1",
        "SPARK_SUBMIT_OPTS",
        QUICK_JVM);
  }

  /** What {@code --packages org.apache.hadoop:hadoop-aws} would add, as a list for --jars. */
  String s3Jars() throws IOException {
    return jars().stream()
        .filter(Spark::isForS3)
        .map(jar -> "local:" + jar.toUri().getRawPath())
        .collect(Collectors.joining(","));
  }

  private static boolean isForS3(Path jar) {
    return jar.toString().matches(".*/(hadoop-aws|com/amazonaws|software/amazon|org/wildfly)/.*");
  }

  private List<Path> jars() throws IOException {
    Path list = Work.CHECKOUT.resolve("cluster-tests/" + module + "/target/spark.classpath");
    List<Path> jars = new ArrayList<>();
    for (String entry : Files.readString(list).strip().split(File.pathSeparator, -1)) {
      if (entry.endsWith(".jar")) {
        jars.add(Path.of(entry));
      }
    }
    return jars;
  }
}
