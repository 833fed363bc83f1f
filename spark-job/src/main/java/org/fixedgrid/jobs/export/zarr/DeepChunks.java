package org.fixedgrid.jobs.export.zarr;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/**
 * Stages chunks that hold several times. Such a file is written whole, from the new images and the
 * old ones that share it. A shuffle brings the new images' pieces to the task that writes each
 * file.
 */
record DeepChunks(Storage storage, String store, StagingArea area) implements Serializable {
  /** A task's pieces stay below this when they are not compressed. */
  private static final long TASK_BYTES = 64 << 20;

  /** A row and a column of chunks, in one of the blocks of images that share their files. */
  private record Spot(int block, int row, int col) implements Serializable {}

  /**
   * One of a block's images at a spot, compressed raster by raster. A piece of no image only names
   * the spot.
   */
  private record Piece(int image, List<byte[]> rasters) implements Serializable {}

  private record Written(Spot spot, BitSet images, List<StagedFile> files)
      implements Serializable {}

  /** An image's work, with its block and its place in that. */
  private record Member(ImageChunks chunks, int block, int index) implements Serializable {}

  List<ImageChunks.Staged> stage(
      ExportSource source, List<ListedImage> fresh, CubeChange change, Meter meter)
      throws IOException {
    List<List<ImageChunks>> blocks =
        List.copyOf(
            Stream.concat(
                    fresh.stream().map(image -> change.fresh(image.id())), change.moves().stream())
                .sorted(Comparator.comparingInt(image -> image.to().get(0).slot()))
                .collect(
                    Collectors.groupingBy(
                        image -> new ZarrArray.Chunk(image.to().get(0), 0, 0).place(),
                        TreeMap::new,
                        Collectors.toList()))
                .values());
    if (blocks.isEmpty()) {
      return List.of();
    }
    Map<ImageId, Member> members = new HashMap<>();
    List<Tuple2<Spot, Piece>> spots = new ArrayList<>();
    long bytes = 0;
    for (int block = 0; block < blocks.size(); block++) {
      List<ImageChunks> images = blocks.get(block);
      for (int i = 0; i < images.size(); i++) {
        members.put(images.get(i).id(), new Member(images.get(i), block, i));
      }
      for (ZarrArray.Chunk chunk : images.get(0).to().get(0).chunks()) {
        spots.add(
            new Tuple2<>(new Spot(block, chunk.row(), chunk.col()), new Piece(-1, List.of())));
        bytes +=
            (long) images.size()
                * images.get(0).to().stream().mapToInt(slice -> slice.array().timeBytes()).sum();
      }
    }
    JavaSparkContext spark = source.dataset().engine().context();
    JavaRDD<Tuple2<Spot, Piece>> pieces =
        source
            .gather(
                fresh,
                image -> Objects.requireNonNull(members.get(image.id())),
                DeepChunks::cut,
                meter)
            .flatMap(List::iterator)
            .union(Rdds.parallelize(spark, spots, 1));
    try (Rdds.Broadcasted<List<List<ImageChunks>>> plan = new Rdds.Broadcasted<>(spark, blocks)) {
      int tasks =
          (int) Math.min(spots.size(), Math.max(spark.defaultParallelism(), bytes / TASK_BYTES));
      return staged(
          blocks,
          Rdds.collect(
              Rdds.groupByKey(pieces.mapToPair(each -> each), tasks)
                  .map(each -> write(each._1(), plan.value().get(each._1().block), each._2()))));
    }
  }

  private static List<Tuple2<Spot, Piece>> cut(ExportImage image, Member member)
      throws IOException {
    List<Tuple2<Spot, Piece>> pieces = new ArrayList<>();
    for (ZarrArray.Chunk chunk : member.chunks.to().get(0).chunks()) {
      List<byte[]> rasters =
          member.chunks.fresh(image, chunk).stream()
              .map(raster -> Zstd.compress(raster.data(), ZarrArray.ZSTD_LEVEL))
              .toList();
      if (!rasters.isEmpty()) {
        pieces.add(
            new Tuple2<>(
                new Spot(member.block, chunk.row(), chunk.col()),
                new Piece(member.index, rasters)));
      }
    }
    return pieces;
  }

  private Written write(Spot spot, List<ImageChunks> images, Iterable<Piece> pieces)
      throws IOException {
    Map<Integer, List<byte[]>> fresh = new HashMap<>();
    pieces.forEach(piece -> fresh.put(piece.image, piece.rasters));
    List<ZarrArray.Chunk> first = at(spot, images.get(0));
    List<byte[]> contents = first.stream().map(ZarrArray.Chunk::blankTimes).toList();
    Map<String, byte[]> read = new HashMap<>();
    ImageChunks.OldFiles old =
        chunk -> {
          byte[] times =
              read.containsKey(chunk.place())
                  ? read.get(chunk.place())
                  : chunk.read(storage, store);
          read.put(chunk.place(), times);
          return times;
        };
    BitSet present = new BitSet();
    for (int i = 0; i < images.size(); i++) {
      List<ZarrArray.Chunk> chunks = at(spot, images.get(i));
      List<Raster> own = new ArrayList<>();
      for (byte[] packed : fresh.getOrDefault(i, List.of())) {
        Raster raster = chunks.get(own.size()).blank();
        Zstd.decompress(raster.data(), packed);
        own.add(raster);
      }
      List<Raster> rasters = images.get(i).merged(chunks.get(0), own, old, storage, store);
      present.set(i, !rasters.isEmpty());
      for (int raster = 0; raster < rasters.size(); raster++) {
        byte[] data = rasters.get(raster).data();
        System.arraycopy(data, 0, contents.get(raster), chunks.get(raster).offset(), data.length);
      }
    }
    List<StagedFile> files = new ArrayList<>();
    for (int raster = 0; !present.isEmpty() && raster < first.size(); raster++) {
      files.add(area.write(first.get(raster).place(), ZarrArray.compress(contents.get(raster))));
    }
    return new Written(spot, present, files);
  }

  private static List<ZarrArray.Chunk> at(Spot spot, ImageChunks image) {
    return image.to().stream()
        .map(slice -> new ZarrArray.Chunk(slice, spot.row, spot.col))
        .toList();
  }

  /** A block's files go with its first image. No image has bytes of its own. */
  private static List<ImageChunks.Staged> staged(
      List<List<ImageChunks>> blocks, List<Written> written) {
    List<ImageChunks.Staged> staged = new ArrayList<>();
    written.stream()
        .collect(Collectors.groupingBy(each -> each.spot.block))
        .forEach(
            (block, spots) -> {
              for (int i = 0; i < blocks.get(block).size(); i++) {
                int index = i;
                ImageChunks image = blocks.get(block).get(i);
                String pattern =
                    ZarrArray.pattern(
                        spots.stream()
                            .filter(each -> each.images.get(index))
                            .map(each -> at(each.spot, image).get(0))
                            .toList());
                staged.add(
                    new ImageChunks.Staged(
                        image.id(),
                        i == 0
                            ? spots.stream().flatMap(each -> each.files.stream()).toList()
                            : List.of(),
                        new CubeImage.Chunks(pattern, 0)));
              }
            });
    return staged;
  }
}
