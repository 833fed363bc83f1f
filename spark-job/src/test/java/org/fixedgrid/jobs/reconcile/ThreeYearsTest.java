package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From the agencies' file formats through harmonise and reconcile, back to what was planted. */
@Tag("long")
class ThreeYearsTest {
  /** What a climate record asks for, in K and in K a year. */
  private static final double TOLERANCE = 0.02;

  private static final String GRID = "latlon-0.1";
  private static final String WEST_PAIR = " where platform_a = 'GOES-18'";

  @TempDir private static Path folder;

  /** Its biases are those from before the adjustment, as in any run. */
  private static Results adjusted;

  @BeforeAll
  static void reconcileTheArchive() throws IOException {
    for (Planted satellite : Planted.values()) {
      satellite.write(Files.createDirectories(folder.resolve("scenes/" + satellite)));
    }
    harmonise("cgms", folder.resolve("scenes/FY_4A"), folder.resolve("scenes/HIMAWARI"));
    harmonise("goes", folder.resolve("scenes/GOES_WEST"));
    adjusted = reconcile("adjusted", "goes", "--adjust-to", "fy-4a");
  }

  private static void harmonise(String name, Object... more) {
    List<Object> args = new ArrayList<>(List.of("harmonise", "--out", folder.resolve(name)));
    args.addAll(List.of("--to", GRID, "--resampling", "bilinear", "--strict"));
    args.addAll(List.of(more));
    Cli.ok(args.toArray());
  }

  private static Results reconcile(String name, String goes, Object... more) {
    List<Object> args = new ArrayList<>(List.of("reconcile", "--out", folder.resolve(name)));
    args.addAll(List.of(folder.resolve("cgms"), folder.resolve(goes)));
    args.addAll(List.of(more));
    Cli.ok(args.toArray());
    return new Results(folder.resolve(name));
  }

