package org.fixedgrid.jobs.harmonise;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.DoubleAccumulator;
import org.apache.spark.util.TaskCompletionListener;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.scene.RejectedFileException;
import org.fixedgrid.source.Piece;
import org.fixedgrid.source.PieceRows;
import org.fixedgrid.source.Recipe;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.shuffle.SceneOutcome;
import org.jspecify.annotations.Nullable;

/** One task's rows. A bad file ends its piece with a failure, and the task goes on to the next. */
final class TaskOutcomes implements Iterator<SceneOutcome>, TaskCompletionListener {
  private final Recipe recipe;
  private final Sources sources;
  private final Iterator<Piece> pieces;
  private final DoubleAccumulator scenesDone;
  private @Nullable Piece piece;
  private @Nullable PieceRows rows;
  private @Nullable SceneOutcome upcoming;

  TaskOutcomes(Recipe recipe, List<Piece> pieces, DoubleAccumulator scenesDone) {
    this.recipe = recipe;
    this.sources = new Sources(recipe.storage());
    this.pieces = pieces.iterator();
    this.scenesDone = scenesDone;
    TaskContext.get().addTaskCompletionListener(this);
  }

  @Override
  public boolean hasNext() {
    while (upcoming == null && (rows != null || pieces.hasNext())) {
      if (rows == null || piece == null) {
        piece = pieces.next();
        rows = new PieceRows(recipe, sources, piece, (tileY, tileX) -> true);
      }
      upcoming = advance(piece, rows);
    }
    return upcoming != null;
  }

  private @Nullable SceneOutcome advance(Piece current, PieceRows open) {
    SceneOutcome last = null;
    try {
      TileRow row = open.next();
      if (row != null) {
        return new SceneOutcome.Row(current.index(), row);
      }
      last =
          recipe.options().screen()
              ? new SceneOutcome.Screened(current.index(), open.screened())
              : null;
    } catch (RejectedFileException e) {
      last = new SceneOutcome.Failure(e.rejection());
    }
    open.close();
    rows = null;
    scenesDone.add(1.0 / current.shares());
    return last;
  }

  @Override
  public SceneOutcome next() {
    SceneOutcome outcome = hasNext() ? upcoming : null;
    if (outcome == null) {
      throw new NoSuchElementException();
    }
    upcoming = null;
    return outcome;
  }

  @Override
  public void onTaskCompletion(TaskContext context) {
    if (rows != null) {
      rows.close();
    }
    sources.close();
  }
}
