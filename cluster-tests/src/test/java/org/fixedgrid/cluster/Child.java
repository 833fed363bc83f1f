package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A process that a test started. Its output is kept under target/work. */
final class Child implements AutoCloseable {
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  /** Only ends a test that hangs; generous, for a busy machine. */
  private static final Duration PATIENCE = Duration.ofMinutes(15);

  private static final Set<Child> RUNNING = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> RUNNING.forEach(Child::close)));
  }

  private final Process process;
  private final Path logs;

  Child(String name, Path folder, Map<String, String> environment, List<String> command)
      throws IOException {
    logs = Work.folder(name);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(logs.resolve("stdout").toFile())
            .redirectError(logs.resolve("stderr").toFile());
    // Above all, none of the developer's own clusters or cloud accounts.
    Map<String, String> variables = builder.environment();
    variables.keySet().removeIf(key -> key.matches("(SPARK|HADOOP|YARN|AWS|FIXEDGRID|LC)_.*"));
    variables.put("AWS_EC2_METADATA_DISABLED", "true");
    variables.put("JAVA_HOME", System.getProperty("java.home"));
    variables.put("LANG", "C.UTF-8");
    variables.put("TZ", "Asia/Kathmandu");
    variables.putAll(environment);
    process = builder.start();
    process.getOutputStream().close();
    RUNNING.add(this);
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  String out() throws IOException {
    return new String(Files.readAllBytes(logs.resolve("stdout")), StandardCharsets.UTF_8);
  }

  String err() throws IOException {
    return new String(Files.readAllBytes(logs.resolve("stderr")), StandardCharsets.UTF_8);
  }

  boolean isAlive() {
    return process.isAlive();
  }

  boolean isAncestorOf(long pid) {
    return process.descendants().anyMatch(descendant -> descendant.pid() == pid);
  }

  /** Waits for something that must happen while this process runs. */
  void await(String what, Callable<Boolean> happened) throws Exception {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (true) {
      boolean running = isAlive();
      if (happened.call()) {
        return;
      }
      if (!running || Instant.now().isAfter(deadline)) {
        close();
        fail("Waited in vain for %s. %s", what, report());
      }
      Thread.sleep(100);
    }
  }

  void awaitLog(String text) throws Exception {
    await("'" + text + "'", () -> err().contains(text) || out().contains(text));
  }

  Child exitsWith(int code) throws Exception {
    await("the end", () -> !isAlive());
    assertThat(process.exitValue()).as(report()).isEqualTo(code);
    return this;
  }

  private String report() throws IOException {
    String all = out() + err();
    return "The output in " + logs + " ends:\n" + all.substring(Math.max(0, all.length() - 4000));
  }

  /** Sends SIGKILL to this process and all that it started, as if their machine had died. */
  @Override
  public void close() {
    List<ProcessHandle> family =
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList();
    family.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
    RUNNING.remove(this);
  }
}
