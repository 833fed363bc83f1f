package org.fixedgrid.store.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.fixedgrid.store.schema.Column;

/**
 * Writes Parquet a row group at a time, through the library's page-level writer: unlike its record
 * writer, that takes pages which are already compressed and lets us end a row group where a tile's
 * history ends. A binary column's values must be {@link ParquetPage}s.
 */
final class TableWriter<T> implements Closeable {
  private static final int FIRST_SLAB_BYTES = 256;
  private static final int PAGE_BYTES = 1 << 20;
  private static final int STATISTICS_BYTES = 256;

  private final StreamFile file;
  private final List<Column<T>> leaves;
  private final List<ColumnDescriptor> descriptors;
  private final ParquetFileWriter writer;
  private final ParquetPage.Compressor compressor = new ParquetPage.Compressor();

  TableWriter(StreamFile file, List<Column<T>> columns) throws IOException {
    this.file = file;
    MessageType schema = Column.parquetSchema(columns);
    leaves = columns.stream().flatMap(column -> column.leaves().stream()).toList();
    descriptors = schema.getColumns();
    writer =
        new ParquetFileWriter(
            file,
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            /* rowGroupSize= */ 0,
            /* maxPaddingSize= */ 0,
            STATISTICS_BYTES,
            STATISTICS_BYTES,
            // zstd's own checksum covers each page, and every reader verifies it.
            /* pageWriteChecksumEnabled= */ false);
    writer.start();
  }

  void writeRowGroup(List<T> rows) throws IOException {
    writer.startBlock(rows.size());
    for (int i = 0; i < leaves.size(); i++) {
      Column<T> column = leaves.get(i);
      ColumnDescriptor descriptor = descriptors.get(i);
      writer.startColumn(descriptor, rows.size(), CompressionCodecName.ZSTD);
      if (column.type() == Column.Type.BINARY) {
        for (T row : rows) {
          ParquetPage page = (ParquetPage) Objects.requireNonNull(column.getter().get(row));
          writePage(1, page, Statistics.createStats(descriptor.getPrimitiveType()));
        }
      } else {
        writeValues(column, descriptor, rows);
      }
      writer.endColumn();
    }
    writer.endBlock();
  }

  private void writeValues(Column<T> column, ColumnDescriptor descriptor, List<T> rows)
      throws IOException {
    HeapByteBufferAllocator heap = HeapByteBufferAllocator.getInstance();
    ValuesWriter values = new PlainValuesWriter(FIRST_SLAB_BYTES, PAGE_BYTES, heap);
    ValuesWriter present =
        new RunLengthBitPackingHybridValuesWriter(1, FIRST_SLAB_BYTES, PAGE_BYTES, heap);
    Statistics<?> statistics = Statistics.createStats(descriptor.getPrimitiveType());
    boolean optional = descriptor.getMaxDefinitionLevel() > 0;
    for (T row : rows) {
      Object value = column.getter().get(row);
      present.writeInteger(value == null ? 0 : 1);
      if (value == null && optional) {
        statistics.incrementNumNulls();
      } else {
        writeValue(column.type(), Objects.requireNonNull(value), values, statistics);
      }
    }
    byte[] encoded =
        (optional ? BytesInput.concat(present.getBytes(), values.getBytes()) : values.getBytes())
            .toByteArray();
    writePage(rows.size(), compressor.ofEncoded(encoded, encoded.length), statistics);
  }

  private static void writeValue(
      Column.Type type, Object value, ValuesWriter values, Statistics<?> statistics) {
    switch (type) {
      case STRING -> {
        Binary text = Binary.fromString((String) value);
        values.writeBytes(text);
        statistics.updateStats(text);
      }
      case INT -> {
        values.writeInteger((int) value);
        statistics.updateStats((int) value);
      }
      case FLOAT -> {
        values.writeFloat((float) value);
        statistics.updateStats((float) value);
      }
      case DOUBLE, OPTIONAL_DOUBLE -> {
        values.writeDouble((double) value);
        statistics.updateStats((double) value);
      }
      case TIME -> {
        values.writeLong(Column.micros((Instant) value));
        statistics.updateStats(Column.micros((Instant) value));
      }
      case BINARY, STRUCT -> throw new IllegalArgumentException(type + " is not a plain value");
    }
  }

  // The form that writes no page index. An index would list a page without a minimum and maximum,
  // as a raster's is, as holding only nulls.
  @SuppressWarnings("deprecation")
  private void writePage(int valueCount, ParquetPage page, Statistics<?> statistics)
      throws IOException {
    writer.writeDataPage(
        valueCount,
        page.rawBytes(),
        BytesInput.from(page.zstd()),
        statistics,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
  }

  void finish(Map<String, String> footerNotes) throws IOException {
    writer.end(footerNotes);
  }

  /** Without {@link #finish}, this leaves a file that no reader accepts. */
  @Override
  public void close() throws IOException {
    compressor.close();
    file.close();
  }
}
