package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.schema.Column;

/** {@link SideTables} whose columns are all text. */
final class StringRows {
  private StringRows() {}

  static <T> StagedFile stage(
      StagingArea area,
      String place,
      List<String> names,
      Iterator<T> rows,
      Function<T, List<String>> cells)
      throws IOException {
    List<Column<T>> columns =
        IntStream.range(0, names.size())
            .mapToObj(
                i -> Column.<T>of(names.get(i), Column.Type.STRING, row -> cells.apply(row).get(i)))
            .toList();
    return SideTables.stage(area, place, columns, rows);
  }

  /** The file is closed when the rows run out, or with the stream. */
  static Stream<List<String>> read(Storage storage, Path file, List<String> names)
      throws IOException {
    return SideTables.read(storage, file)
        .map(row -> names.stream().map(name -> row.getString(name, 0)).toList());
  }
}
