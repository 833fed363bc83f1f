package org.fixedgrid.store.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.CompactDecoder;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.parquet.PagedFile;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/**
 * One series' rows of one tile, in order of time. Their pixels can be read until the task moves on
 * to the next history.
 */
public final class TileHistory {
  private static final Comparator<ListedRow> FULLEST =
      Comparator.comparingInt((ListedRow row) -> row.stats().validCount())
          .thenComparing(ListedRow::source);

  private final PageReader pages;
  private final List<ListedRow> rows;
  private final int tileY;
  private final Grid grid;
  private @Nullable LayerCoding lastCoding;
  private @Nullable DerivedRows derived;

  /** The columns that say how a layer is stored in each row of a row group. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record LayerCoding(
      PagedFile.Group group,
      String column,
      String[] dtypes,
      ByteBuffer scales,
      ByteBuffer offsets) {}

  TileHistory(PageReader pages, int tileY, List<ListedRow> rows) {
    this.pages = pages;
    this.tileY = tileY;
    this.rows = new ArrayList<>(rows);
    this.rows.sort(Comparator.comparing(ListedRow::time));
    grid = Grid.parse(series().grid());
    for (int i = this.rows.size() - 1; i > 0; i--) {
      ListedRow row = this.rows.get(i);
      ListedRow before = this.rows.get(i - 1);
      if (row.time().equals(before.time()) && !row.source().equals(before.source())) {
        // An earlier release wrote a file beside its copy if the two named the platform
        // differently.
        this.rows.remove(FULLEST.compare(row, before) < 0 ? i : i - 1);
      } else if (row.time().equals(before.time())) {
        throw new JobException(
            "The dataset holds a tile of "
                + series().title()
                + " at "
                + row.time()
                + " twice, once in "
                + row.place().path()
                + "; were files copied into it?");
      }
    }
  }

  public SeriesKey series() {
    return rows.get(0).series();
  }

  public List<ListedRow> rows() {
    return rows;
  }

  public int tileY() {
    return tileY;
  }

  public int tileX() {
    return rows.get(0).tileX();
  }

  public Grid grid() {
    return grid;
  }

  public Window window() {
    return grid.tile(tileY, tileX());
  }

  /** Each call of the result hands over the pixels of the next of these rows. */
  public Consumer<PixelQueue.PixelSink> queue(List<ListedRow> order) {
    if (!(rows.get(0).place() instanceof ListedRow.Computed)) {
      return new PixelQueue(pages, order, window())::next;
    }
    DerivedRows own = derived == null ? new DerivedRows(this) : derived;
    derived = own;
    PixelQueue sources =
        new PixelQueue(
            pages,
            order.stream()
                .flatMap(row -> ((ListedRow.Computed) row.place()).sources().stream())
                .toList(),
            window());
    Iterator<ListedRow> due = order.iterator();
    return sink -> own.compute(due.next(), sources, sink);
  }

  /** A row without its further rasters. */
  public TileRow tileRow(ListedRow row) {
    Raster raster = raster(row);
    return new TileRow(
        label(row),
        raster,
        row.place() instanceof ListedRow.Computed ? TileStats.of(raster) : row.stats(),
        List.of());
  }

  public TileLabel label(ListedRow row) {
    SeriesKey series = row.series();
    return new TileLabel(
        series.platform(),
        series.instrument(),
        series.sector(),
        series.band(),
        series.channel(),
        Kind.parse(series.kind()),
        series.units(),
        row.wavelengthUm(),
        row.time(),
        row.tileTime(),
        row.source(),
        row.sourceGrid(),
        tileY,
        row.tileX(),
        row.bbox());
  }

  /** A row's {@code raster}. */
  public Raster raster(ListedRow row) {
    if (row.place() instanceof ListedRow.Computed) {
      List<Raster> one = new ArrayList<>();
      queue(List.of(row))
          .accept(
              (packing, data, offset) ->
                  one.add(
                      new Raster(
                          series().grid(),
                          window(),
                          packing,
                          Arrays.copyOf(
                              data, (int) window().pixels() * Raster.pixelBytes(packing)))));
      return one.get(0);
    }
    try {
      if (row.place() instanceof ListedRow.InFile place) {
        return main(row, place);
      }
      byte[] data = ((ListedRow.Gathered) row.place()).page().value();
      return new Raster(series().grid(), window(), null, data);
    } catch (IOException | RuntimeException e) {
      throw FileRows.failure(row.place().path(), e);
    }
  }

  /** One of a row's further rasters, which only the tile layout has. */
  public Raster layer(ListedRow row, RasterLayer layer) {
    try {
      return further((ListedRow.InFile) row.stored().place(), layer.toString());
    } catch (IOException | RuntimeException e) {
      throw FileRows.failure(row.place().path(), e);
    }
  }

  private Raster main(ListedRow row, ListedRow.InFile place) throws IOException {
    byte[] data = pages.binary(place.group(), "raster.data", place.row());
    return new Raster(
        series().grid(),
        window(),
        row.packing(),
        place.isCompact() ? new CompactDecoder().decode(data, 0, data.length, window()) : data);
  }

  private Raster further(ListedRow.InFile place, String column) throws IOException {
    PagedFile.Group group = place.group();
    LayerCoding coding = lastCoding;
    if (coding == null || !coding.group.equals(group) || !coding.column.equals(column)) {
      coding =
          new LayerCoding(
              group,
              column,
              pages.texts(group, column + ".dtype"),
              pages.numbers(group, column + ".scale_factor"),
              pages.numbers(group, column + ".add_offset"));
      lastCoding = coding;
    }
    int at = place.row() * Double.BYTES;
    return Raster.read(
        series().grid(),
        window(),
        coding.dtypes[place.row()],
        coding.scales.getDouble(at),
        coding.offsets.getDouble(at),
        pages.binary(group, column + ".data", place.row()));
  }
}
