package org.fixedgrid.store.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.parquet.PagedFile;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** The rows of a file in the tile layout, from its small columns alone. */
final class TileFileRows extends FileRows {
  private final PageReader pages;
  private final PagedFile footer;
  private final OptionalInt tileInPath;
  private final Map<PagedFile.Group, List<@Nullable Packing[]>> layerPackings = new HashMap<>();

  TileFileRows(PageReader pages, Path path, DataFile file) throws IOException {
    super(path);
    this.pages = pages;
    footer = pages.footer(path, file.bytes());
    tileInPath = file.tileX();
    for (PagedFile.Group group : footer.groups()) {
      groups.add(
          new TileRange(
              tileInPath.orElse(group.firstTileX()),
              tileInPath.orElse(group.lastTileX()),
              group.range()));
    }
  }

  @Override
  List<@Nullable Packing> packings(ListedRow row, List<RasterLayer> layers) throws IOException {
    ListedRow.InFile place = (ListedRow.InFile) row.place();
    List<@Nullable Packing[]> columns = layerPackings.get(place.group());
    if (columns == null) {
      columns = new ArrayList<>();
      for (RasterLayer layer : layers) {
        columns.add(packings(pages, place.group(), layer));
      }
      layerPackings.put(place.group(), columns);
    }
    List<@Nullable Packing> packings = new ArrayList<>(super.packings(row, layers));
    columns.forEach(column -> packings.add(column[place.row()]));
    return packings;
  }

  private static @Nullable Packing[] packings(
      PageReader pages, PagedFile.Group group, RasterLayer layer) throws IOException {
    String[] dtypes = pages.texts(group, layer + ".dtype");
    ByteBuffer scales = pages.numbers(group, layer + ".scale_factor");
    ByteBuffer offsets = pages.numbers(group, layer + ".add_offset");
    @Nullable Packing[] packings = new Packing[group.rows()];
    for (int i = 0; i < packings.length; i++) {
      packings[i] = Raster.packingOf(dtypes[i], scales.getDouble(), offsets.getDouble());
    }
    return packings;
  }

  // The columns are read in the file's order, as an object store reopens a file to go back.
  @Override
  void read(int index, WantedRows wanted, List<ListedRow> into) throws IOException {
    PagedFile.Group group = footer.groups().get(index);
    String[] platforms = pages.texts(group, "platform");
    String[] instruments = pages.texts(group, "instrument");
    String[] sectors = pages.texts(group, "sector");
    String[] bands = pages.texts(group, "band");
    String[] channels = pages.texts(group, "channel");
    String[] kinds = pages.texts(group, "kind");
    String[] units = pages.texts(group, "units");
    @Nullable Double[] wavelengths = pages.optionalDoubles(group, "wavelength_um");
    ByteBuffer times = pages.numbers(group, "time");
    ByteBuffer tileTimes = pages.numbers(group, "tile_time");
    String[] sources = pages.texts(group, "source");
    String[] sourceGrids = pages.texts(group, "source_grid");
    ByteBuffer tiles = tileInPath.isPresent() ? null : pages.numbers(group, "tile_x");
    String[] grids = pages.texts(group, "raster.grid");
    String[] dtypes = pages.texts(group, "raster.dtype");
    ByteBuffer scales = pages.numbers(group, "raster.scale_factor");
    ByteBuffer offsets = pages.numbers(group, "raster.add_offset");
    ByteBuffer counts = pages.numbers(group, "valid_count");
    ByteBuffer minima = pages.numbers(group, "min_value");
    ByteBuffer maxima = pages.numbers(group, "max_value");
    ByteBuffer means = pages.numbers(group, "mean_value");
    ByteBuffer stddevs = pages.numbers(group, "stddev_value");
    ByteBuffer wests = pages.numbers(group, "bbox.xmin");
    ByteBuffer souths = pages.numbers(group, "bbox.ymin");
    ByteBuffer easts = pages.numbers(group, "bbox.xmax");
    ByteBuffer norths = pages.numbers(group, "bbox.ymax");
    for (int i = 0; i < group.rows(); i++) {
      int at32 = i * Integer.BYTES;
      int at64 = i * Long.BYTES;
      Instant time = Instant.EPOCH.plus(times.getLong(at64), ChronoUnit.MICROS);
      if (!wanted.keeps(time, channels[i])) {
        continue;
      }
      into.add(
          new ListedRow(
              new SeriesKey(
                  platforms[i],
                  instruments[i],
                  sectors[i],
                  bands[i],
                  channels[i],
                  kinds[i],
                  units[i],
                  grids[i]),
              wavelengths[i],
              time,
              Instant.EPOCH.plus(tileTimes.getLong(at64), ChronoUnit.MICROS),
              sources[i],
              sourceGrids[i],
              tiles == null ? tileInPath.getAsInt() : tiles.getInt(at32),
              new TileStats(
                  counts.getInt(at32),
                  minima.getFloat(at32),
                  maxima.getFloat(at32),
                  means.getDouble(at64),
                  stddevs.getDouble(at64)),
              new GeoBox(
                  wests.getDouble(at64),
                  souths.getDouble(at64),
                  easts.getDouble(at64),
                  norths.getDouble(at64)),
              Raster.packingOf(dtypes[i], scales.getDouble(at64), offsets.getDouble(at64)),
              new ListedRow.InFile(group, i, dtypes[i].equals(Raster.COMPACT16))));
    }
  }
}
