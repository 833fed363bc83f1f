package org.fixedgrid.io.storage;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * File systems for reads that bring settings of their own. Hadoop's cache knows a file system by
 * its address alone, so it would give them another read's credentials, or give theirs away.
 */
final class PrivateFileSystems {
  private static final Cache<List<Object>, FileSystem> OPEN =
      Caffeine.newBuilder()
          .expireAfterAccess(Duration.ofHours(6))
          .<List<Object>, FileSystem>evictionListener(
              (key, files, cause) -> IOUtils.closeStream(files))
          .build();

  private PrivateFileSystems() {}

  /** {@code own} are the settings by which the configuration differs from the context's. */
  static FileSystem get(Path path, Configuration configuration, Map<String, String> own)
      throws IOException {
    if (own.isEmpty()) {
      return path.getFileSystem(configuration);
    }
    URI uri = path.toUri();
    List<Object> key =
        Arrays.asList(
            uri.getScheme(), uri.getAuthority(), UserGroupInformation.getCurrentUser(), own);
    try {
      return OPEN.get(key, unused -> open(uri, configuration));
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e.getCause());
    }
  }

  private static FileSystem open(URI uri, Configuration configuration) {
    try {
      return FileSystem.newInstance(uri, configuration);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }
}
