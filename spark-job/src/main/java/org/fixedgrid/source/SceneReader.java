package org.fixedgrid.source;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.parquet.RasterPages;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Schemas;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/**
 * Gives one task's rows to Spark SQL.
 *
 * <p>Rows cannot be taken back, so a scene's are held until it has decoded whole. Where it is too
 * large for that, or shared with other tasks, damage fails the query: never part of a scene.
 */
final class SceneReader implements PartitionReader<InternalRow> {
  private static final long MAX_HELD_BYTES = 128 << 20;

  private final Factory factory;
  private final Sources sources;
  private final RasterPages pages;
  private final Iterator<Piece> pieces;
  private final Deque<TileRow> ready = new ArrayDeque<>();
  private @Nullable PieceRows open;
  private UnaryOperator<InternalRow> withShift = row -> row;
  private boolean canBeDropped;
  private @Nullable InternalRow current;

  record Task(List<Piece> pieces) implements InputPartition {}

  record Factory(Recipe recipe, Pruning pruning, Encoding encoding, SkippedInput skipped)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition task) {
      return new SceneReader(this, ((Task) task).pieces());
    }
  }

  private SceneReader(Factory factory, List<Piece> pieces) {
    this.factory = factory;
    this.sources = new Sources(factory.recipe().storage());
    this.pages = new RasterPages(factory.encoding());
    this.pieces = pieces.iterator();
  }

  @Override
  public boolean next() {
    while (ready.isEmpty() && (open != null || pieces.hasNext())) {
      if (open == null) {
        Piece piece = pieces.next();
        open = new PieceRows(factory.recipe(), sources, piece, factory.pruning()::mayKeep);
        withShift = ShiftColumns.adding(piece.scene(), factory.recipe().regridding());
        canBeDropped = piece.shares() == 1;
      }
      fill(open);
    }
    current =
        ready.isEmpty()
            ? null
            : withShift.apply(Schemas.sparkRow(StoredTile.of(ready.remove(), pages::uncompressed)));
    return current != null;
  }

  private void fill(PieceRows rows) {
    try {
      long heldBytes = 0;
      do {
        TileRow row = rows.next();
        if (row == null) {
          if (rows.screened().isSpent()) {
            dropSpent(rows.scene());
          }
          closePiece();
          return;
        }
        ready.add(row);
        heldBytes += row.raster().data().length;
      } while (canBeDropped && heldBytes < MAX_HELD_BYTES);
      canBeDropped = false;
    } catch (RejectedFileException e) {
      if (!canBeDropped) {
        throw new JobException(
            e.rejection() + " (found after rows of its scene were passed on; leave the file out)",
            e);
      }
      ready.clear();
      closePiece();
      factory.skipped().refuse(e.rejection().toString());
    }
  }

  private void dropSpent(Scene scene) {
    if (!canBeDropped) {
      throw new JobException(
          scene
              + " is screened out whole, but some of its rows were passed on; leave its files out");
    }
    ready.clear();
    factory.skipped().refuse(scene + " was screened out whole");
  }

  @Override
  public InternalRow get() {
    return Objects.requireNonNull(current);
  }

  @Override
  public void close() {
    closePiece();
    sources.close();
    pages.close();
  }

  private void closePiece() {
    if (open != null) {
      open.close();
      open = null;
    }
  }
}
