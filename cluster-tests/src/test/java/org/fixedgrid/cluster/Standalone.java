package org.fixedgrid.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A Spark master and two workers of one core, each a JVM of its own on loopback. */
final class Standalone implements AutoCloseable {
  /** Two names for this machine: Spark puts a speculative task only on another host. */
  private static final List<String> HOSTS = List.of("127.0.0.1", "localhost");

  private final Spark spark;
  private final Path home;
  private final String url;
  private final Child master;
  private final Map<String, Child> workers = new HashMap<>();

  Standalone(Spark spark) throws Exception {
    this.spark = spark;
    this.home = spark.install();
    int port = Child.freePort();
    url = "spark://127.0.0.1:" + port;
    master = daemon("master.Master", "127.0.0.1", "--port", "" + port);
    master.awaitLog("New state: ALIVE");
    restoreWorkers();
  }

  Path home() {
    return home;
  }

  Map<String, String> environment() {
    return spark.environment(home);
  }

  /** For spark-submit: conf/standalone.properties, scaled down to two small workers. */
  List<String> options(Tarball product) {
    return Options.of("--properties-file", product.properties("standalone"), "--master", url)
        .with("--driver-memory", "1g")
        .conf("spark.executor.memory", "1g")
        .conf("spark.executor.cores", "1")
        .conf("spark.cores.max", "2")
        .conf("spark.default.parallelism", "4")
        .conf("spark.sql.shuffle.partitions", "4")
        .conf("spark.shuffle.io.maxRetries", "0")
        .conf("spark.executor.extraJavaOptions", Spark.QUICK_JVM)
        .conf("spark.ui.enabled", "false")
        .list();
  }

  void restoreWorkers() throws Exception {
    for (String host : HOSTS) {
      if (!workers.containsKey(host)) {
        String work = Work.folder("executors").toString();
        workers.put(host, daemon("worker.Worker", host, "-c", "1", "-m", "1g", "-d", work, url));
      }
    }
    for (Child worker : workers.values()) {
      worker.awaitLog("Successfully registered with master");
    }
  }

  /** Kills the worker that started this executor, and the executor with it. */
  void killWorkerOf(long executorPid) {
    String host =
        HOSTS.stream()
            .filter(each -> workers.get(each).isAncestorOf(executorPid))
            .findAny()
            .orElseThrow();
    workers.remove(host).close();
  }

  private Child daemon(String role, String host, String... arguments) throws IOException {
    Path scratch = Work.folder("scratch");
    Map<String, String> environment = new HashMap<>(environment());
    environment.put("SPARK_LOCAL_DIRS", Files.createDirectories(scratch).toString());
    List<String> command = new ArrayList<>();
    command.addAll(List.of(Child.JAVA, "@" + Work.CHECKOUT.resolve("conf/java-options")));
    command.addAll(List.of(Spark.QUICK_JVM.split(" ")));
    command.addAll(List.of("-Xmx256m", "-Dspark.master.rest.enabled=false"));
    command.addAll(List.of("-cp", home + "/jars/*", "org.apache.spark.deploy." + role));
    command.addAll(List.of("--host", host, "--webui-port", "0"));
    command.addAll(List.of(arguments));
    return new Child(role, scratch, environment, command);
  }

  @Override
  public void close() {
    workers.values().forEach(Child::close);
    master.close();
  }
}
