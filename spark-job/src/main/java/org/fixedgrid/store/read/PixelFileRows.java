package org.fixedgrid.store.read;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.statistics.IntStatistics;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.GroupRange;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** Gathers a file in the pixel layout back into tiles. A tile's pixels follow each other there. */
final class PixelFileRows extends FileRows {
  /** With {@code time} and {@code tile_x}, these tell one tile's pixels from the next one's. */
  private static final List<String> LABELS =
      List.of(
          "platform",
          "instrument",
          "sector",
          "band",
          "channel",
          "kind",
          "units",
          "grid",
          "source",
          "source_grid",
          "wavelength_um",
          "time",
          "tile_time",
          "tile_x");

  private final Storage storage;
  private final DataFile file;

  /** The labels of the last tile that was read, which may go on in the next row group. */
  private @Nullable Object[] lastLabels = new Object[0];

  PixelFileRows(Storage storage, Path path, DataFile file) throws IOException {
    super(path);
    this.storage = storage;
    this.file = file;
    try (ParquetFileReader reader = open()) {
      for (BlockMetaData group : reader.getRowGroups()) {
        GroupRange labels = labels(group);
        groups.add(
            group.getColumns().stream()
                .filter(column -> column.getPath().toDotString().equals("tile_x"))
                .map(column -> (IntStatistics) column.getStatistics())
                .map(range -> new TileRange(range.getMin(), range.getMax(), labels))
                .findFirst()
                .orElseGet(
                    () -> new TileRange(file.tileX().getAsInt(), file.tileX().getAsInt(), labels)));
      }
    }
  }

  private static GroupRange labels(BlockMetaData group) {
    GroupRange range = GroupRange.ANY;
    for (ColumnChunkMetaData column : group.getColumns()) {
      Statistics<?> values = column.getStatistics();
      if (values.hasNonNullValue()) {
        range =
            range.with(column.getPath().toDotString(), values.getMinBytes(), values.getMaxBytes());
      }
    }
    return range;
  }

  private ParquetFileReader open() throws IOException {
    return ParquetFileReader.open(
        HadoopInputFile.fromPath(path, storage.configuration()),
        HadoopReadOptions.builder(storage.configuration(), path)
            .usePageChecksumVerification()
            .build());
  }

  @Override
  void read(int group, WantedRows wanted, List<ListedRow> into) throws IOException {
    try (ParquetFileReader reader = open();
        ParquetPage.Compressor compressor = new ParquetPage.Compressor()) {
      PageReadStore pages = reader.readRowGroup(group);
      Map<String, ColumnReader> columns = columns(reader, pages);
      @Nullable ColumnReader[] labelColumns =
          LABELS.stream().map(columns::get).toArray(ColumnReader[]::new);
      ColumnReader lines = Objects.requireNonNull(columns.get("line"));
      ColumnReader cols = Objects.requireNonNull(columns.get("col"));
      ColumnReader values = Objects.requireNonNull(columns.get("value"));
      @Nullable Object[] labels = new Object[labelColumns.length];
      OpenTile tile = null;
      for (long row = 0; row < pages.getRowCount(); row++) {
        for (int i = 0; i < labels.length; i++) {
          labels[i] = labelColumns[i] == null ? null : next(labelColumns[i]);
        }
        boolean goesOn = Arrays.equals(labels, lastLabels);
        if (tile == null || !goesOn) {
          if (tile != null) {
            into.add(tile.row(compressor));
          }
          lastLabels = labels.clone();
          tile = new OpenTile(lastLabels);
          if (goesOn && !into.isEmpty()) {
            tile.resume(into.remove(into.size() - 1));
          }
        }
        tile.set(lines.getInteger(), cols.getInteger(), values.getFloat());
        lines.consume();
        cols.consume();
        values.consume();
      }
      if (tile != null) {
        into.add(tile.row(compressor));
      }
    }
  }

  private static Map<String, ColumnReader> columns(ParquetFileReader reader, PageReadStore pages) {
    MessageType schema = reader.getFileMetaData().getSchema();
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            reader.getFileMetaData().getCreatedBy());
    Map<String, ColumnReader> columns = new HashMap<>();
    for (ColumnDescriptor column : schema.getColumns()) {
      columns.put(column.getPath()[0], store.getColumnReader(column));
    }
    return columns;
  }

  private static @Nullable Object next(ColumnReader column) {
    ColumnDescriptor descriptor = column.getDescriptor();
    Object value = null;
    if (column.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()) {
      value =
          switch (descriptor.getPrimitiveType().getPrimitiveTypeName()) {
            case INT32 -> Integer.valueOf(column.getInteger());
            case INT64 -> Long.valueOf(column.getLong());
            case DOUBLE -> Double.valueOf(column.getDouble());
            default -> column.getBinary();
          };
    }
    column.consume();
    return value;
  }

  private final class OpenTile {
    private final @Nullable Object[] labels;
    private final int tileX;
    private final Window window;
    private float[] values;

    OpenTile(@Nullable Object[] labels) {
      this.labels = labels;
      tileX = file.tileX().orElseGet(() -> (Integer) label("tile_x"));
      window = Grid.parse(text("grid")).tile(file.tileY(), tileX);
      values = new float[(int) window.pixels()];
      Arrays.fill(values, Float.NaN);
    }

    void resume(ListedRow start) {
      byte[] data = ((ListedRow.Gathered) start.place()).page().value();
      values = new Raster(text("grid"), window, null, data).values();
    }

    void set(int line, int col, float value) {
      values[(line - window.firstLine()) * window.width() + col - window.firstCol()] = value;
    }

    ListedRow row(ParquetPage.Compressor compressor) {
      Raster raster = Raster.ofValues(text("grid"), window, null, values);
      return new ListedRow(
          new SeriesKey(
              text("platform"),
              text("instrument"),
              text("sector"),
              text("band"),
              text("channel"),
              text("kind"),
              text("units"),
              text("grid")),
          (Double) labels[LABELS.indexOf("wavelength_um")],
          Instant.EPOCH.plus((Long) label("time"), ChronoUnit.MICROS),
          Instant.EPOCH.plus((Long) label("tile_time"), ChronoUnit.MICROS),
          text("source"),
          text("source_grid"),
          tileX,
          TileStats.of(raster),
          Grid.parse(text("grid")).bounds(window).orElseThrow(),
          null,
          new ListedRow.Gathered(path, compressor.ofValue(ByteBuffer.wrap(raster.data()))));
    }

    private Object label(String column) {
      return Objects.requireNonNull(labels[LABELS.indexOf(column)], "it lacks " + column);
    }

    private String text(String column) {
      return ((Binary) label(column)).toStringUsingUTF8();
    }
  }
}
