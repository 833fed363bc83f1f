package org.fixedgrid.io.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.fixedgrid.error.UsageException;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's file systems, in a form that travels to executors.
 *
 * <p>Local files are written through java.nio: without its native library Hadoop forks a process
 * for the permissions of each one, and leaves a checksum file beside it.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int BUFFER_BYTES = 1 << 16;

  // Plain strings: a Configuration takes milliseconds to deserialise, in every task.
  private final Map<String, String> settings = new HashMap<>();
  private final Map<String, String> own;
  private transient volatile @Nullable Configuration configuration;

  public Storage(Configuration configuration) {
    this(configuration, Map.of());
  }

  /** With settings that hold for this storage alone, such as one read's credentials. */
  public Storage(Configuration configuration, Map<String, String> own) {
    configuration.forEach(entry -> settings.put(entry.getKey(), entry.getValue()));
    settings.putAll(own);
    this.own = Map.copyOf(own);
  }

  public Configuration configuration() {
    Configuration known = configuration;
    if (known == null) {
      known = new Configuration(false);
      settings.forEach(known::set);
      configuration = known;
    }
    return known;
  }

  public FileSystem fileSystem(Path path) throws IOException {
    FileSystem found = PrivateFileSystems.get(path, configuration(), own);
    return found instanceof LocalFileSystem local ? local.getRawFileSystem() : found;
  }

  /** Where the caller of the command on this thread is, if not in the JVM's working folder. */
  public static final ThreadLocal<java.nio.file.Path> WORKING_FOLDER = new ThreadLocal<>();

  /** A path as the user typed it, with its scheme and working folder made explicit. */
  public Path qualify(String text) throws IOException {
    if (text.isBlank()) {
      throw new UsageException("A path is empty");
    }
    // Hadoop would take the "a" of "a:b.nc" for a scheme.
    Path path =
        text.matches("(?s)[^/]*:[^/].*") ? new Path(null, null, "./" + text) : new Path(text);
    FileSystem files = fileSystem(path);
    java.nio.file.Path working = WORKING_FOLDER.get();
    return working != null && files instanceof RawLocalFileSystem
        ? path.makeQualified(files.getUri(), new Path("file", null, working.toString()))
        : files.makeQualified(path);
  }

  /** The same file for java.nio, or null if it is not on this machine's own file system. */
  public static java.nio.file.@Nullable Path local(Path path) {
    return "file".equals(path.toUri().getScheme())
        ? java.nio.file.Path.of(path.toUri().getPath())
        : null;
  }

  /** Refuses to write a result into what it is made from. */
  public void requireOutside(String out, Path input) throws IOException {
    if (isInside(out, input)) {
      throw new UsageException("--out " + out + " lies in the dataset itself; choose another");
    }
  }

  public boolean isInside(String out, Path input) throws IOException {
    return (realPath(qualify(out)) + "/").startsWith(realPath(input) + "/");
  }

  /** A local path with the links in it followed, as far as it exists. */
  private static Path realPath(Path path) throws IOException {
    java.nio.file.Path local = local(path);
    return local == null ? path : new Path("file", null, local.toFile().getCanonicalPath());
  }

  public boolean exists(Path path) throws IOException {
    return fileSystem(path).exists(path);
  }

  /** Empty if nothing is there. */
  public Optional<FileStatus> status(Path path) throws IOException {
    try {
      return Optional.of(fileSystem(path).getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  public boolean isFile(Path path) throws IOException {
    return status(path).filter(FileStatus::isFile).isPresent();
  }

  /** What a folder holds, in order of name; nothing if it does not exist. */
  public List<FileStatus> list(Path folder) throws IOException {
    try {
      List<FileStatus> children = new ArrayList<>(List.of(fileSystem(folder).listStatus(folder)));
      children.sort(FileStatus::compareTo);
      return children;
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  public void makeFolder(Path folder) throws IOException {
    java.nio.file.Path local = local(folder);
    if (local != null) {
      if (!Files.isDirectory(local)) {
        Files.createDirectories(local);
      }
    } else if (!fileSystem(folder).mkdirs(folder)) {
      throw new IOException("Cannot make the folder " + folder);
    }
  }

  /** Opens a file for writing, making its folder and replacing what was there. Not buffered. */
  public OutputStream create(Path path) throws IOException {
    java.nio.file.Path local = local(path);
    if (local == null) {
      return fileSystem(path).create(path, true, BUFFER_BYTES);
    }
    makeFolder(path.getParent());
    return Files.newOutputStream(local);
  }

  public void write(Path path, byte[] content) throws IOException {
    try (OutputStream out = create(path)) {
      out.write(content);
    }
  }

  /** Writes a file's content to a stream, which it may close. */
  public interface Drafter {
    void write(OutputStream out) throws IOException;
  }

  /** Puts a file in place only once it is whole, so that a failure leaves the old one. */
  public void replace(Path file, Drafter content) throws IOException {
    Path draft = new Path(file.getParent(), ".draft-" + UUID.randomUUID());
    try {
      try (OutputStream out = create(draft)) {
        content.write(out);
      }
      move(draft, file);
    } finally {
      delete(draft);
    }
  }

  public byte[] read(Path path) throws IOException {
    try (InputStream in = fileSystem(path).open(path)) {
      return in.readAllBytes();
    }
  }

  public String readText(Path path) throws IOException {
    return new String(read(path), StandardCharsets.UTF_8);
  }

  /** Moves a file, replacing the target. Readers see the new file whole or not at all. */
  public void move(Path from, Path to) throws IOException {
    makeFolder(to.getParent());
    if (rename(from, to)) {
      return;
    }
    if (exists(from)) {
      delete(to);
    }
    if (!rename(from, to)) {
      throw new IOException("Cannot move " + from + " to " + to);
    }
  }

  /**
   * Moves a file into a folder that exists. A local disk and HDFS replace the target in the same
   * step.
   *
   * @return false if the file is missing, or the store will not replace the target
   */
  public boolean rename(Path from, Path to) throws IOException {
    java.nio.file.Path localFrom = local(from);
    java.nio.file.Path localTo = local(to);
    FileSystem files = fileSystem(from);
    try {
      if (localFrom != null && localTo != null) {
        Files.move(localFrom, localTo, StandardCopyOption.ATOMIC_MOVE);
      } else if (files instanceof DistributedFileSystem hdfs) {
        hdfs.rename(from, to, Options.Rename.OVERWRITE);
      } else {
        return files.rename(from, to);
      }
      return true;
    } catch (NoSuchFileException | FileNotFoundException | FileAlreadyExistsException e) {
      return false;
    }
  }

  /** Deletes one file or one empty folder, never a tree. A missing one is no error. */
  public void delete(Path path) throws IOException {
    java.nio.file.Path local = local(path);
    try {
      if (local != null) {
        Files.delete(local);
      } else if (!fileSystem(path).delete(path, false) && exists(path)) {
        throw new IOException("Cannot delete " + path);
      }
    } catch (NoSuchFileException | FileNotFoundException e) {
      // Already gone, as after a crash between two steps.
    }
  }
}
