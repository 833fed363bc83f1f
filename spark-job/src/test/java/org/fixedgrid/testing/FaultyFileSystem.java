package org.fixedgrid.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/** The local disk under the scheme faulty:, where a test sees, and can fail, every operation. */
public final class FaultyFileSystem extends RawLocalFileSystem {
  /** Called before each open, create, rename, delete and mkdirs. */
  public interface Hook {
    void before(String operation, String path) throws IOException;
  }

  private static volatile Hook hook = (operation, path) -> {};

  /** Sets the hook until the result is closed. */
  public static AutoCloseable with(Hook newHook) {
    hook = newHook;
    return () -> hook = (operation, path) -> {};
  }

  public static String uri(java.nio.file.Path local) {
    TestSpark.context()
        .hadoopConfiguration()
        .set("fs.faulty.impl", FaultyFileSystem.class.getName());
    return "faulty:" + local.toAbsolutePath();
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    hook.before("open", path.toUri().getPath());
    return super.open(path, bufferSize);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    hook.before("create", path.toUri().getPath());
    java.nio.file.Path local = pathToFile(path).toPath();
    Files.createDirectories(local.getParent());
    OutputStream out = Files.newOutputStream(local);
    return new FSDataOutputStream(out, null);
  }

  @Override
  public boolean mkdirs(Path path, FsPermission permission) throws IOException {
    return mkdirs(path);
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    Files.createDirectories(pathToFile(path).toPath());
    return true;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    hook.before("rename", to.toUri().getPath());
    Files.move(pathToFile(from).toPath(), pathToFile(to).toPath(), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    hook.before("delete", path.toUri().getPath());
    return super.delete(path, recursive);
  }

  // Hadoop's own status looks up permissions by forking, and only for the scheme file:.
  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    FileStatus status = super.getFileStatus(path);
    return new FileStatus(
        status.getLen(),
        status.isDirectory(),
        1,
        status.getBlockSize(),
        status.getModificationTime(),
        status.getPath());
  }
}
