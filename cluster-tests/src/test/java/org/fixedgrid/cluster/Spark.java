package org.fixedgrid.cluster;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** An installation of Spark, put together from Maven's jars. */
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
    Path submit = Files.createDirectory(home.resolve("bin")).resolve("spark-submit");
    try (InputStream script = Spark.class.getResourceAsStream("/spark-submit")) {
      Files.copy(script, submit);
    }
    Files.setPosixFilePermissions(submit, PosixFilePermissions.fromString("rwxr-xr-x"));
    return home;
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
