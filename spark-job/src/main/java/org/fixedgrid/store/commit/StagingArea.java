package org.fixedgrid.store.commit;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * Where the files of one {@link Transaction} wait, in a form that travels to executors. On an
 * object store they wait as unfinished uploads, so that publishing them copies nothing.
 *
 * <p>A file with a fixed name cannot be taken back once it is published, so it must not be lost
 * while others are. It is kept in a second folder beside the {@link CommitLog}, on an object store
 * as a copy of its upload.
 */
public final class StagingArea implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String NOTE = ".upload";

  private final Storage storage;
  private final Path root;

  /** Relative to the output folder. */
  final String name;

  private final String keptName;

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
    this.keptName = CommitLog.FOLDER + name.substring(name.lastIndexOf('/'));
  }

  /** Starts a file for a place in the output folder. Several attempts may name the same place. */
  public Output create(String place) throws IOException {
    if (!Uploads.areOffered(storage, root)) {
      return new FileOutput(place);
    }
    return new UploadOutput(place, PendingFile.isUnique(place) ? null : new FileOutput(place));
  }

  public StagedFile write(String place, byte[] content) throws IOException {
    Output out = create(place);
    try (out) {
      out.write(content);
    }
    return out.staged();
  }

  /** Stages the content of a file, which is named relative to the output folder. */
  StagedFile copy(String place, String source) throws IOException {
    return fill(create(place), source);
  }

  /** Replaces an upload that the store has lost. */
  PendingFile uploadAgain(PendingFile file, String copy) throws IOException {
    UploadOutput out = new UploadOutput(file.place(), null);
    fill(out, copy);
    return file.with(out.finished());
  }

  private StagedFile fill(Output out, String source) throws IOException {
    try (out;
        InputStream in = storage.fileSystem(root).open(Journal.inside(root, source))) {
      in.transferTo(out);
    }
    return out.staged();
  }

  Path folder() {
    return Journal.inside(root, name);
  }

  private String newNameFor(String place) {
    return (PendingFile.isUnique(place) ? name : keptName) + "/" + UUID.randomUUID();
  }

  /** Deletes both folders, and aborts every upload but those whose notes are named. */
  void clear(Set<String> completed) throws IOException {
    for (String each : Stream.of(name, keptName).distinct().toList()) {
      Path folder = Journal.inside(root, each);
      if (Uploads.areOffered(storage, root)) {
        List<Path> notes =
            storage.list(folder).stream()
                .map(FileStatus::getPath)
                .filter(
                    file -> file.getName().endsWith(NOTE) && !completed.contains(file.getName()))
                .toList();
        InFlight.forEach(notes, this::abort);
      }
      storage.fileSystem(root).delete(folder, true);
    }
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
    private final String file;
    private final @Nullable CRC32C checksum;
    private final OutputStream out;
    private long written;

    FileOutput(String place) throws IOException {
      this.place = place;
      this.file = newNameFor(place);
      this.checksum = PendingFile.isUnique(place) ? null : new CRC32C();
      this.out = storage.create(Journal.inside(root, file));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      written += length;
      if (checksum != null) {
        checksum.update(bytes, offset, length);
      }
    }

    @Override
    public void close() throws IOException {
      out.close();
    }

    @Override
    public StagedFile staged() {
      Long crc32c = checksum == null ? null : checksum.getValue();
      return new StagedFile(new PendingFile(place, file, null, written, crc32c), null);
    }
  }

  private final class UploadOutput extends Output {
    private final Uploads uploads = new Uploads(storage, root);
    private final Uploads.Pending started;
    private final Path note;
    private final @Nullable FileOutput copy;
    private final List<String> parts = new ArrayList<>();
    private byte[] part = new byte[0];
    private int filled;
    private long written;
    private boolean closed;

    UploadOutput(String place, @Nullable FileOutput copy) throws IOException {
      this.copy = copy;
      note = Journal.inside(root, newNameFor(place) + NOTE);
      started = uploads.start(place);
      // Aborting all uploads under the folder instead could, from a stalled writer, hit live ones.
      storage.write(note, Json.bytes(started));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (copy != null) {
        copy.write(bytes, offset, length);
      }
      for (int done = 0; done < length; ) {
        if (filled == Uploads.PART_BYTES) {
          send();
        }
        int more = Math.min(length - done, Uploads.PART_BYTES - filled);
        if (filled + more > part.length) {
          part =
              Arrays.copyOf(
                  part, Math.min(Uploads.PART_BYTES, Math.max(filled + more, 4 * filled)));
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
        try (copy) {
          send();
        }
      }
    }

    Uploads.Pending finished() {
      return new Uploads.Pending(started.place(), started.handle(), parts, written);
    }

    @Override
    public StagedFile staged() {
      PendingFile file =
          copy == null
              ? new PendingFile(started.place(), null, null, written, null)
              : copy.staged().pending;
      return new StagedFile(file.with(finished()), note.getName());
    }
  }
}
