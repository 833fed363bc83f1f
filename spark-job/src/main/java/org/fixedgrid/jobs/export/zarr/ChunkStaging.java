package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportMeter;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.Rasters;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.schema.TileRow;
import scala.Tuple2;

/** The executors' part: it turns tiles, and old chunks that must move, into staged chunks. */
record ChunkStaging(Storage storage, String store, StagingArea area, ExportMeter.Step step)
    implements Serializable {
  /** Of chunks that one task holds until all their tiles have come. */
  private static final long BYTES_PER_TASK = 32 << 20;

  /** Some pixels, and the image that they belong to. */
  private record Patch(ZarrArray.Slice slice, Raster raster) implements Serializable {}

  /** The rows hold the change's fresh images, and perhaps others. */
  List<StagedFile> stage(ExportSource source, Dataset<Row> rows, CubeChange change)
      throws IOException {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(source.spark().sparkContext());
    Broadcast<Map<ImageId, List<ZarrArray.Slice>>> fresh = spark.broadcast(change.fresh());
    JavaRDD<Patch> patches =
        source.dataset().tiles(rows).flatMap(tile -> patches(tile, fresh.value()));
    if (!change.moves().isEmpty()) {
      int tasks =
          source.tasks(
              bytes(change.moves().stream().map(CubeChange.Move::from)), 4 * BYTES_PER_TASK);
      patches =
          patches.union(
              spark
                  .parallelize(change.moves(), tasks)
                  .flatMap(ChunkStaging::eachChunk)
                  .flatMap(this::moved));
    }
    patches = step.reading(patches);
    boolean tilesAreChunks =
        change
            .written()
            .map(ZarrArray.Slice::array)
            .distinct()
            .allMatch(array -> array.side() == Grid.parse(array.grid()).tileSize());
    List<StagedFile> staged =
        new ArrayList<>(
            tilesAreChunks
                ? patches.flatMap(patch -> write(pieces(patch))).collect()
                : patches
                    .flatMapToPair(ChunkStaging::pieces)
                    .partitionBy(
                        new HashPartitioner(source.tasks(bytes(change.written()), BYTES_PER_TASK)))
                    .mapPartitions(this::write)
                    .collect());
    fresh.destroy();
    Set<String> places = staged.stream().map(StagedFile::place).collect(Collectors.toSet());
    List<ZarrArray.Chunk> leftOver = new ArrayList<>();
    change.vacated().forEach(slice -> leftOver.addAll(slice.chunks()));
    for (ZarrArray array : change.relaid()) {
      leftOver.addAll(array.stored(storage, store));
    }
    leftOver.removeIf(chunk -> places.contains(chunk.place()));
    if (!leftOver.isEmpty()) {
      staged.addAll(spark.parallelize(leftOver).flatMap(this::blanked).collect());
    }
    return staged;
  }

  private static long bytes(Stream<ZarrArray.Slice> slices) {
    return slices
        .mapToLong(slice -> (long) slice.chunks().size() * slice.array().chunkBytes())
        .sum();
  }

  private static Iterator<Patch> patches(TileRow tile, Map<ImageId, List<ZarrArray.Slice>> fresh) {
    List<ZarrArray.Slice> slices = fresh.getOrDefault(ImageId.of(tile), List.of());
    return IntStream.range(0, slices.size())
        .mapToObj(i -> new Patch(slices.get(i), i == 0 ? tile.raster() : tile.layers().get(i - 1)))
        .iterator();
  }

  private static Iterator<Tuple2<ZarrArray.Chunk, ZarrArray.Slice>> eachChunk(
      CubeChange.Move move) {
    return move.from().chunks().stream().map(chunk -> new Tuple2<>(chunk, move.to())).iterator();
  }

  private Iterator<Patch> moved(Tuple2<ZarrArray.Chunk, ZarrArray.Slice> move) throws IOException {
    return move._1().read(storage, store).map(raster -> new Patch(move._2(), raster)).stream()
        .iterator();
  }

  private static Iterator<Tuple2<ZarrArray.Chunk, Raster>> pieces(Patch patch) {
    return patch.slice.chunks(patch.raster.window()).stream()
        .map(chunk -> new Tuple2<>(chunk, patch.raster))
        .iterator();
  }

  private Iterator<StagedFile> write(Iterator<Tuple2<ZarrArray.Chunk, Raster>> pieces)
      throws IOException {
    Map<ZarrArray.Chunk, Raster> chunks = new HashMap<>();
    pieces.forEachRemaining(
        piece -> {
          Rasters.paste(piece._2(), chunks.computeIfAbsent(piece._1(), ZarrArray.Chunk::blank));
          step.tilesWritten().add(1);
        });
    List<StagedFile> staged = new ArrayList<>();
    for (Map.Entry<ZarrArray.Chunk, Raster> chunk : chunks.entrySet()) {
      staged.add(area.write(chunk.getKey().place(), ZarrArray.compress(chunk.getValue())));
    }
    return staged.iterator();
  }

  // Replaced and not deleted: a stalled run's delete could take a later run's chunk.
  private Iterator<StagedFile> blanked(ZarrArray.Chunk chunk) throws IOException {
    return storage.exists(new Path(store + "/" + chunk.place()))
        ? List.of(area.write(chunk.place(), ZarrArray.compress(chunk.blank()))).iterator()
        : Collections.emptyIterator();
  }
}
