package org.fixedgrid.store.commit;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;

/**
 * Where the files of one {@link Transaction} wait, in a form that travels to executors. On an
 * object store they wait as unfinished uploads, so that publishing them copies nothing.
 */
public final class StagingArea implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String NOTE = ".upload";

  /** Held in memory by each writing task. */
  private static final int PART_BYTES = 32 << 20;

  private final Storage storage;
  private final Path root;

  /** Relative to the output folder. */
  final String name;

  /** A file being written. Not buffered. */
  public abstract static class Output extends OutputStream {
    /** What to give {@link Transaction#add(StagedFile)}, once this is closed. */
    public abstract StagedFile staged();

    @Override
    public void write(int oneByte) throws IOException {
      write(new byte[] {(byte) oneByte}, 0, 1);
    }

    @Override
    public abstract void write(byte[] bytes, int offset, int length) throws IOException;
  }

  StagingArea(Storage storage, Path root, String name) {
    this.storage = storage;
    this.root = root;
    this.name = name;
  }

  /** Starts a file for a place in the output folder. Several attempts may name the same place. */
  public Output create(String place) throws IOException {
    return Uploads.areOffered(storage, root) ? new UploadOutput(place) : new FileOutput(place);
  }

  public StagedFile write(String place, byte[] content) throws IOException {
    Output out = create(place);
    try (out) {
      out.write(content);
    }
    return out.staged();
  }

  Path folder() {
    return Journal.inside(root, name);
  }

  /** Deletes the folder, and aborts every upload but those whose notes are named. */
  void clear(Set<String> completed) throws IOException {
    if (Uploads.areOffered(storage, root)) {
      List<Path> notes =
          storage.list(folder()).stream()
              .map(FileStatus::getPath)
              .filter(file -> file.getName().endsWith(NOTE) && !completed.contains(file.getName()))
              .toList();
      InFlight.forEach(notes, this::abort);
    }
    storage.fileSystem(root).delete(folder(), true);
  }

  private void abort(Path note) throws IOException {
    try {
      new Uploads(storage, root).abort(Json.read(storage.readText(note), Uploads.Pending.class));
    } catch (FileNotFoundException e) {
      // Another writer is clearing the same folder.
    }
  }

  private final class FileOutput extends Output {
    private final String place;
    private final String file = UUID.randomUUID().toString();
    private final OutputStream out;
    private long written;

    FileOutput(String place) throws IOException {
      this.place = place;
      this.out = storage.create(new Path(folder(), file));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      written += length;
    }

    @Override
    public void close() throws IOException {
      out.close();
    }

    @Override
    public StagedFile staged() {
      return new StagedFile(place, written, file, null);
    }
  }

  private final class UploadOutput extends Output {
    private final Uploads uploads = new Uploads(storage, root);
    private final Uploads.Pending started;
    private final String note = UUID.randomUUID() + NOTE;
    private final List<String> parts = new ArrayList<>();
    private byte[] part = new byte[0];
    private int filled;
    private long written;
    private boolean closed;

    UploadOutput(String place) throws IOException {
      started = uploads.start(place);
      // Aborting all uploads under the folder instead could, from a stalled writer, hit live ones.
      storage.write(new Path(folder(), note), Json.bytes(started));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      for (int done = 0; done < length; ) {
        if (filled == PART_BYTES) {
          send();
        }
        int more = Math.min(length - done, PART_BYTES - filled);
        if (filled + more > part.length) {
          part = Arrays.copyOf(part, Math.min(PART_BYTES, Math.max(filled + more, 4 * filled)));
        }
        System.arraycopy(bytes, offset + done, part, filled, more);
        filled += more;
        done += more;
      }
    }

    private void send() throws IOException {
      parts.add(uploads.send(started, parts.size() + 1, closed, part, filled));
      written += filled;
      filled = 0;
    }

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        send();
      }
    }

    @Override
    public StagedFile staged() {
      String place = started.place();
      return new StagedFile(
          place, written, note, new Uploads.Pending(place, started.handle(), parts, written));
    }
  }
}
