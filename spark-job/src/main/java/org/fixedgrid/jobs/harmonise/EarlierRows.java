package org.fixedgrid.jobs.harmonise;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.unix_micros;

import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.tasks.Engine;
import scala.Tuple2;

/** The rows that a dataset has of some scenes, which are known by their place in a list. */
final class EarlierRows {
  private static final int NAME_COLUMNS = 6;

  private final Engine engine;
  private final DatasetFolder dataset;
  private final Map<List<Object>, Integer> numbers = new HashMap<>();
  private final Set<Instant> times = new HashSet<>();
  private final Set<String> bands = new HashSet<>();
  private final List<DataFile> files = new ArrayList<>();

  EarlierRows(Engine engine, DatasetFolder dataset, List<HeldScene> scenes) throws IOException {
    this.engine = engine;
    this.dataset = dataset;
    for (int i = 0; i < scenes.size(); i++) {
      for (SceneEntry entry : scenes.get(i).entries()) {
        numbers.put(SceneJoin.sceneOf(entry), i);
        times.add(Instant.parse(entry.time()).truncatedTo(ChronoUnit.MICROS));
        bands.add(entry.keyFields().band());
      }
    }
    for (YearMonth month : new TreeSet<>(times.stream().map(TileLabel::monthOf).toList())) {
      files.addAll(dataset.files(month));
    }
  }

  /** Numbers the tiles along the diagonals, so that the grid's width need not be known. */
  static int tileNumber(int tileY, int tileX) {
    return (tileY + tileX) * (tileY + tileX + 1) / 2 + tileX;
  }

  static int tileNumber(TileLabel label) {
    return tileNumber(label.tileY(), label.tileX());
  }

  /** Each scene's number, by {@link SceneJoin#sceneOf}. */
  Map<List<Object>, Integer> numbers() {
    return numbers;
  }

  List<DataFile> filesNamed(Set<String> names) {
    return files.stream().filter(file -> names.contains(file.name())).toList();
  }

  /** By the numbers of its scene and its tile: each row, and the name of the file that holds it. */
  JavaPairRDD<Tuple2<Integer, Integer>, Serializable> rowsAndFiles() {
    if (files.isEmpty()) {
      return JavaPairRDD.fromJavaRDD(engine.context().emptyRDD());
    }
    Map<List<Object>, Integer> scenes = numbers;
    Dataset<Row> rows =
        dataset
            .read(engine.sql(), files)
            .where(col("time").isin(times.toArray()).and(col("band").isin(bands.toArray())));
    JavaPairRDD<Tuple2<Integer, Integer>, Serializable> tiles =
        dataset
            .tiles(rows)
            .mapToPair(
                row -> {
                  int scene = scenes.getOrDefault(SceneJoin.sceneOf(row.label()), -1);
                  return new Tuple2<>(new Tuple2<>(scene, tileNumber(row.label())), row);
                });
    JavaPairRDD<Tuple2<Integer, Integer>, Serializable> names =
        rows.select(
                col("platform"),
                col("instrument"),
                col("sector"),
                col("band"),
                col("units"),
                unix_micros(col("time")),
                col("tile_y"),
                col("tile_x"),
                col("_metadata.file_name"))
            .distinct()
            .toJavaRDD()
            .mapToPair(
                row -> {
                  List<Object> key = IntStream.range(0, NAME_COLUMNS).mapToObj(row::get).toList();
                  int tile = tileNumber(row.<Integer>getAs("tile_y"), row.<Integer>getAs("tile_x"));
                  return new Tuple2<>(
                      new Tuple2<>(scenes.getOrDefault(key, -1), tile),
                      row.<String>getAs("file_name"));
                });
    return tiles.union(names).filter(pair -> pair._1()._1() >= 0);
  }
}
