package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.parquet.StreamFile;
import org.fixedgrid.store.parquet.TableWriter;
import org.fixedgrid.store.schema.Column;
import org.jspecify.annotations.Nullable;

/** Parquet files without rasters, read and written without Spark or holding their rows. */
public final class SideTables {
  private static final int ROWS_PER_GROUP = 10_000;

  private SideTables() {}

  static <T> StagedFile stage(
      StagingArea area, String place, List<Column<T>> columns, Iterator<T> rows)
      throws IOException {
    StagingArea.Output out = area.create(place);
    try (TableWriter<T> table = new TableWriter<>(new StreamFile(out), columns)) {
      List<T> group = new ArrayList<>();
      while (rows.hasNext()) {
        group.add(rows.next());
        if (group.size() == ROWS_PER_GROUP || !rows.hasNext()) {
          table.writeRowGroup(group);
          group.clear();
        }
      }
      table.finish();
    }
    return out.staged();
  }

  /** The file is closed when the rows run out, or with the stream. */
  public static Stream<Group> read(Storage storage, Path file) throws IOException {
    ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), file)
            .withConf(storage.configuration())
            .build();
    return Stream.generate(() -> next(reader))
        .takeWhile(Objects::nonNull)
        .map(Objects::requireNonNull)
        .onClose(() -> IOUtils.closeStream(reader));
  }

  private static @Nullable Group next(ParquetReader<Group> reader) {
    try {
      Group row = reader.read();
      if (row == null) {
        reader.close();
      }
      return row;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
