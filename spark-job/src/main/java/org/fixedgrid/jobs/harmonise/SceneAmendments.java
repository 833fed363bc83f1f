package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.StoredRows;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.shuffle.SceneNotes;
import org.fixedgrid.store.shuffle.SceneOutcome;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/**
 * Changes scenes that a dataset already has rows of, as when a missing segment or a corrected file
 * arrives. Old and new rows are compared tile by tile, and only the files with a tile that changes
 * are written again.
 */
final class SceneAmendments {
  private static final int NO_TILE = -1;

  private final DatasetInfo info;
  private final Map<ScanId, Integer> numbers = new HashMap<>();
  private final StoredRows earlier;
  private final JavaRDD<TileChange> changes;
  private final Map<Integer, Effect> effects;

  /** One tile of one scene. Its rows are those that it should have, if it has others now. */
  private record TileChange(int scene, List<TileRow> rows, Effect effect) {}

  /** What amending does to one scene. */
  private static final class Effect implements Serializable {
    private static final long serialVersionUID = 1;
    final BitSet changedTiles = new BitSet();
    final Set<DataFile> changedFiles = new HashSet<>();
    final SceneNotes notes = new SceneNotes();
    long validBefore;
    long validAfter;
    long digestChange;

    Effect plus(Effect other) {
      changedTiles.or(other.changedTiles);
      changedFiles.addAll(other.changedFiles);
      notes.plus(other.notes);
      validBefore += other.validBefore;
      validAfter += other.validAfter;
      digestChange ^= other.digestChange;
      return this;
    }
  }

  /** Makes the new rows and compares them. {@code outcomes} are those of {@code scenes}. */
  SceneAmendments(
      DatasetReader dataset,
      Target target,
      List<Scene> scenes,
      List<HeldScene> held,
      JavaRDD<SceneOutcome> outcomes)
      throws IOException {
    List<SceneJoin> each =
        IntStream.range(0, scenes.size())
            .mapToObj(i -> SceneJoin.of(scenes.get(i), held.get(i)))
            .toList();
    for (int i = 0; i < held.size(); i++) {
      for (ScanId scan : held.get(i).scans()) {
        numbers.put(scan, i);
      }
    }
    info = dataset.info();
    earlier = new StoredRows(dataset, numbers.keySet());
    Map<ScanId, Integer> byScan = numbers;
    Layout layout = info.layout();
    JavaPairRDD<Tuple2<Integer, Integer>, Serializable> old =
        earlier
            .of(numbers.keySet())
            .mapToPair(
                row ->
                    new Tuple2<>(
                        new Tuple2<>(
                            byScan.get(ScanId.of(row.row().label())),
                            tileNumber(row.row().label())),
                        row));
    JavaPairRDD<Tuple2<Integer, Integer>, Serializable> fresh =
        outcomes.mapToPair(outcome -> new Tuple2<>(place(outcome), outcome));

    changes =
        Rdds.groupByKey(fresh.union(old), outcomes.getNumPartitions())
            .map(tile -> compare(tile._1()._1(), tile._1()._2(), tile._2(), each, target, layout));
    effects =
        Rdds.reduceByKeyLocally(
            changes.mapToPair(change -> new Tuple2<>(change.scene(), change.effect())),
            Effect::plus);
  }

  /** Numbers the tiles along the diagonals, so that the grid's width need not be known. */
  private static int tileNumber(TileLabel label) {
    int diagonal = label.tileY() + label.tileX();
    return diagonal * (diagonal + 1) / 2 + label.tileX();
  }

  // All else goes with the first scene, and names its own.
  private static Tuple2<Integer, Integer> place(SceneOutcome outcome) {
    return outcome instanceof SceneOutcome.Row row
        ? new Tuple2<>(row.scene(), tileNumber(row.row().label()))
        : new Tuple2<>(0, NO_TILE);
  }

  private static TileChange compare(
      int scene,
      int tile,
      Iterable<Serializable> claims,
      List<SceneJoin> joins,
      Target target,
      Layout layout) {
    Effect effect = new Effect();
    List<TileRow> fresh = new ArrayList<>();
    List<TileRow> old = new ArrayList<>();
    List<DataFile> files = new ArrayList<>();
    for (Serializable claim : claims) {
      if (claim instanceof SceneOutcome outcome) {
        effect.notes.add(outcome);
      }
      if (claim instanceof SceneOutcome.Row row) {
        fresh.add(row.row());
      } else if (claim instanceof StoredRows.InFile row) {
        old.add(row.row());
        files.add(row.file());
      }
    }
    List<TileRow> joined = joins.get(scene).join(fresh, old, target);
    effect.validBefore = old.stream().mapToLong(row -> row.stats().validCount()).sum();
    effect.validAfter = joined.stream().mapToLong(row -> row.stats().validCount()).sum();
    if (joins.get(scene).areSame(old, joined)) {
      return new TileChange(scene, List.of(), effect);
    }
    effect.changedTiles.set(tile);
    effect.changedFiles.addAll(files);
    Stream.concat(old.stream(), joined.stream())
        .forEach(row -> effect.digestChange ^= StoredScan.digest(row, layout));
    return new TileChange(scene, joined, effect);
  }

  SceneNotes notes() {
    return effects.values().stream()
        .map(effect -> effect.notes)
        .reduce(new SceneNotes(), SceneNotes::plus);
  }

  boolean gainsPixels(int scene) {
    return effect(scene).validAfter > effect(scene).validBefore;
  }

  boolean changes(int scene) {
    return !effect(scene).changedTiles.isEmpty();
  }

  boolean hasRows(int scene) {
    return effect(scene).validAfter > 0;
  }

  private Effect effect(int scene) {
    return effects.getOrDefault(scene, new Effect());
  }

  /** Stages the changes of some scenes. {@code extent} holds the new rows. */
  SortedTiles.Written stage(DatasetWriter writer, Set<Integer> scenes, TileExtent extent)
      throws IOException {
    Map<Integer, BitSet> changed = new HashMap<>();
    Set<DataFile> files = new HashSet<>();
    for (int scene : scenes) {
      changed.put(scene, effect(scene).changedTiles);
      files.addAll(effect(scene).changedFiles);
    }
    if (changed.values().stream().allMatch(BitSet::isEmpty)) {
      return new SortedTiles.Written(0, 0, 0);
    }
    writer.remove(List.copyOf(files));
    numbers.entrySet().stream()
        .filter(
            scan ->
                scenes.contains(scan.getValue())
                    && changes(scan.getValue())
                    && effect(scan.getValue()).digestChange == 0)
        .map(scan -> scan.getKey().month())
        .distinct()
        .forEach(writer::salt);
    Map<ScanId, Integer> byScan = numbers;
    JavaRDD<TileRow> untouched =
        earlier
            .allOf(files)
            .filter(
                row -> {
                  BitSet tiles = changed.get(byScan.get(ScanId.of(row.label())));
                  return tiles == null || !tiles.get(tileNumber(row.label()));
                });
    JavaRDD<TileRow> rows =
        changes
            .filter(change -> changed.containsKey(change.scene()))
            .flatMap(change -> change.rows().iterator())
            .union(untouched);
    return SortedTiles.of(rows, extent.union(TileExtent.of(earlier.scansOfMonths())), info)
        .stage(writer, Set.of());
  }
}
