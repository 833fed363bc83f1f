package org.fixedgrid.jobs.reconcile.match;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.TileLabel;
import org.junit.jupiter.api.Test;

/** Sizes that no test could afford as pixels. */
class StretchPlanTest {
  private static final Instant START = Instant.parse("2024-01-20T00:00:00Z");
  private static final long FILE_BYTES = 128 << 20;
  private static final Measure MEASURE = new Measure("temp_11_00um", "K", Kind.TEMPERATURE);

  private final List<SurveyedFile> files = new ArrayList<>();
  private final Map<SourceScan.Id, SourceScan> scans = new HashMap<>();

  /** Each row of input, with its file. */
  private record Cell(int tileY, int tileX, Instant slot, SurveyedFile file) {}

  private final List<Cell> cells = new ArrayList<>();

  /** With one scan a day. */
  private void addFile(
      int dataset, int tileY, int firstX, int tiles, int firstDay, int days, long bytes) {
    NavigableMap<Integer, Integer> rows = new TreeMap<>();
    IntStream.range(firstX, firstX + tiles).forEach(tileX -> rows.put(tileX, days));
    Instant first = START.plus(firstDay, ChronoUnit.DAYS);
    DataFile data =
        new DataFile(TileLabel.monthOf(first), "tile_y=" + tileY + "/" + files.size(), bytes);
    SurveyedFile file =
        new SurveyedFile(
            dataset, data, first, first.plus(days - 1, ChronoUnit.DAYS), rows, Map.of());
    files.add(file);
    for (int day = 0; day < days; day++) {
      Instant slot = first.plus(day, ChronoUnit.DAYS);
      SourceScan.Id id = new SourceScan.Id(dataset, "GOES-16", "ABI", "", "C14", "K", slot, "");
      scans.merge(id, new SourceScan(id, MEASURE, slot, tiles, 0), SourceScan::plus);
      rows.keySet().forEach(tileX -> cells.add(new Cell(tileY, tileX, slot, file)));
    }
  }

  private List<List<Stretch>> plan(int cores) {
    return StretchPlan.tasks(files, List.copyOf(scans.values()), cores, (double) FILE_BYTES);
  }

  @Test
  void everyRowLiesInOneStretchThatHasItsFile() {
    Random random = new Random(17);
    for (int round = 0; round < 40; round++) {
      files.clear();
      scans.clear();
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
      List<Stretch> stretches =
          plan(1 << random.nextInt(10)).stream().flatMap(List::stream).toList();
      for (Cell cell : cells) {
        assertThat(stretches)
            .filteredOn(
                each ->
                    each.tileY() == cell.tileY
                        && each.tileXs().contains(cell.tileX)
                        && each.covers(cell.slot, cell.slot))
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
