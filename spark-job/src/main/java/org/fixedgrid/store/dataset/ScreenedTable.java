package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.table.MonthlyTable;
import org.fixedgrid.store.table.ResultTable;

/** The table in {@code _screened/}: how many pixels each test took from each scan. */
public final class ScreenedTable {
  public static final String FOLDER = "_screened";

  private static final ResultTable<Entry> COLUMNS =
      ScanColumns.table(Entry::scan).text("test", Entry::test).count("pixels", Entry::pixels);

  private final OutputFolder folder;
  private final MonthlyTable<Entry> table;

  /** {@code pixels} are the file's own, before regridding. */
  public record Entry(ScanId scan, String test, long pixels) {}

  public ScreenedTable(OutputFolder folder) throws IOException {
    this.folder = folder;
    table =
        new MonthlyTable<>(
            folder.storage(),
            folder.root(),
            FOLDER,
            COLUMNS,
            row ->
                new Entry(
                    ScanColumns.read(row), row.getString("test", 0), row.getLong("pixels", 0)));
  }

  /** Adds what was taken from the scans of one commit, and drops the rows of those made again. */
  public void stage(
      Transaction transaction, Set<ScanId> remade, List<Entry> added, YearMonth anyMonth)
      throws IOException {
    for (YearMonth month :
        Stream.concat(remade.stream(), added.stream().map(Entry::scan))
            .map(ScanId::month)
            .distinct()
            .toList()) {
      folder.awaitCommit();
      List<Entry> before = table.read(month);
      List<Entry> after =
          Stream.concat(
                  before.stream().filter(row -> !remade.contains(row.scan)),
                  added.stream().filter(row -> row.scan.month().equals(month)))
              .sorted(Comparator.comparing(Entry::scan, ScanId.ORDER).thenComparing(Entry::test))
              .toList();
      if (!after.equals(before)) {
        table.replace(transaction, month, after);
      }
    }
    table.requireFile(transaction, anyMonth);
  }
}
