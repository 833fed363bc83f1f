package org.fixedgrid.regrid;

import java.io.Closeable;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.RejectedFileException;
import org.jspecify.annotations.Nullable;

/** A place in one part, moving south. It has the file only between first read and finish. */
final class PartCursor implements Closeable {
  private final Part part;
  private final PartOpener opener;
  private final Sources sources;
  private @Nullable Source source;
  private @Nullable PartReader reader;
  private @Nullable PixelRows current;
  private int nextLine;

  PartCursor(Sources sources, Part part, PartOpener opener) {
    this.part = part;
    this.opener = opener;
    this.sources = sources;
    this.nextLine = part.window().firstLine();
  }

  Part part() {
    return part;
  }

  /** Takes one row of a block, which is a line of the grid; false to stop. */
  interface RowSink {
    boolean accept(PixelRows block, int index, int line);
  }

  /** Hands over the lines in a range that it has not handed over yet; false if the sink stopped. */
  boolean advance(int firstLine, int endLine, RowSink sink) {
    nextLine = Math.max(nextLine, firstLine);
    for (; nextLine < Math.min(endLine, part.window().endLine()); nextLine++) {
      int row = nextLine - part.window().firstLine();
      if (current == null || row >= current.firstRow() + current.height()) {
        current = read(row);
      }
      if (!sink.accept(current, row - current.firstRow(), nextLine)) {
        return false;
      }
    }
    if (nextLine >= part.window().endLine()) {
      finish();
    }
    return true;
  }

  private PixelRows read(int row) {
    PixelRows block =
        guarded(
            () -> {
              if (reader == null) {
                reader = opener.open(source(), part);
              }
              return reader.read(row);
            });
    int endRow = block.firstRow() + block.height();
    if (row < block.firstRow() || row >= endRow || endRow > part.window().height()) {
      throw new IllegalStateException(part.format() + " gave the wrong rows for row " + row);
    }
    if (block.width() != part.window().width()) {
      throw new IllegalStateException(part.format() + " gave rows of the wrong width");
    }
    return block;
  }

  /** Has the reader vouch for what it gave out, and gives the file back. */
  void finish() {
    PartReader finishing = reader;
    if (finishing != null) {
      guarded(
          () -> {
            finishing.finish();
            return true;
          });
      sources.keep(source());
      source = null;
    }
    close();
  }

  void rewind() {
    finish();
    nextLine = part.window().firstLine();
  }

  private Source source() {
    if (source == null) {
      source = sources.take(part.file());
      source.expect(2L * part.window().pixels());
    }
    return source;
  }

  private <T> T guarded(Source.Action<T> action) {
    try {
      return source().guard(action);
    } catch (BadInputException e) {
      throw new RejectedFileException(part.file(), e);
    }
  }

  @Override
  public void close() {
    reader = null;
    current = null;
    if (source != null) {
      source.close();
      source = null;
    }
  }
}
