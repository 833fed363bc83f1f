package org.fixedgrid.store.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/** Reads a table without rasters, such as a {@link ResultTable}, a row at a time, without Spark. */
public final class TableRows {
  private TableRows() {}

  /** The file is closed when the rows run out, or with the stream. */
  public static Stream<Group> read(Storage storage, Path file) throws IOException {
    ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), file)
            .withConf(storage.configuration())
            .usePageChecksumVerification()
            .build();
    return Stream.generate(() -> next(reader))
        .takeWhile(Objects::nonNull)
        .map(Objects::requireNonNull)
        .onClose(() -> IOUtils.closeStream(reader));
  }

  public static Instant time(Group row, String column) {
    return Instant.EPOCH.plus(row.getLong(column, 0), ChronoUnit.MICROS);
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
