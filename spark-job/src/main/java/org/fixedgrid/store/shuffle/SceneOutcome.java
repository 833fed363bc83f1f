package org.fixedgrid.store.shuffle;

import java.io.Serializable;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.screen.ScreenLog;
import org.fixedgrid.store.schema.TileRow;

/** What working on a scene yields: rows and, if a file proves bad, its rejection. */
public sealed interface SceneOutcome extends Serializable {
  /** For rows that come from no file. */
  int NO_SCENE = Integer.MAX_VALUE;

  /** {@code scene} is the caller's own number, by which it can later withhold rows. */
  record Row(int scene, TileRow row) implements SceneOutcome {}

  /** Ends the rows of a scene, or of a share of it. */
  record Screened(int scene, ScreenLog log) implements SceneOutcome {}

  record Failure(Rejection rejection) implements SceneOutcome {}
}
