package org.fixedgrid.jobs.harmonise;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.shuffle.SceneNotes;
import org.fixedgrid.store.shuffle.SceneOutcome;
import org.fixedgrid.tasks.Rdds;

/** The digests that the manifest would have of some scenes, which are known by their numbers. */
final class SceneDigests implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Integer, Long> digests = new HashMap<>();
  private final SceneNotes notes = new SceneNotes();

  static SceneDigests of(JavaRDD<SceneOutcome> outcomes, Layout layout) {
    return Rdds.aggregate(
        outcomes,
        SceneDigests::new,
        (sum, outcome) -> sum.add(outcome, layout),
        SceneDigests::plus);
  }

  private SceneDigests add(SceneOutcome outcome, Layout layout) {
    notes.add(outcome);
    if (outcome instanceof SceneOutcome.Row row && !row.row().isEmpty()) {
      add(row.scene(), StoredScan.digest(row.row(), layout));
    }
    return this;
  }

  private void add(int scene, long digest) {
    digests.merge(scene, digest, (one, other) -> one ^ other);
  }

  private SceneDigests plus(SceneDigests other) {
    other.digests.forEach(this::add);
    notes.plus(other.notes);
    return this;
  }

  long of(int scene) {
    return notes.screened(scene).isSpent() ? 0 : digests.getOrDefault(scene, 0L);
  }

  SceneNotes notes() {
    return notes;
  }
}
