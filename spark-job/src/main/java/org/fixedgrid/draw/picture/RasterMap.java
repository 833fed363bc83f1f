package org.fixedgrid.draw.picture;

import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Joins the tiles of one image into a field that is small enough to draw. */
public final class RasterMap {
  /** Each task sends the driver a whole picture's worth of cells. */
  public static final int MAX_TASKS = 8;

  private RasterMap() {}

  /**
   * Reads the rasters twice: for their extent, and for their values. Empty if no valid pixel shows.
   *
   * @param rasters on one grid
   * @param kind {@link Kind#CLASS} for values that must not be averaged
   * @param box null for all that there is
   * @param maxCells along the longer side
   */
  public static Optional<MapField> of(
      JavaRDD<Raster> rasters, Kind kind, @Nullable GeoBox box, int maxCells) {
    List<Tuple2<String, Window>> extents =
        Rdds.collect(rasters.map(raster -> new Tuple2<>(raster.grid(), raster.validWindow())));
    if (extents.isEmpty()) {
      return Optional.empty();
    }
    Grid grid = Grid.parse(extents.get(0)._1());
    Window frame = MapFraming.of(grid, extents.stream().map(Tuple2::_2).toList(), box);
    if (frame.isEmpty()) {
      return Optional.empty();
    }
    int step = MapField.stepFor(frame, maxCells);
    MapField field =
        Rdds.reduce(
                rasters
                    .coalesce(MAX_TASKS)
                    .mapPartitions(
                        some -> {
                          Thinning cells = new Thinning(grid, frame, step, kind);
                          some.forEachRemaining(cells::add);
                          return List.of(cells).iterator();
                        }),
                Thinning::merge)
            .field();
    return Optional.of(field).filter(MapField::hasValues);
  }
}
