package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.time.YearMonth;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.table.MonthlyTable;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.store.table.TableRows;

/** A dataset's tables of {@link Absence}s, which have a file for each month. */
public final class Absences {

  private static final ResultTable<Absence> TABLE =
      ScanColumns.table(Absence::scan)
          .time("since", Absence::since)
          .text("reason", Absence::reason)
          .text("fixedgrid_version", Absence::version)
          .count("digest", Absence::digest);

  private final Map<Absence.State, MonthlyTable<Absence>> tables =
      new EnumMap<>(Absence.State.class);
  private final Map<YearMonth, Map<ScanId, Absence>> known = new HashMap<>();

  /** Lists the tables once, so it sees no later commit but those that it stages. */
  public Absences(Storage storage, Path root) throws IOException {
    for (Absence.State state : Absence.State.values()) {
      tables.put(
          state,
          new MonthlyTable<>(storage, root, state.folder(), TABLE, row -> parse(row, state)));
    }
  }

  private MonthlyTable<Absence> table(Absence.State state) {
    return Objects.requireNonNull(tables.get(state));
  }

  /** Those that have a scan in any of these states. */
  public SortedSet<YearMonth> months(Absence.State... states) {
    return Stream.of(states)
        .flatMap(state -> table(state).months().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public Map<ScanId, Absence> of(YearMonth month) throws IOException {
    Map<ScanId, Absence> absent = known.get(month);
    if (absent == null) {
      absent = new HashMap<>();
      for (Absence.State state : Absence.State.values()) {
        for (Absence each : table(state).read(month)) {
          absent.put(each.scan(), each);
        }
      }
      known.put(month, absent);
    }
    return Collections.unmodifiableMap(absent);
  }

  public List<Absence> of(YearMonth month, Absence.State state) throws IOException {
    return only(of(month).values(), state);
  }

  private static List<Absence> only(Collection<Absence> all, Absence.State state) {
    return all.stream()
        .filter(each -> each.state() == state)
        .sorted(Comparator.comparing(Absence::scan, ScanId.ORDER))
        .toList();
  }

  private static Absence parse(Group row, Absence.State state) {
    return new Absence(
        ScanColumns.read(row),
        state,
        row.getLong("digest", 0),
        TableRows.time(row, "since"),
        row.getString("reason", 0),
        row.getString("fixedgrid_version", 0));
  }

  /**
   * Changes a month's rows. The caller commits before it uses these tables again.
   *
   * @param ended the scans that are no longer absent
   * @param begun each takes the place of any row of its scan
   */
  public void stage(
      Transaction transaction, YearMonth month, Collection<ScanId> ended, Collection<Absence> begun)
      throws IOException {
    Map<ScanId, Absence> after = new HashMap<>(of(month));
    ended.forEach(after::remove);
    begun.forEach(each -> after.put(each.scan(), each));
    for (Absence.State state : Absence.State.values()) {
      List<Absence> rows = only(after.values(), state);
      if (!rows.equals(of(month, state))) {
        table(state).replace(transaction, month, rows);
      }
    }
    known.put(month, after);
  }
}
