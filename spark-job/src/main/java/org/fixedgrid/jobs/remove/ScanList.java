package org.fixedgrid.jobs.remove;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fixedgrid.io.storage.CsvFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.text.Words;

/** The scans that the CSV file of {@code --scans} names. */
public final class ScanList implements ScanFilter {
  private static final int MAX_MEGABYTES = 16;

  /** A spreadsheet rounds a time to the second. */
  private static final Duration SAME_START = Duration.ofSeconds(1);

  private static final Duration MINUTE = Duration.ofMinutes(1);

  private final List<Request> requests = new ArrayList<>();
  private final Set<Request> met = new HashSet<>();

  private record Request(
      CsvFile.Row row, String platform, Optional<String> sector, String band, Instant time) {
    boolean names(Candidate candidate) {
      ScanId scan = candidate.scan();
      return platform.equalsIgnoreCase(scan.platform())
          && sector.map(scan.sector()::equalsIgnoreCase).orElse(true)
          && candidate.hasBand(band);
    }
  }

  public ScanList(Storage storage, String path) throws IOException {
    for (CsvFile.Row row :
        new CsvFile("--scans", path)
            .read(storage, MAX_MEGABYTES, List.of("platform", "band", "time"))) {
      requests.add(
          new Request(
              row,
              Platforms.named(row.text("platform")),
              row.find("sector"),
              row.text("band"),
              time(row)));
    }
  }

  private static Instant time(CsvFile.Row row) {
    String text = row.text("time");
    try {
      // A day alone could mean its first scan or all of them.
      if (text.contains(":")) {
        return Words.time(text.replaceFirst("(?i) ?UTC$", ""));
      }
    } catch (IllegalArgumentException e) {
      // Refused below, with its line.
    }
    throw row.refusal("has the time '" + text + "'; write a scan's start like 2024-03-05T06:30:20");
  }

  @Override
  public boolean mayChooseFrom(YearMonth month) {
    TimeSpan span = TimeSpan.of(month);
    return requests.stream()
        .anyMatch(
            each ->
                span.overlaps(new TimeSpan(each.time.minus(SAME_START), each.time.plus(MINUTE))));
  }

  @Override
  public Set<ScanId> choose(Collection<Candidate> ofMonth) {
    NavigableMap<Instant, List<Candidate>> byTime =
        ofMonth.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.scan().time(), TreeMap::new, Collectors.toList()));
    Set<ScanId> chosen = new HashSet<>();
    for (Request request : requests) {
      List<ScanId> found =
          named(
              request,
              byTime.subMap(request.time.minus(SAME_START), request.time.plus(SAME_START)));
      // People give a scan's time as the minute in which it starts.
      if (found.isEmpty() && request.time.equals(request.time.truncatedTo(ChronoUnit.MINUTES))) {
        found = named(request, byTime.subMap(request.time, request.time.plus(MINUTE)));
        if (found.size() > 1) {
          throw request.row.refusal(
              "could mean "
                  + found.get(0)
                  + " or "
                  + found.get(1)
                  + "; give the sector, and the time to the second");
        }
      }
      if (!found.isEmpty()) {
        met.add(request);
      }
      chosen.addAll(found);
    }
    return chosen;
  }

  private static List<ScanId> named(Request request, Map<Instant, List<Candidate>> near) {
    return near.values().stream()
        .flatMap(List::stream)
        .filter(request::names)
        .map(Candidate::scan)
        .distinct()
        .toList();
  }

  @Override
  public List<String> misses() {
    return requests.stream()
        .filter(each -> !met.contains(each))
        .map(
            each ->
                "Line "
                    + each.row.line()
                    + " names no scan of the dataset: "
                    + each.platform
                    + " "
                    + each.band
                    + " "
                    + each.time)
        .toList();
  }
}
