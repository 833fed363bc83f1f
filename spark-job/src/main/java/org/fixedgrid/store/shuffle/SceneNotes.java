package org.fixedgrid.store.shuffle;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.screen.ScreenLog;

/** What was noticed about scenes while their rows were made. They are known by their numbers. */
public final class SceneNotes implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, Rejection> rejections = new HashMap<>();
  private final Map<Integer, ScreenLog> screened = new HashMap<>();
  private final Map<Integer, Float> impossible = new HashMap<>();

  public SceneNotes add(SceneOutcome outcome) {
    if (outcome instanceof SceneOutcome.Failure failure) {
      rejections.putIfAbsent(failure.rejection().path(), failure.rejection());
    } else if (outcome instanceof SceneOutcome.Screened log) {
      addLog(log.scene(), log.log());
    } else if (outcome instanceof SceneOutcome.Row row && row.scene() != SceneOutcome.NO_SCENE) {
      row.row().impossibleValue().ifPresent(value -> addImpossible(row.scene(), value));
    }
    return this;
  }

  public SceneNotes plus(SceneNotes other) {
    other.rejections.forEach(rejections::putIfAbsent);
    other.screened.forEach(this::addLog);
    other.impossible.forEach(this::addImpossible);
    return this;
  }

  private void addLog(int scene, ScreenLog log) {
    screened.computeIfAbsent(scene, unused -> new ScreenLog()).plus(log);
  }

  private void addImpossible(int scene, float value) {
    impossible.merge(scene, value, Math::max);
  }

  /** The files that proved bad, by path. */
  public Map<String, Rejection> rejections() {
    return rejections;
  }

  /** Empty if the scene was not screened. */
  public ScreenLog screened(int scene) {
    return screened.getOrDefault(scene, new ScreenLog());
  }

  /** One of a scene's values that no scene of the Earth can have. */
  public Optional<Float> impossibleValue(int scene) {
    return Optional.ofNullable(impossible.get(scene));
  }
}
