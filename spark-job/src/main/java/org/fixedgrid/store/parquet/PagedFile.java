package org.fixedgrid.store.parquet;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Statistics;
import org.fixedgrid.store.schema.Encoding;

/** Where the pages lie in a file that {@link TableWriter} wrote. It keeps little of the footer. */
public final class PagedFile {
  /** In the footer of a file that was written as compact, even if all its tiles stayed plain. */
  static final KeyValue COMPACT_MARK =
      new KeyValue("fixedgrid.encoding").setValue(Encoding.COMPACT.toString());

  private final Path path;
  private final Encoding encoding;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final List<Group> groups = new ArrayList<>();

  /** A row group. */
  public final class Group {
    private final int rows;
    private final long[] starts;
    private final long[] sizes;
    private final Map<String, long[]> pageStarts = new HashMap<>();
    private int firstTileX;
    private int lastTileX;
    private GroupRange range = GroupRange.ANY;

    private Group(RowGroup group) throws IOException {
      rows = Math.toIntExact(group.getNum_rows());
      starts = new long[group.getColumnsSize()];
      sizes = new long[starts.length];
      int index = 0;
      for (ColumnChunk chunk : group.getColumns()) {
        ColumnMetaData column = chunk.getMeta_data();
        if (column.getCodec() != CompressionCodec.ZSTD || column.isSetDictionary_page_offset()) {
          throw new IOException("it is not laid out as fixedgrid writes its files");
        }
        if (groups.isEmpty()) {
          columns.put(String.join(".", column.getPath_in_schema()), index);
        }
        if (columns.getOrDefault("tile_x", -1) == index) {
          Statistics tiles = column.getStatistics();
          firstTileX = ByteBuffer.wrap(tiles.getMin_value()).order(LITTLE_ENDIAN).getInt();
          lastTileX = ByteBuffer.wrap(tiles.getMax_value()).order(LITTLE_ENDIAN).getInt();
        } else if (column.isSetStatistics()) {
          Statistics values = column.getStatistics();
          range =
              range.with(
                  column.getPath_in_schema().get(0), values.getMin_value(), values.getMax_value());
        }
        starts[index] = column.getData_page_offset();
        sizes[index++] = column.getTotal_compressed_size();
      }
    }

    public Path path() {
      return path;
    }

    public int rows() {
      return rows;
    }

    /** 0 if the file has no such column. */
    public int firstTileX() {
      return firstTileX;
    }

    public int lastTileX() {
      return lastTileX;
    }

    public GroupRange range() {
      return range;
    }

    /** Of all of a column's pages, as stored. */
    public long bytes(String column) {
      return sizes[index(column)];
    }

    public long start(String column) {
      return starts[index(column)];
    }

    /** Where each row's page of a binary column starts; 0 until {@link PageReader} has found it. */
    long[] pageStarts(String column) {
      long[] known = pageStarts.computeIfAbsent(column, unused -> new long[rows + 1]);
      known[0] = start(column);
      return known;
    }
  }

  PagedFile(Path path, FileMetaData footer) throws IOException {
    this.path = path;
    boolean isMarked =
        footer.isSetKey_value_metadata() && footer.getKey_value_metadata().contains(COMPACT_MARK);
    encoding = isMarked ? Encoding.COMPACT : Encoding.PLAIN;
    for (RowGroup group : footer.getRow_groups()) {
      groups.add(new Group(group));
    }
  }

  public Encoding encoding() {
    return encoding;
  }

  /** In the order of the file. */
  Set<String> columns() {
    return columns.keySet();
  }

  public List<Group> groups() {
    return groups;
  }

  private int index(String column) {
    Integer index = columns.get(column);
    if (index == null) {
      throw new IllegalArgumentException("it has no column " + column);
    }
    return index;
  }
}
