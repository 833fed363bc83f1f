package org.fixedgrid.jobs.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A synthetic year of three-hourly scans, with a daily cycle, seasons, weather and gaps. */
class SuspectsTest {
  private static final Grid GRID = Grid.parse("latlon-1,tile=16");
  private static final Instant START = Instant.parse("2023-01-01T00:00:20Z");
  private static final DatasetInfo INFO =
      new DatasetInfo(
          DatasetKind.SCANS,
          Layout.TILES,
          Partitioning.ROW,
          List.of(),
          Map.of("to", GRID.toString()));

  @TempDir Path folder;

  private enum Fault {
    NONE,
    WARM,
    NOISY,
    HALF
  }

  private static List<TileRow> scan(Instant time, double[] weatherK, Fault fault, Random random) {
    double days = Duration.between(START, time).toMinutes() / 1440.0;
    List<TileRow> rows = new ArrayList<>();
    for (int tileX = 0; tileX < (fault == Fault.HALF ? 1 : 2); tileX++) {
      Window window = GRID.tile(4, tileX);
      double meanK =
          280
              + 8 * Math.sin(2 * Math.PI * days / 365)
              + (5 + 2 * Math.cos(2 * Math.PI * days / 365)) * Math.sin(2 * Math.PI * days)
              + weatherK[tileX]
              + 10 * tileX
              + (fault == Fault.WARM ? 6 : 0);
      float[] values = new float[16 * 16];
      for (int i = 0; i < values.length; i++) {
        values[i] =
            (float)
                (meanK
                    + (4 + weatherK[tileX] / 10) * Math.sin(i)
                    + (fault == Fault.NOISY ? 6 : 0.3) * random.nextGaussian());
      }
      rows.add(
          new TileRow(
              new TileLabel(
                  "GOES-16",
                  "ABI",
                  Scan.FULL_DISK,
                  "C13",
                  "ir",
                  Kind.TEMPERATURE,
                  "K",
                  10.35,
                  time,
                  time,
                  "made",
                  "goes-east-2km",
                  4,
                  tileX,
                  GRID.bounds(window).orElseThrow()),
              Raster.ofValues(GRID.toString(), window, null, values),
              List.of()));
    }
    return rows;
  }

  @Test
  void plantedScansAreSuspectsFewOthersAreAndRemoveTakesTheList() throws Exception {
    Random random = new Random(7);
    double[] weatherK = new double[2];
    List<TileRow> rows = new ArrayList<>();
    Set<String> planted = new TreeSet<>();
    for (int i = 0; i < 365 * 8; i++) {
      // Fronts make the weather's steps heavy-tailed.
      Arrays.setAll(
          weatherK,
          tile ->
              0.97 * weatherK[tile]
                  + (random.nextInt(20) == 0 ? 1.2 : 0.4) * random.nextGaussian());
      Instant time = START.plus(Duration.ofHours(3L * i));
      Fault fault =
          i % 97 == 50
              ? Fault.values()[1 + i % 3]
              : i >= 1000 && i < 1003 ? Fault.WARM : Fault.NONE;
      boolean isGap = fault == Fault.NONE && (random.nextInt(30) == 0 || i / 40 == 33);
      if (!isGap) {
        rows.addAll(scan(time, weatherK, fault, random));
      }
      if (fault != Fault.NONE && i / 40 != 33) {
        planted.add(time.toString());
      }
    }
    Path dataset = folder.resolve("scans");
    MadeDataset.add(dataset, INFO, rows);

    assertThat(Cli.ok("check", dataset, "--out", folder.resolve("check")).out())
        .contains("suspects, listed in suspects.csv");

    Path list = folder.resolve("check/suspects.csv");
    List<String> lines = Files.readAllLines(list);
    assertThat(lines.get(0)).isEqualTo("platform,sector,band,time,test,score");
    List<String> times = lines.stream().skip(1).map(line -> line.split(",", -1)[3]).toList();
    assertThat(times).containsAll(planted).hasSizeLessThan(planted.size() + 3);
    assertThat(Files.readString(folder.resolve("check/report.html")))
        .contains("on one colour scale with its neighbours");
    assertThat(Cli.ok("remove", dataset, "--scans", list, "--dry-run").out())
        .contains(times.size() + " scans");
  }
}
