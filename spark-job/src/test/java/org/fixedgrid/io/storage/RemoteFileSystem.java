package org.fixedgrid.io.storage;

import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * The local disk under the scheme remote:, as an object store. Each read is a request, as in S3A's
 * random mode, and what lies in a folder named private needs the setting fs.remote.key.
 */
public final class RemoteFileSystem extends RawLocalFileSystem {
  public static final String KEY = "open-sesame";
  public static final AtomicLong REQUESTS = new AtomicLong();
  public static final AtomicLong BYTES = new AtomicLong();

  /** Called before each request. */
  public interface Hook {
    void before(String name) throws IOException;
  }

  private static volatile Hook hook = name -> {};

  /** Sets the hook until the result is closed. */
  public static AutoCloseable with(Hook newHook) {
    hook = newHook;
    return () -> hook = name -> {};
  }

  public static Configuration register(Configuration configuration) {
    configuration.set("fs.remote.impl", RemoteFileSystem.class.getName());
    REQUESTS.set(0);
    BYTES.set(0);
    return configuration;
  }

  @Override
  public URI getUri() {
    return URI.create("remote:///");
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    if (path.getParent().getName().equals("private")
        && !KEY.equals(getConf().get("fs.remote.key"))) {
      throw new AccessDeniedException(path.toString(), null, "403 Forbidden");
    }
    FSDataInputStream in = super.open(path, bufferSize);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            hook.before(path.getName());
            int count = in.readNBytes(buffer, offset, length);
            REQUESTS.incrementAndGet();
            BYTES.addAndGet(count);
            return count == 0 ? -1 : count;
          }

          @Override
          public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }

  // Hadoop's own status looks up permissions by forking, and only for the scheme file:.
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus status = super.getFileStatus(path);
    return new FileStatus(
        status.getLen(),
        status.isDirectory(),
        1,
        1,
        status.getModificationTime(),
        status.getPath());
  }
}