  // The files hold the field at the ground that these grids name. Were that wrong, and harmonise
  // wrong in the same way, all else here would still pass.
  @Test
  void theArchiveLiesWhereProjPutsIt() throws IOException {
    Map<String, Planted> satellites =
        Map.of(
            "fy4a-2km", Planted.FY_4A,
            "himawari-2km", Planted.HIMAWARI,
            "goes-west-2km", Planted.GOES_WEST);
    int checked = 0;
    for (String row : Files.readAllLines(Shared.file("expected/navigation.csv"))) {
      String[] cells = row.split(",", -1);
      if (satellites.containsKey(cells[0]) && !cells[3].isEmpty()) {
        ScanLattice fine = FixedGrid.parse(cells[0]).lattice();
        FixedGrid ours = satellites.get(cells[0]).grid();
        LonLat ground =
            ours.lonLat(
                ours.lattice().line(fine.yRad(Double.parseDouble(cells[1]))),
                ours.lattice().col(fine.xRad(Double.parseDouble(cells[2]))));
        // A tenth of a metre, where the wrong definition is kilometres off.
        assertThat(ground.lonDeg()).isCloseTo(Double.parseDouble(cells[3]), within(1e-6));
        assertThat(ground.latDeg()).isCloseTo(Double.parseDouble(cells[4]), within(1e-6));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(150);
  }

  @Test
  void givesBackEachMonthsGainAndOffset() throws Exception {
    List<Map<String, Object>> months = adjusted.query("select * from {monthly}");
    assertThat(months).hasSize(2 * 36).allMatch(row -> row.get("platform_b").equals("Himawari-8"));
    double worst = 0;
    for (Map<String, Object> row : months) {
      Planted satellite = Planted.named(row.get("platform_a"));
      List<Instant> times = Planted.times(YearMonth.parse((String) row.get("month")));
      // Over the scenes of that month. Himawari reads the truth.
      for (int deviations = -1; deviations <= 1; deviations++) {
        double sceneK = (double) row.get("mean_b") + deviations * (double) row.get("stddev_b");
        double planted =
            times.stream().mapToDouble(t -> satellite.reading(t, sceneK)).average().orElseThrow();
        double found = (double) row.get("intercept") + (double) row.get("slope") * sceneK;
        worst = Math.max(worst, Math.abs(found - planted));
      }
    }
    assertThat(worst).isLessThan(TOLERANCE);
  }

  @Test
  void givesBackTheWholeRecordsLineAndDrift() throws Exception {
    List<Map<String, Object>> trends = adjusted.query("select * from {trends}");
    assertThat(trends).hasSize(2);
    for (Map<String, Object> row : trends) {
      Planted satellite = Planted.named(row.get("platform_a"));
      for (double sceneK : new double[] {245, 270, 295}) {
        double planted =
            Planted.times().stream()
                .mapToDouble(time -> satellite.reading(time, sceneK))
                .average()
                .orElseThrow();
        assertThat((double) row.get("intercept") + (double) row.get("slope") * sceneK)
            .isCloseTo(planted, within(TOLERANCE));
      }
      double stderr = (double) row.get("trend_stderr");
      assertThat((double) row.get("trend_per_year"))
          .isCloseTo(satellite.driftKPerYear, within(TOLERANCE))
          .isCloseTo(satellite.driftKPerYear, within(4 * stderr));
      assertThat(row.get("days")).isEqualTo(72.0);
      assertThat((double) row.get("effective_days")).isLessThanOrEqualTo(72);
    }
  }

  @Test
  void adjustingRemovesTheStepAtBothSeams() throws Exception {
    assertThat(adjusted.query("select distinct chain, fit from {corrections} order by 1"))
        .containsExactly(
            Map.of("chain", "GOES-18 > Himawari-8 > FY-4A", "fit", "line, line"),
            Map.of("chain", "Himawari-8 > FY-4A", "fit", "line"));
    List<TileRow> after = adjusted.mosaic();
    List<TileRow> before = undone(after);
    // Halfway between the satellites.
    for (Map.Entry<Planted, Double> seam :
        Map.of(Planted.FY_4A, 122.7, Planted.GOES_WEST, -178.15).entrySet()) {
      DoubleSummaryStatistics old = steps(before, seam.getKey(), seam.getValue());
      DoubleSummaryStatistics left = steps(after, seam.getKey(), seam.getValue());
      assertThat(left.getCount()).isEqualTo(36);
      assertThat(old.getMin()).isGreaterThan(0.2);
      assertThat(left.getMax()).isLessThan(TOLERANCE);
    }
  }

  /** The mosaic without its adjustment, by the table of corrections. */
  private static List<TileRow> undone(List<TileRow> mosaic) throws SQLException {
    Map<List<Object>, Map<String, Object>> corrections = new HashMap<>();
    for (Map<String, Object> row :
        adjusted.query(
            "select month::varchar as month, platform, gain, \"offset\" from {corrections}")) {
      corrections.put(List.of(row.get("month"), Platforms.id((String) row.get("platform"))), row);
    }
    List<TileRow> rows = new ArrayList<>();
    for (TileRow row : mosaic) {
      String month = row.label().month().toString();
      float[] values = row.raster().values();
      float[] ids = row.layers().get(0).values();
      for (int i = 0; i < values.length; i++) {
        Map<String, Object> line = corrections.get(List.of(month, (int) ids[i]));
        if (line != null) {
          values[i] =
              (float) ((values[i] - (double) line.get("offset")) / (double) line.get("gain"));
        }
      }
      rows.add(
          new TileRow(
              row.label(),
              Raster.ofValues(GRID, row.raster().window(), null, values),
              row.layers()));
    }
    return rows;
  }

  /** Each month's jump across a seam, within a degree of it, of the mosaic less FY-4A's view. */
  private static DoubleSummaryStatistics steps(List<TileRow> mosaic, Planted side, double seamDeg) {
    Grid grid = Grid.parse(GRID);
    Map<YearMonth, Map<Integer, DoubleSummaryStatistics>> errors = new HashMap<>();
    int middle = (int) grid.pixel(seamDeg, 30).col();
    for (TileRow row : mosaic) {
      Instant time = row.label().time();
      for (int line = 570; line < 630; line++) {
        for (int col = middle - 10; col <= middle + 10; col++) {
          float value = row.raster().valueAt(line, col);
          if (!Float.isNaN(value)) {
            LonLat at = grid.lonLat(line, col);
            errors
                .computeIfAbsent(row.label().month(), month -> new HashMap<>())
                .computeIfAbsent(
                    (int) row.layers().get(0).valueAt(line, col),
                    id -> new DoubleSummaryStatistics())
                .accept(
                    value
                        - Planted.FY_4A.reading(
                            time, Planted.truth(time, at.lonDeg(), at.latDeg())));
          }
        }
      }
    }
    return errors.values().stream()
        .mapToDouble(
            month ->
                month.get(Platforms.id(side.platform)).getAverage()
                    - month.get(Platforms.id("Himawari-8")).getAverage())
        .map(Math::abs)
        .summaryStatistics();
  }

  @Test
  void theWrongDefinitionShowsInTheRms() throws Exception {
    harmonise("misread", folder.resolve("scenes/GOES_WEST"), "--assume-definition", "cgms");
    Results wrong = reconcile("wrong", "misread");

    Map<String, Object> right = adjusted.query("select * from {trends}" + WEST_PAIR).get(0);
    Map<String, Object> misread = wrong.query("select * from {trends}" + WEST_PAIR).get(0);
    assertThat(wrong.query("select distinct definition_a from {pairs}" + WEST_PAIR))
        .containsExactly(Map.of("definition_a", "cgms"));
    // The figures in docs/reference/biases.md, to their last digit.
    assertThat((double) right.get("rms_diff")).isCloseTo(0.54, within(0.005));
    assertThat((double) misread.get("rms_diff")).isCloseTo(1.22, within(0.005));
    assertThat((double) right.get("stddev_diff")).isCloseTo(0.14, within(0.005));
    assertThat((double) misread.get("stddev_diff")).isCloseTo(1.11, within(0.005));
  }
}
