package org.fixedgrid.store.dataset;

import java.util.function.Function;
import org.apache.parquet.example.data.Group;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.store.table.TableRows;

/** The columns by which a table beside the rows names a scan. */
final class ScanColumns {
  private ScanColumns() {}

  static <T> ResultTable<T> table(Function<T, ScanId> scan) {
    return new ResultTable<T>()
        .text("platform", scan.andThen(ScanId::platform))
        .text("instrument", scan.andThen(ScanId::instrument))
        .text("sector", scan.andThen(ScanId::sector))
        .text("band", scan.andThen(ScanId::band))
        .text("units", scan.andThen(ScanId::units))
        .time("time", scan.andThen(ScanId::time));
  }

  static ScanId read(Group row) {
    return new ScanId(
        row.getString("platform", 0),
        row.getString("instrument", 0),
        row.getString("sector", 0),
        row.getString("band", 0),
        row.getString("units", 0),
        TableRows.time(row, "time"));
  }
}
