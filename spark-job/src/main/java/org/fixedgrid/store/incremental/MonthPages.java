package org.fixedgrid.store.incremental;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.YearMonth;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.InFlight;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.text.Json;

/**
 * A folder with a page of JSON for each month, so that a commit writes only those that change.
 *
 * @param folder relative to the root
 * @param suffix follows the month in each page's name
 */
public record MonthPages<T>(
    Storage storage, Path root, String folder, String suffix, Class<T> type) {

  public MonthPages(Storage storage, Path root, String folder, Class<T> type) {
    this(storage, root, folder, ".json", type);
  }

  public String place(YearMonth month) {
    return folder + "/" + month + suffix;
  }

  public Path path(YearMonth month) {
    return new Path(root, place(month));
  }

  /** Those that have a page. */
  public SortedSet<YearMonth> months() throws IOException {
    return storage.list(new Path(root, folder)).stream()
        .map(file -> file.getPath().getName())
        .filter(name -> name.matches("\\d{4}-(0[1-9]|1[0-2])" + Pattern.quote(suffix)))
        .map(name -> YearMonth.parse(name.substring(0, name.length() - suffix.length())))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public SortedMap<YearMonth, T> all() throws IOException {
    SortedMap<YearMonth, T> pages = new ConcurrentSkipListMap<>();
    InFlight.forEach(months(), month -> pages.put(month, read(month)));
    return new TreeMap<>(pages);
  }

  /** Of a month that has a page. */
  public T read(YearMonth month) throws IOException {
    try {
      return Json.read(storage.readText(path(month)), type);
    } catch (JsonProcessingException e) {
      throw new JobException(
          path(month) + " is damaged; delete it, and its month will be made again", e);
    }
  }

  public void put(Transaction transaction, YearMonth month, T page) throws IOException {
    transaction.put(place(month), Json.line(page).getBytes(StandardCharsets.UTF_8));
  }
}
