package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.NavigableSet;
import java.util.UUID;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.ScanShift;
import org.fixedgrid.place.ScanShift.Method;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.regrid.PixelShift;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.store.table.TableRows;
import org.fixedgrid.text.Words;

/** The table in {@code _navigation/}: a row for each scene, with the shift that it was given. */
public final class ShiftTable {
  public static final String FOLDER = "_navigation";

  /** As in the ledger, the first and last slot let a batch read only the pages that concern it. */
  private static final Pattern PAGE =
      Pattern.compile("(\\d{1,12})-(\\d{1,12})-[0-9a-f-]{36}\\.parquet");

  private static final ResultTable<Entry> TABLE =
      new ResultTable<Entry>()
          .text("platform", row -> row.key.scan().platform())
          .text("instrument", row -> row.key.scan().instrument())
          .text("sector", row -> row.key.scan().sector())
          .text("band", Entry::band)
          .text("units", Entry::units)
          .time("time", Entry::time)
          // As text, which keeps every digit by which the scan is known.
          .text("slot", row -> row.key.scan().slot().toString())
          .text("definition", row -> row.key.definition().toString())
          .text("method", row -> row.shift.method().toString())
          .number("line_shift", ifShifted(row -> row.pixels.lines()))
          .number("col_shift", ifShifted(row -> row.pixels.cols()))
          .number("south_urad", ifShifted(row -> row.shift.southUrad()))
          .number("east_urad", ifShifted(row -> row.shift.eastUrad()))
          .index("scans", row -> row.shift.scans())
          .text("reason", row -> row.shift.reason());

  private final Storage storage;
  private final Path root;
  private final List<Page> pages = new ArrayList<>();

  /** One scene, with its scan's shift and what that came to in its own pixels. */
  public record Entry(
      SceneShifts.Key key,
      String band,
      String units,
      Instant time,
      ScanShift shift,
      PixelShift pixels) {

    public List<Object> scene() {
      return List.of(key.scan(), band, units);
    }
  }

  /** One file of the table. */
  public record Page(String place, long firstSecond, long lastSecond) {}

  /** Lists the pages once, so it sees no later commit but those that it stages. */
  public ShiftTable(Storage storage, Path root) throws IOException {
    this.storage = storage;
    this.root = root;
    for (FileStatus file : storage.list(new Path(root, FOLDER))) {
      Matcher name = PAGE.matcher(file.getPath().getName());
      if (name.matches()) {
        pages.add(
            new Page(
                FOLDER + "/" + name.group(),
                Long.parseLong(name.group(1)),
                Long.parseLong(name.group(2))));
      }
    }
  }

  private static ToDoubleFunction<Entry> ifShifted(ToDoubleFunction<Entry> value) {
    return row -> row.shift.method() == Method.NONE ? Double.NaN : value.applyAsDouble(row);
  }

  /** Those that may hold scans with these slots. */
  public List<Page> pages(NavigableSet<Long> slotSeconds) {
    return pages.stream()
        .filter(
            page -> !slotSeconds.subSet(page.firstSecond, true, page.lastSecond, true).isEmpty())
        .toList();
  }

  /** The page must be in place, and not only staged. */
  public List<Entry> read(Page page) throws IOException {
    Path file = new Path(root, page.place);
    try (Stream<Group> rows = TableRows.read(storage, file)) {
      return rows.map(ShiftTable::entry).toList();
    } catch (RuntimeException e) {
      throw new JobException("Cannot read the shifts in " + file + ": " + e.getMessage(), e);
    }
  }

  private static Entry entry(Group row) {
    Scan scan =
        new Scan(
            row.getString("platform", 0),
            row.getString("instrument", 0),
            row.getString("sector", 0),
            Instant.parse(row.getString("slot", 0)));
    return new Entry(
        new SceneShifts.Key(scan, Definition.parse(row.getString("definition", 0))),
        row.getString("band", 0),
        row.getString("units", 0),
        Instant.EPOCH.plus(row.getLong("time", 0), ChronoUnit.MICROS),
        new ScanShift(
            Words.choice("method", Method.class, row.getString("method", 0)),
            orZero(row, "south_urad"),
            orZero(row, "east_urad"),
            row.getInteger("scans", 0),
            row.getString("reason", 0)),
        new PixelShift(orZero(row, "line_shift"), orZero(row, "col_shift")));
  }

  private static double orZero(Group row, String column) {
    return row.getFieldRepetitionCount(column) == 0 ? 0 : row.getDouble(column, 0);
  }

  /** Adds a page, unless it would be empty. */
  public void add(Transaction transaction, List<Entry> entries) throws IOException {
    if (!entries.isEmpty()) {
      LongSummaryStatistics slots =
          entries.stream()
              .mapToLong(row -> row.key.scan().slot().getEpochSecond())
              .summaryStatistics();
      String place =
          FOLDER
              + "/"
              + slots.getMin()
              + "-"
              + slots.getMax()
              + "-"
              + UUID.randomUUID()
              + ".parquet";
      TABLE.stage(transaction, place, entries.stream());
      pages.add(new Page(place, slots.getMin(), slots.getMax()));
    }
  }

  public void remove(Transaction transaction, Page page) {
    transaction.remove(page.place);
    pages.remove(page);
  }
}
