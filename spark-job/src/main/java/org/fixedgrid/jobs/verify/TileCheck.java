package org.fixedgrid.jobs.verify;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.draw.picture.Thinning;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/** Checks the scenes of a dataset. Only the pixels around landmarks are shuffled. */
final class TileCheck {
  /** Stands in for a landmark, so that a scene with none still gets its row. */
  private static final int NO_LANDMARK = -1;

  /** A scene's share of something: the pixels around one landmark, or its matches. */
  private record Share<T>(CheckedScene subject, List<T> items) implements Serializable {
    Share<T> and(Share<T> other) {
      List<T> both = new ArrayList<>(items);
      both.addAll(other.items);
      return new Share<>(subject.or(other.subject), both);
    }
  }

  private TileCheck() {}

  static JavaRDD<SceneFinding> of(JavaRDD<TileRow> tiles, ReadOptions options, int partitions) {
    return Rdds.reduceByKey(
            Rdds.groupByKey(tiles.flatMapToPair(tile -> cut(tile, options)), partitions)
                .mapToPair(
                    pieces -> new Tuple2<>(pieces._1()._1(), match(pieces._1()._2(), pieces._2()))),
            Share::and)
        .map(scene -> SceneFinding.of(scene._2().subject(), scene._2().items()));
  }

  private static Iterator<Tuple2<Tuple2<String, Integer>, Share<Raster>>> cut(
      TileRow tile, ReadOptions options) {
    Raster raster = tile.raster();
    if (!(Grid.parse(raster.grid()) instanceof FixedGrid grid)) {
      throw new JobException(
          "A dataset on "
              + raster.grid()
              + " has no scan angles to verify: give the scenes that it was made from");
    }
    CheckedScene subject = CheckedScene.of(tile.label(), options.apply(grid));
    String key = subject.key();
    Landmarks landmarks = Landmarks.of(subject.grid());
    List<Tuple2<Tuple2<String, Integer>, Share<Raster>>> pieces = new ArrayList<>();
    pieces.add(new Tuple2<>(new Tuple2<>(key, NO_LANDMARK), new Share<>(subject, List.of())));
    for (int i = 0; i < landmarks.all().size(); i++) {
      Window shared =
          landmarks.pixels(landmarks.all().get(i).reach()).intersection(raster.window());
      if (!shared.isEmpty()) {
        pieces.add(
            new Tuple2<>(
                new Tuple2<>(key, i), new Share<>(subject, List.of(crop(raster, shared)))));
      }
    }
    return pieces.iterator();
  }

  private static Raster crop(Raster raster, Window to) {
    Window from = raster.window();
    int pixelBytes = (int) (raster.data().length / from.pixels());
    int rowBytes = to.width() * pixelBytes;
    byte[] data = new byte[to.height() * rowBytes];
    for (int i = 0; i < to.height(); i++) {
      int row = to.firstLine() + i - from.firstLine();
      int first = row * from.width() + to.firstCol() - from.firstCol();
      System.arraycopy(raster.data(), first * pixelBytes, data, i * rowBytes, rowBytes);
    }
    return new Raster(raster.grid(), to, raster.packing(), data);
  }

  private static Share<LandmarkMatch> match(int index, Iterable<Share<Raster>> pieces) {
    List<Share<Raster>> shares = new ArrayList<>();
    pieces.forEach(shares::add);
    Share<Raster> all = shares.stream().reduce(Share::and).orElseThrow();
    CheckedScene subject = all.subject();
    if (index == NO_LANDMARK) {
      return new Share<>(subject, List.of());
    }
    Landmarks landmarks = Landmarks.of(subject.grid());
    Landmark landmark = landmarks.all().get(index);
    if (all.items().stream().noneMatch(piece -> landmarks.holds(piece.window(), landmark))) {
      return new Share<>(subject, List.of());
    }
    Thinning cells = landmarks.gathering(landmark, subject.kind());
    all.items().forEach(cells::add);
    LandmarkMatcher matcher = new LandmarkMatcher(landmarks, subject.kind(), subject.time());
    return new Share<>(subject, List.of(matcher.match(landmark, cells.field())));
  }
}
