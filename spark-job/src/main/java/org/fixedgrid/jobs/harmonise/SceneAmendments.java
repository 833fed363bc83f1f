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
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.shuffle.SceneOutcome;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import scala.Tuple2;

/**
 * Adds to scenes that a dataset already has rows of, as when a missing segment arrives. Old and new
 * rows are compared tile by tile, and only the files with a tile that changes are written again.
 */
final class SceneAmendments {
  private static final int NO_TILE = -1;

  private final Engine engine;
  private final DatasetFolder dataset;
  private final EarlierRows earlier;
  private final JavaRDD<TileChange> changes;
  private final Map<Integer, Effect> effects;

  /** One tile of one scene. Its rows are those that it should have, if it has others now. */
  private record TileChange(int scene, List<TileRow> rows, Effect effect) {}

  /** What amending does to one scene. */
  private static final class Effect implements Serializable {
    private static final long serialVersionUID = 1;
    final BitSet changedTiles = new BitSet();
    final Set<String> changedFiles = new HashSet<>();
    final Map<String, String> rejections = new HashMap<>();
    long validBefore;
    long validAfter;

    Effect plus(Effect other) {
      changedTiles.or(other.changedTiles);
      changedFiles.addAll(other.changedFiles);
      rejections.putAll(other.rejections);
      validBefore += other.validBefore;
      validAfter += other.validAfter;
      return this;
    }
  }

  /** Makes the new rows and compares them. {@code outcomes} are those of {@code scenes}. */
  SceneAmendments(
      Engine engine,
      DatasetFolder dataset,
      Target target,
      List<Scene> scenes,
      List<HeldScene> held,
      JavaRDD<SceneOutcome> outcomes)
      throws IOException {
    List<SceneJoin> each =
        IntStream.range(0, scenes.size())
            .mapToObj(i -> SceneJoin.of(scenes.get(i), held.get(i)))
            .toList();
    this.engine = engine;
    this.dataset = dataset;
    this.earlier = new EarlierRows(engine, dataset, held);
    JavaPairRDD<Tuple2<Integer, Integer>, Serializable> fresh =
        outcomes.mapToPair(outcome -> new Tuple2<>(place(outcome), outcome));
    // As bytes, because the user's session may serialise with Kryo, which fails on records.
    changes =
        fresh
            .union(earlier.rowsAndFiles())
            .mapValues(SerializationUtils::serialize)
            .groupByKey(outcomes.getNumPartitions())
            .map(tile -> compare(tile._1()._1(), tile._1()._2(), tile._2(), each, target));
    effects =
        new HashMap<>(
            changes
                .mapToPair(change -> new Tuple2<>(change.scene(), change.effect()))
                .reduceByKey(Effect::plus)
                .collectAsMap());
  }

  // A failure names its file, which tells the scenes that it spoils.
  private static Tuple2<Integer, Integer> place(SceneOutcome outcome) {
    return outcome instanceof SceneOutcome.Row row
        ? new Tuple2<>(row.scene(), EarlierRows.tileNumber(row.row().label()))
        : new Tuple2<>(0, NO_TILE);
  }

  private static TileChange compare(
      int scene, int tile, Iterable<byte[]> claims, List<SceneJoin> joins, Target target) {
    Effect effect = new Effect();
    List<TileRow> fresh = new ArrayList<>();
    List<TileRow> old = new ArrayList<>();
    List<String> files = new ArrayList<>();
    for (byte[] bytes : claims) {
      Object claim = SerializationUtils.deserialize(bytes);
      if (claim instanceof SceneOutcome.Row row) {
        fresh.add(row.row());
      } else if (claim instanceof SceneOutcome.Failure failure) {
        effect.rejections.put(failure.rejection().path(), failure.rejection().reason());
      } else if (claim instanceof TileRow row) {
        old.add(row);
      } else {
        files.add((String) claim);
      }
    }
    List<TileRow> joined = joins.get(scene).join(fresh, old, target);
    effect.validBefore = old.stream().mapToLong(row -> row.stats().validCount()).sum();
    effect.validAfter = joined.stream().mapToLong(row -> row.stats().validCount()).sum();
    if (SceneJoin.areSame(old, joined)) {
      return new TileChange(scene, List.of(), effect);
    }
    effect.changedTiles.set(tile);
    effect.changedFiles.addAll(files);
    return new TileChange(scene, joined, effect);
  }

  List<Rejection> rejections() {
    return effect(0).rejections.entrySet().stream()
        .map(file -> new Rejection(file.getKey(), file.getValue()))
        .toList();
  }

  boolean gainsPixels(int scene) {
    return effect(scene).validAfter > effect(scene).validBefore;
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
    Set<String> names = new HashSet<>();
    for (int scene : scenes) {
      changed.put(scene, effect(scene).changedTiles);
      names.addAll(effect(scene).changedFiles);
    }
    if (changed.values().stream().allMatch(BitSet::isEmpty)) {
      return new SortedTiles.Written(0, 0, 0);
    }
    List<DataFile> files = earlier.filesNamed(names);
    writer.remove(files);
    Map<List<Object>, Integer> numbers = earlier.numbers();
    Dataset<Row> old = dataset.read(engine.sql(), files);
    JavaRDD<TileRow> untouched =
        dataset
            .tiles(old)
            .filter(
                row -> {
                  BitSet tiles = changed.get(numbers.get(SceneJoin.sceneOf(row.label())));
                  return tiles == null || !tiles.get(EarlierRows.tileNumber(row.label()));
                });
    JavaRDD<TileRow> rows =
        changes
            .filter(change -> changed.containsKey(change.scene()))
            .flatMap(change -> change.rows().iterator())
            .union(untouched);
    return SortedTiles.of(rows, extent.union(TileExtent.of(old)), dataset.info())
        .stage(writer, Set.of());
  }
}
