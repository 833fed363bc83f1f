package org.fixedgrid.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;

/** MinIO from conda-forge on loopback, behind a relay that can restart it at a chosen request. */
final class Minio implements AutoCloseable {
  static final String BUCKET = "results";
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final Path INSTALLED = Work.TARGET.resolve("minio");

  private final Path folder = Work.folder("minio");
  private final int port = Child.freePort();
  private final ServerSocket relay = new ServerSocket(0, 256, LOOPBACK);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Pattern> restarts = new ArrayDeque<>();
  private Child server;

  Minio() throws Exception {
    if (!Files.exists(INSTALLED.resolve("bin/minio"))) {
      Options install =
          Options.of("micromamba", "create", "--yes", "--prefix", INSTALLED)
              .with("--override-channels", "--channel", "conda-forge", "minio-server");
      new Child("micromamba", folder, Map.of(), install.list()).exitsWith(0);
    }
    Files.createDirectories(folder.resolve("data/" + BUCKET));
    server = start();
    inBackground(this::accept);
  }

  /** The client tries again while the server is down, as it does by default. */
  Options options() {
    return S3.options("http://127.0.0.1:" + relay.getLocalPort(), BUCKET, 10);
  }

  /** Has the server killed and started again just before a request, after any named earlier. */
  synchronized void restartBefore(String request) {
    restarts.add(Pattern.compile(request));
  }

  synchronized int restartsToCome() {
    return restarts.size();
  }

  private Child start() throws Exception {
    Map<String, String> settings =
        Map.of(
            "MINIO_ROOT_USER",
            S3.KEY,
            "MINIO_ROOT_PASSWORD",
            S3.KEY,
            "MINIO_BROWSER",
            "off",
            // Otherwise it asks its makers for a newer release.
            "MINIO_UPDATE",
            "off");
    List<String> command =
        Options.of(INSTALLED.resolve("bin/minio"), "server", "data")
            .with("--address", "127.0.0.1:" + port, "--certs-dir", "certs")
            .list();
    Child started = new Child("minio", folder, settings, command);
    started.awaitLog("API: http");
    return started;
  }

  private Void accept() throws IOException {
    while (true) {
      Socket client = relay.accept();
      inBackground(() -> forward(client));
    }
  }

  private Void forward(Socket client) throws Exception {
    try (client;
        Socket upstream = connect()) {
      client.setTcpNoDelay(true);
      upstream.setTcpNoDelay(true);
      inBackground(
          () -> {
            try (client) {
              return upstream.getInputStream().transferTo(client.getOutputStream());
            }
          });
      InputStream requests = client.getInputStream();
      byte[] buffer = new byte[1 << 16];
      for (int length = requests.read(buffer); length > 0; length = requests.read(buffer)) {
        restartIfDue(new String(buffer, 0, length, ISO_8859_1));
        upstream.getOutputStream().write(buffer, 0, length);
      }
    }
    return null;
  }

  private synchronized Socket connect() throws IOException {
    return new Socket(LOOPBACK, port);
  }

  private synchronized void restartIfDue(String request) throws Exception {
    if (!restarts.isEmpty() && restarts.element().matcher(request).lookingAt()) {
      restarts.remove();
      server.close();
      // A kill alone loses an upload only by chance, if it was being completed just then.
      FileUtils.cleanDirectory(folder.resolve("data/.minio.sys/multipart").toFile());
      server = start();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The client sees a failure as a closed socket.
  private void inBackground(Callable<?> task) {
    threads.submit(task);
  }

  @Override
  public synchronized void close() throws IOException {
    server.close();
    relay.close();
    threads.shutdownNow();
  }
}
