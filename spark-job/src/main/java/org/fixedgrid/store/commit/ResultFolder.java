package org.fixedgrid.store.commit;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;
import org.jspecify.annotations.Nullable;

/**
 * A command's {@code --out} folder, which it may be run into again.
 *
 * <p>Results are made in a staging folder and committed by {@link #publish}, so a run that fails
 * leaves the last one's results. A manifest lists what the command wrote, and only that is ever
 * replaced: anything else in the way is refused before the work starts.
 */
public final class ResultFolder implements AutoCloseable {
  private static final String MANIFEST = "_results.json";

  /** Left by a run of release 1.0.0 that died. */
  private static final String OLD_STAGING = "_results-staging";

  record Written(String path, long bytes) {}

  record Manifest(String command, @Nullable String fixedgridVersion, List<Written> files) {}

  private final Storage storage;
  private final Path root;
  private final String command;
  private final List<String> names;
  private final OutputFolder output;
  private final Transaction transaction;

  private ResultFolder(Storage storage, Path root, String command, List<String> names)
      throws IOException {
    this.storage = storage;
    this.root = root;
    this.command = command;
    this.names = names;
    if (storage.isFile(root)) {
      throw refusal("it is a file");
    }
    // A folder that is not ours is refused before the lock can leave a trace in it.
    if (!OutputFolder.isMidCommit(storage, root)) {
      ownResults();
    }
    this.output = OutputFolder.lock(storage, root);
    this.transaction = output.begin();
  }

  /**
   * Claims a folder that is new, empty, or this command's own.
   *
   * @param names every file and folder that the command may write directly inside it
   * @throws UsageException if the folder holds something else
   */
  public static ResultFolder open(Storage storage, String out, String command, String... names)
      throws IOException {
    return new ResultFolder(storage, storage.qualify(out), command, List.of(names));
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
    return new Path(transaction.staging(), name);
  }

  public void write(String name, byte[] content) throws IOException {
    storage.write(stage(name), content);
  }

  /** Replaces all results of the last run by those that were staged. */
  public void publish() throws IOException {
    ownResults().forEach(file -> transaction.remove(file.path));
    List<Written> fresh = results(transaction.staging());
    fresh.forEach(file -> transaction.add(file.path, file.path));
    transaction.put(MANIFEST, Json.bytes(new Manifest(command, Release.VERSION, fresh)));
    transaction.commit();
    storage.fileSystem(root).delete(path(OLD_STAGING), true);
  }

  /** Drops whatever was staged and not published. */
  @Override
  public void close() throws IOException {
    output.close();
  }

  /** The published results, once each is known to be as this command left it. */
  private List<Written> ownResults() throws IOException {
    if (!storage.exists(path(MANIFEST))) {
      for (FileStatus child : storage.list(root)) {
        String name = child.getPath().getName();
        if (!name.startsWith(".") && !OutputFolder.isBookkeeping(name)) {
          throw refusal("it holds " + name + ", which is no result of " + command);
        }
      }
      return List.of();
    }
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

  private UsageException refusal(String reason) {
    return new UsageException(
        "Cannot write to " + root + ": " + reason + ". Give --out a new or empty folder");
  }
}
