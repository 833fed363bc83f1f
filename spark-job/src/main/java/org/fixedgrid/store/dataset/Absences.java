package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.store.table.TableRows;

/** A dataset's tables of {@link Absence}s, which have a file for each month. */
public final class Absences {
  private static final Pattern PAGE = Pattern.compile("(\\d{4}-\\d\\d)-[0-9a-f-]{36}\\.parquet");
  private static final ResultTable<Absence> TABLE =
      new ResultTable<Absence>()
          .text("platform", row -> row.scan().platform())
          .text("instrument", row -> row.scan().instrument())
          .text("sector", row -> row.scan().sector())
          .text("band", row -> row.scan().band())
          .text("units", row -> row.scan().units())
          .time("time", row -> row.scan().time())
          .time("since", Absence::since)
          .text("reason", Absence::reason)
          .text("fixedgrid_version", Absence::version)
          .count("digest", Absence::digest);

  private final Storage storage;
  private final Path root;
  private final Map<Absence.State, SortedMap<YearMonth, String>> pages =
      new EnumMap<>(Absence.State.class);
  private final Map<YearMonth, Map<ScanId, Absence>> known = new HashMap<>();

  /** Lists the tables once, so it sees no later commit but those that it stages. */
  public Absences(Storage storage, Path root) throws IOException {
    this.storage = storage;
    this.root = root;
    for (Absence.State state : Absence.State.values()) {
      for (FileStatus file : storage.list(new Path(root, state.folder()))) {
        Matcher name = PAGE.matcher(file.getPath().getName());
        if (name.matches()) {
          pages(state).put(YearMonth.parse(name.group(1)), state.folder() + "/" + name.group());
        }
      }
    }
  }

  private SortedMap<YearMonth, String> pages(Absence.State state) {
    return pages.computeIfAbsent(state, unused -> new TreeMap<>());
  }

  /** Those that have a scan in any of these states. */
  public SortedSet<YearMonth> months(Absence.State... states) {
    return Stream.of(states)
        .flatMap(state -> pages(state).keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public Map<ScanId, Absence> of(YearMonth month) throws IOException {
    Map<ScanId, Absence> absent = known.get(month);
    if (absent == null) {
      absent = new HashMap<>();
      for (Absence.State state : Absence.State.values()) {
        String place = pages(state).get(month);
        for (Absence each :
            place == null ? List.<Absence>of() : read(new Path(root, place), state)) {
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

  private List<Absence> read(Path file, Absence.State state) throws IOException {
    try (Stream<Group> rows = TableRows.read(storage, file)) {
      return rows.map(
              row ->
                  new Absence(
                      new ScanId(
                          row.getString("platform", 0),
                          row.getString("instrument", 0),
                          row.getString("sector", 0),
                          row.getString("band", 0),
                          row.getString("units", 0),
                          time(row, "time")),
                      state,
                      row.getLong("digest", 0),
                      time(row, "since"),
                      row.getString("reason", 0),
                      row.getString("fixedgrid_version", 0)))
          .toList();
    } catch (RuntimeException e) {
      throw new JobException("Cannot read " + file + ": it is damaged; restore it from a copy", e);
    }
  }

  private static Instant time(Group row, String column) {
    return Instant.EPOCH.plus(row.getLong(column, 0), ChronoUnit.MICROS);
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
        Optional.ofNullable(pages(state).remove(month)).ifPresent(transaction::remove);
        if (!rows.isEmpty()) {
          String place = state.folder() + "/" + month + "-" + UUID.randomUUID() + ".parquet";
          TABLE.stage(transaction, place, rows.stream());
          pages(state).put(month, place);
        }
      }
    }
    known.put(month, after);
  }
}
