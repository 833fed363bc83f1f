package org.fixedgrid.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A command's {@code --out} folder, which it may be run into again.
 *
 * <p>Results are made in a staging folder and moved into place by {@link #publish}, so a run that
 * fails leaves the last one's results. A manifest lists what the command wrote, and only that is
 * ever replaced: anything else in the way is refused before the work starts.
 */
public final class ResultFolder implements AutoCloseable {
  private static final String MANIFEST = "_results.json";
  private static final String STAGING = "_results-staging";

  record Written(String path, long bytes) {}

  record Manifest(String command, List<Written> files) {}

  private final Storage storage;
  private final Path root;
  private final String command;
  private final List<String> names;

  private ResultFolder(Storage storage, Path root, String command, List<String> names) {
    this.storage = storage;
    this.root = root;
    this.command = command;
    this.names = names;
  }

  /**
   * Claims a folder that is new, empty, or this command's own.
   *
   * @param names every file and folder that the command may write directly inside it
   * @throws UsageException if the folder holds something else
   */
  public static ResultFolder open(Storage storage, String out, String command, String... names)
      throws IOException {
    ResultFolder folder = new ResultFolder(storage, storage.qualify(out), command, List.of(names));
    folder.claim();
    return folder;
  }

  /** Where a result stands once it is published. */
  public Path path(String name) {
    return new Path(root, name);
  }

  /** Where to write a result, such as a folder of Parquet files. It does not exist yet. */
  public Path stage(String name) {
    if (!names.contains(name)) {
      throw new IllegalArgumentException(name + " is not among the results " + names);
    }
    return new Path(path(STAGING), name);
  }

  public void write(String name, byte[] content) throws IOException {
    storage.write(stage(name), content);
  }

  /** Replaces all results of the last run by those that were staged. */
  public void publish() throws IOException {
    List<Written> old = ownResults();
    List<Written> fresh = results(path(STAGING));
    List<Written> both = new ArrayList<>(old);
    both.addAll(fresh);
    // Should the run die here, the next one still knows every file for its own.
    saveManifest(both);
    for (Written file : old) {
      storage.delete(path(file.path));
    }
    for (Written file : fresh) {
      storage.move(new Path(path(STAGING), file.path), path(file.path));
    }
    saveManifest(fresh);
  }

  /** Drops whatever was staged and not published. */
  @Override
  public void close() throws IOException {
    storage.fileSystem(root).delete(path(STAGING), true);
  }

  private void claim() throws IOException {
    if (storage.exists(root) && !storage.fileSystem(root).getFileStatus(root).isDirectory()) {
      throw refusal("it is a file");
    }
    if (storage.exists(path(MANIFEST))) {
      ownResults();
      close();
      return;
    }
    for (FileStatus child : storage.list(root)) {
      if (!child.getPath().getName().startsWith(".")) {
        throw refusal(
            "it holds " + child.getPath().getName() + ", which is no result of " + command);
      }
    }
    storage.write(path(MANIFEST), Json.bytes(new Manifest(command, List.of())));
  }

  /** The published results, once each is known to be as this command left it. */
  private List<Written> ownResults() throws IOException {
    Manifest manifest;
    try {
      manifest = Json.read(storage.readText(path(MANIFEST)), Manifest.class);
    } catch (JsonProcessingException e) {
      throw refusal("its " + MANIFEST + " cannot be read");
    }
    if (manifest == null || manifest.files == null || !command.equals(manifest.command)) {
      throw refusal("it holds the results of another command");
    }
    List<Written> found = results(root);
    for (Written file : found) {
      if (!manifest.files.contains(file)) {
        throw refusal(file.path + " in it was changed, or not written by " + command);
      }
    }
    return found;
  }

  private List<Written> results(Path folder) throws IOException {
    List<Written> files = new ArrayList<>();
    for (FileStatus child : storage.list(folder)) {
      if (names.contains(child.getPath().getName())) {
        collect(child, "", files);
      }
    }
    return files;
  }

  private void collect(FileStatus status, String prefix, List<Written> files) throws IOException {
    String name = status.getPath().getName();
    if (status.isDirectory()) {
      for (FileStatus child : storage.list(status.getPath())) {
        collect(child, prefix + name + "/", files);
      }
    } else if (!name.startsWith(".") && !name.equals("_SUCCESS")) {
      files.add(new Written(prefix + name, status.getLen()));
    }
  }

  private void saveManifest(List<Written> files) throws IOException {
    Path draft = new Path(path(STAGING), MANIFEST);
    storage.write(draft, Json.bytes(new Manifest(command, files)));
    storage.move(draft, path(MANIFEST));
  }

  private UsageException refusal(String reason) {
    return new UsageException(
        "Cannot write to " + root + ": " + reason + ". Give --out a new or empty folder");
  }
}
