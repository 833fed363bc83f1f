package org.fixedgrid.store.table;

import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.Transaction;

/** A small table beside a dataset's rows, with a file for each month that has any. */
public final class MonthlyTable<T> {
  private static final Pattern PAGE = Pattern.compile("(\\d{4}-\\d\\d)-[0-9a-f-]{36}\\.parquet");

  private final Storage storage;
  private final Path root;
  private final String folder;
  private final ResultTable<T> columns;
  private final Function<Group, T> parser;
  private final NavigableMap<YearMonth, String> pages = new TreeMap<>();

  /** Lists the files once, so it sees no later commit but those that it stages. */
  public MonthlyTable(
      Storage storage, Path root, String folder, ResultTable<T> columns, Function<Group, T> parser)
      throws IOException {
    this.storage = storage;
    this.root = root;
    this.folder = folder;
    this.columns = columns;
    this.parser = parser;
    for (FileStatus file : storage.list(new Path(root, folder))) {
      Matcher name = PAGE.matcher(file.getPath().getName());
      if (name.matches()) {
        pages.put(YearMonth.parse(name.group(1)), folder + "/" + name.group());
      }
    }
  }

  public Set<YearMonth> months() {
    return pages.keySet();
  }

  /** The month's file must be in place, and not only staged. */
  public List<T> read(YearMonth month) throws IOException {
    String place = pages.get(month);
    if (place == null) {
      return List.of();
    }
    Path file = new Path(root, place);
    try (Stream<Group> rows = TableRows.read(storage, file)) {
      return rows.map(parser).toList();
    } catch (RuntimeException e) {
      throw new JobException("Cannot read " + file + ": it is damaged; restore it from a copy", e);
    }
  }

  /** Puts these rows in the place of a month's. */
  public void replace(Transaction transaction, YearMonth month, List<T> rows) throws IOException {
    Optional.ofNullable(pages.remove(month)).ifPresent(transaction::remove);
    if (!rows.isEmpty()) {
      stage(transaction, month, rows);
    }
  }

  /** Gives a table without rows a file, so that a query on it finds its columns. */
  public void requireFile(Transaction transaction, YearMonth month) throws IOException {
    if (pages.isEmpty()) {
      stage(transaction, month, List.of());
    }
  }

  private void stage(Transaction transaction, YearMonth month, List<T> rows) throws IOException {
    String place = folder + "/" + month + "-" + UUID.randomUUID() + ".parquet";
    columns.stage(transaction, place, rows.stream());
    pages.put(month, place);
  }
}
