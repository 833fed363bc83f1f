package org.fixedgrid.jobs.harmonise;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.shuffle.SceneOutcome;

/** The digests that the manifest would have of some scenes, which are known by their numbers. */
final class SceneDigests implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Integer, Long> digests = new HashMap<>();
  private final Map<String, String> reasons = new HashMap<>();

  static SceneDigests of(JavaRDD<SceneOutcome> outcomes, Layout layout) {
    return outcomes.aggregate(
        new SceneDigests(), (sum, outcome) -> sum.add(outcome, layout), SceneDigests::plus);
  }

  private SceneDigests add(SceneOutcome outcome, Layout layout) {
    if (outcome instanceof SceneOutcome.Failure failure) {
      reasons.put(failure.rejection().path(), failure.rejection().reason());
    } else if (outcome instanceof SceneOutcome.Row row && !row.row().isEmpty()) {
      add(row.scene(), StoredScan.digest(row.row(), layout));
    }
    return this;
  }

  private void add(int scene, long digest) {
    digests.merge(scene, digest, (one, other) -> one ^ other);
  }

  private SceneDigests plus(SceneDigests other) {
    other.digests.forEach(this::add);
    reasons.putAll(other.reasons);
    return this;
  }

  long of(int scene) {
    return digests.getOrDefault(scene, 0L);
  }

  List<Rejection> rejections() {
    return reasons.entrySet().stream()
        .map(file -> new Rejection(file.getKey(), file.getValue()))
        .toList();
  }
}
