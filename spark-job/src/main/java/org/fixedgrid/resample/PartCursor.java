package org.fixedgrid.resample;

import java.io.Closeable;
import org.fixedgrid.formats.Formats;
import org.fixedgrid.io.BadInputException;
import org.fixedgrid.io.Source;
import org.fixedgrid.io.Storage;
import org.fixedgrid.scene.Part;
import org.fixedgrid.scene.PartReader;
import org.fixedgrid.scene.PixelRows;
import org.fixedgrid.scene.ReadOptions;
import org.fixedgrid.scene.RejectedFileException;
import org.jspecify.annotations.Nullable;

/** A place in one part, moving south. The file is open only between first read and finish. */
final class PartCursor implements Closeable {
  private final Part part;
  private final ReadOptions options;
  private final Source source;
  private @Nullable PartReader reader;
  private int nextLine;

  PartCursor(Storage storage, Part part, ReadOptions options) {
    this.part = part;
    this.options = options;
    this.source = new Source(storage, part.file());
    this.nextLine = part.window().firstLine();
  }

  Part part() {
    return part;
  }

  /** The next unread block that has lines in the range, or null if there is none. */
  @Nullable PixelRows next(int firstLine, int endLine) {
    int line = Math.max(nextLine, firstLine);
    if (line >= part.window().endLine()) {
      finish();
      return null;
    }
    if (line >= endLine) {
      return null;
    }
    int row = line - part.window().firstLine();
    PixelRows block =
        guarded(
            () -> {
              if (reader == null) {
                reader = Formats.of(part).open(source, part, options);
              }
              return reader.read(row);
            });
    int endRow = block.firstRow() + block.height();
    if (row < block.firstRow() || row >= endRow || endRow > part.window().height()) {
      throw new IllegalStateException(part.format() + " gave the wrong rows for row " + row);
    }
    nextLine = part.window().firstLine() + endRow;
    return block;
  }

  /** Has the reader vouch for what it gave out, and closes the file. */
  void finish() {
    PartReader finishing = reader;
    if (finishing != null) {
      guarded(
          () -> {
            finishing.finish();
            return true;
          });
    }
    close();
  }

  void rewind() {
    finish();
    nextLine = part.window().firstLine();
  }

  private <T> T guarded(Source.Action<T> action) {
    try {
      return source.guard(action);
    } catch (BadInputException e) {
      throw new RejectedFileException(part.file(), e);
    }
  }

  @Override
  public void close() {
    reader = null;
    source.close();
  }
}
