package org.fixedgrid.store.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.TimeSpan;
import org.junit.jupiter.api.Test;

/** Sizes that no test could afford as pixels. */
class ReadPlanTest {
  private static final Instant START = Instant.parse("2024-01-20T00:00:00Z");
  private static final long FILE_BYTES = 128 << 20;

  private final List<PlannedFile> files = new ArrayList<>();

  /** Each row of input, with its file. */
  private record Cell(int tileY, int tileX, Instant slot, PlannedFile file) {}

  private final List<Cell> cells = new ArrayList<>();

  /** With one scan a day. */
  private void addFile(
      int dataset, int tileY, int firstX, int tiles, int firstDay, int days, long bytes) {
    NavigableMap<Integer, Integer> rows = new TreeMap<>();
    IntStream.range(firstX, firstX + tiles).forEach(tileX -> rows.put(tileX, days));
    Instant first = START.plus(firstDay, ChronoUnit.DAYS);
    DataFile data = new DataFile("tile_y=" + tileY + "/" + files.size(), bytes);
    TimeSpan times = new TimeSpan(first, first.plus(days - 1, ChronoUnit.DAYS).plusNanos(1000));
    PlannedFile file = new PlannedFile(dataset, data, times, 1, Map.of("GOES-16", rows), Map.of());
    files.add(file);
    for (int day = 0; day < days; day++) {
      Instant slot = first.plus(day, ChronoUnit.DAYS);

      rows.keySet().forEach(tileX -> cells.add(new Cell(tileY, tileX, slot, file)));
    }
  }

  private List<List<ReadTask<String>>> plan(int cores) {
    List<TimeSpan> days =
        cells.stream()
            .map(cell -> LocalDate.ofInstant(cell.slot, ZoneOffset.UTC))
            .distinct()
            .sorted()
            .map(TimeSpan::of)
            .toList();
    return new ReadPlan<String>()
        .add("work", files, ReadPlan.TileFilter.ALL, days)
        .partitions(cores, FILE_BYTES / 4.0, (double) FILE_BYTES);
  }

  @Test
  void noTaskIsPlannedWithoutATile() {
    addFile(0, 3, 7, 2, 0, 20, 40 * FILE_BYTES);
    addFile(0, 4, 7, 2, 0, 20, 40 * FILE_BYTES);
    ReadPlan<String> plan =
        new ReadPlan<String>().add("work", files, (tileY, tileX, all) -> tileY == 3);
    assertThat(plan.partitions(64, 1, (double) FILE_BYTES))
        .flatExtracting(tasks -> tasks)
        .extracting(ReadTask::tileY, ReadTask::tileXs)
        .containsExactly(tuple(3, List.of(7)), tuple(3, List.of(8)));
  }

  @Test
  void everyRowLiesInOneTaskThatHasItsFile() {
    Random random = new Random(17);
    for (int round = 0; round < 40; round++) {
      files.clear();

      cells.clear();
      for (int file = random.nextInt(12); file >= 0; file--) {
        addFile(
            random.nextInt(3),
            random.nextInt(2),
            random.nextInt(6),
            1 + random.nextInt(5),
            random.nextInt(25),
            1 + random.nextInt(9),
            1L << (10 + random.nextInt(22)));
      }
      List<ReadTask<String>> tasks =
          plan(1 << random.nextInt(10)).stream().flatMap(List::stream).toList();
      for (Cell cell : cells) {
        assertThat(tasks)
            .filteredOn(
                each ->
                    each.tileY() == cell.tileY
                        && each.tileXs().contains(cell.tileX)
                        && each.times().contains(cell.slot))
            .singleElement()
            .matches(each -> each.files().contains(cell.file));
      }
    }
  }

  @Test
  void oneTilesLongHistoryIsSharedByDays() {
    for (int day = 12; day < 32; day++) {
      addFile(0, 3, 7, 1, day, 1, FILE_BYTES);
    }
    assertThat(plan(2))
        .hasSize(20)
        .allSatisfy(
            task -> assertThat(task).singleElement().matches(each -> each.files().size() == 1));
  }

  @Test
  void smallRowsShareTheirTasks() {
    for (int tileY = 0; tileY < 30; tileY++) {
      addFile(0, tileY, 0, 10, 0, 2, 10_000);
    }
    assertThat(plan(64)).singleElement().matches(task -> task.size() == 30);
  }
}
