package org.fixedgrid.jobs.reconcile.match;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Shares the tiles and days of some scans among tasks, in the order of a dataset. */
final class StretchPlan {
  private static final int TASKS_PER_CORE = 4;
  private static final long MIN_TASK_BYTES = 1 << 20;

  private record TileRowOfMonth(
      Stretch whole, SortedMap<Integer, Double> bytesByTileX, List<LocalDate> days) {}

  private StretchPlan() {}

  /** Stretches are made smaller than {@code fileBytes} to keep cores busy, down to a quarter. */
  static List<List<Stretch>> tasks(
      Collection<SurveyedFile> files, List<SourceScan> scans, int cores, double fileBytes) {
    List<TileRowOfMonth> rows = new ArrayList<>();
    scans.stream()
        .collect(groupingBy(SourceScan::month, TreeMap::new, toList()))
        .values()
        .forEach(month -> addRows(files, month, rows));
    double even =
        rows.stream().mapToDouble(row -> row.whole.bytes()).sum() / TASKS_PER_CORE / cores;
    double stretchBytes = Math.max(fileBytes / 4, Math.min(fileBytes, even));
    double taskBytes = Math.min(fileBytes, Math.max(MIN_TASK_BYTES, even));
    List<List<Stretch>> tasks = new ArrayList<>();
    double filled = Double.POSITIVE_INFINITY;
    for (TileRowOfMonth row : rows) {
      for (Stretch stretch : cut(row, stretchBytes)) {
        if (filled + stretch.bytes() / 2 > taskBytes) {
          tasks.add(new ArrayList<>());
          filled = 0;
        }
        tasks.get(tasks.size() - 1).add(stretch);
        filled += stretch.bytes();
      }
    }
    return tasks;
  }

  private static void addRows(
      Collection<SurveyedFile> files, List<SourceScan> month, List<TileRowOfMonth> into) {
    Map<Integer, NavigableSet<Instant>> slots = new HashMap<>();
    month.forEach(s -> slots.computeIfAbsent(s.id().dataset(), d -> new TreeSet<>()).add(s.slot()));
    List<SurveyedFile> needed =
        files.stream()
            .filter(
                file ->
                    !slots
                        .getOrDefault(file.dataset(), Collections.emptyNavigableSet())
                        .subSet(file.firstSlot(), true, file.lastSlot(), true)
                        .isEmpty())
            .sorted(
                Comparator.comparingInt(SurveyedFile::dataset).thenComparing(f -> f.file().place()))
            .toList();
    // A long slot passes over most of the rows in these files.
    double used =
        (double) month.stream().mapToLong(SourceScan::tiles).sum()
            / needed.stream().mapToLong(SurveyedFile::rows).sum();
    List<LocalDate> days =
        month.stream().map(scan -> Slots.dayOf(scan.slot())).distinct().sorted().toList();
    needed.stream()
        .collect(groupingBy(file -> file.file().tileY(), TreeMap::new, toList()))
        .forEach(
            (tileY, own) -> {
              SortedMap<Integer, Double> bytes = new TreeMap<>();
              for (SurveyedFile file : own) {
                double perRow = used * file.file().bytes() / file.rows();
                file.rowsByTileX().forEach((x, rows) -> bytes.merge(x, rows * perRow, Double::sum));
              }
              Stretch whole =
                  new Stretch(
                      tileY,
                      List.copyOf(bytes.keySet()),
                      days.get(0),
                      days.get(days.size() - 1),
                      own,
                      bytes.values().stream().mapToDouble(each -> each).sum());
              into.add(new TileRowOfMonth(whole, bytes, days));
            });
  }

  /** Between tiles; and where few tiles are too much for one stretch, between days too. */
  private static List<Stretch> cut(TileRowOfMonth row, double stretchBytes) {
    long shares = Math.max(1, Math.round(row.whole.bytes() / stretchBytes));
    SortedMap<Long, List<Integer>> tilesByShare = new TreeMap<>();
    double before = 0;
    for (Map.Entry<Integer, Double> tile : row.bytesByTileX.entrySet()) {
      long share = (long) ((before + tile.getValue() / 2) * shares / row.whole.bytes());
      tilesByShare.computeIfAbsent(share, unused -> new ArrayList<>()).add(tile.getKey());
      before += tile.getValue();
    }
    List<Stretch> stretches = new ArrayList<>();
    int days = row.days.size();
    for (List<Integer> tileXs : tilesByShare.values()) {
      double bytes = tileXs.stream().mapToDouble(x -> row.bytesByTileX.getOrDefault(x, 0.0)).sum();
      int periods = (int) Math.max(1, Math.min(days, Math.round(bytes / stretchBytes)));
      for (int period = 0; period < periods; period++) {
        stretches.add(
            row.whole.part(
                tileXs,
                row.days.get(days * period / periods),
                row.days.get(days * (period + 1) / periods - 1),
                bytes / periods));
      }
    }
    return stretches;
  }
}
