package org.fixedgrid.jobs.aggregate.report;

import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.TreeMap;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.MapFraming;
import org.fixedgrid.draw.picture.Thinning;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Rdds;
import scala.Tuple2;

/**
 * A small map of one period, which is kept so that the report can show every period without reading
 * it again.
 *
 * @param time in ISO 8601
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Thumbnail(SeriesKey series, String time, Window window, int step, float[] values) {
  private static final int CELLS = 48;

  /** Of one series in some months. */
  public static List<Thumbnail> of(DatasetReader means, List<YearMonth> months, SeriesKey series)
      throws IOException {
    TileHistories<YearMonth> histories = new TileHistories<>(means);
    for (YearMonth month : months) {
      histories.add(month, month, scan -> scan.series().equals(series));
    }
    Grid grid = Grid.parse(series.grid());
    Window frame =
        MapFraming.of(
            grid,
            Rdds.collect(
                histories.visit(
                    (month, tile) ->
                        List.of(
                                tile.rows().stream()
                                    .map(row -> tile.raster(row).validWindow())
                                    .reduce(Window.EMPTY, Window::union))
                            .iterator())),
            null);
    if (frame.isEmpty()) {
      return List.of();
    }
    int step = MapField.stepFor(frame, CELLS);
    return new TreeMap<>(
            Rdds.reduceByKeyLocally(
                histories
                    .visit(
                        (month, tile) ->
                            tile.rows().stream()
                                .map(
                                    row -> {
                                      Thinning cells =
                                          new Thinning(grid, frame, step, Kind.QUANTITY);
                                      cells.add(tile.raster(row));
                                      return new Tuple2<>(row.time(), cells);
                                    })
                                .iterator())
                    .mapToPair(each -> each),
                Thinning::merge))
        .entrySet().stream()
            .map(
                each ->
                    new Thumbnail(
                        series,
                        each.getKey().toString(),
                        frame,
                        step,
                        each.getValue().field().values()))
            .toList();
  }

  MapField field() {
    return new MapField(Grid.parse(series.grid()), window, step, values);
  }
}
