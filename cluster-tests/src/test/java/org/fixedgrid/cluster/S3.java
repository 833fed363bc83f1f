package org.fixedgrid.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** S3Proxy on loopback, holding its objects in memory. */
final class S3 implements AutoCloseable {
  /** Both the access key and the secret one. */
  static final String KEY = "loopback-test";

  private static final Pattern REQUEST =
      Pattern.compile("request: Request[(\\[](\\w+) http://[^/]+/([^/?)]+)(\\S*)[)\\]]@");

  private final String endpoint;
  private final Child server;
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  S3() throws Exception {
    endpoint = "http://127.0.0.1:" + Child.freePort();
    Path folder = Work.folder("s3");
    Files.write(
        folder.resolve("s3proxy.conf"),
        List.of(
            "s3proxy.endpoint=" + endpoint,
            "s3proxy.authorization=none",
            "s3proxy.ignore-unknown-headers=true",
            "jclouds.provider=transient",
            "jclouds.identity=test",
            "jclouds.credential=test"));
    Options command =
        Options.of(Child.JAVA, "-Xmx512m", "-XX:+UseSerialGC", "-jar")
            .with(Work.TARGET.resolve("s3proxy.jar"), "--properties", "s3proxy.conf");
    server = new Child("s3proxy", folder, Map.of("LOG_LEVEL", "debug"), command.list());
    server.awaitLog("Started Server");
  }

  Options options(String publicBucket) {
    return options(endpoint, publicBucket, 1);
  }

  /** Pins the endpoint, the region and the credentials, so that S3A has nothing to look up. */
  static Options options(String endpoint, String publicBucket, int attempts) {
    String s3a = "spark.hadoop.fs.s3a.";
    return Options.of()
        .conf(s3a + "endpoint", endpoint)
        // A bucket's own settings win, so no line in conf/ may be left to name another host.
        .conf(s3a + "bucket." + publicBucket + ".endpoint", endpoint)
        .conf(s3a + "endpoint.region", "us-east-1")
        .conf(s3a + "cross.region.access.enabled", false)
        .conf(s3a + "path.style.access", true)
        .conf(s3a + "connection.ssl.enabled", false)
        .conf(
            s3a + "aws.credentials.provider",
            "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider")
        .conf(s3a + "access.key", KEY)
        .conf(s3a + "secret.key", KEY)
        .conf(s3a + "retry.limit", attempts)
        .conf(s3a + "attempts.maximum", attempts);
  }

  void makeBucket(String bucket) throws Exception {
    put(bucket, BodyPublishers.noBody());
  }

  /**
   * Uploads the files under a folder with no marker for any folder, as NOAA's buckets hold them.
   */
  void upload(Path folder, String bucketAndPrefix) throws Exception {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        put(bucketAndPrefix + "/" + folder.relativize(file), BodyPublishers.ofFile(file));
      }
    }
  }

  /** Every request for a bucket so far, as its method and its path with the query. */
  List<String> requests(String bucket) throws IOException {
    return REQUEST
        .matcher(server.out())
        .results()
        .filter(request -> request.group(2).equals(bucket))
        .map(request -> request.group(1) + " " + request.group(3))
        .toList();
  }

  /** The XML list of a bucket's multipart uploads that are neither completed nor aborted. */
  String openUploads(String bucket) throws Exception {
    HttpResponse<String> response =
        client.send(
            HttpRequest.newBuilder(URI.create(endpoint + "/" + bucket + "?uploads")).build(),
            BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return response.body();
  }

  private void put(String key, BodyPublisher body) throws Exception {
    String path = new URI(null, null, "/" + key, null).toASCIIString().replace("+", "%2B");
    HttpResponse<String> response =
        client.send(
            HttpRequest.newBuilder(URI.create(endpoint + path)).PUT(body).build(),
            BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
  }

  @Override
  public void close() {
    server.close();
  }
}
