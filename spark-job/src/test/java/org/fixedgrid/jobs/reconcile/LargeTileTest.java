package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.reconcile.LayeredImager.GOES_WEST;
import static org.fixedgrid.jobs.reconcile.LayeredImager.HIMAWARI;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.jobs.reconcile.correct.CorrectionFits;
import org.fixedgrid.jobs.reconcile.correct.CorrectionSettings;
import org.fixedgrid.jobs.reconcile.correct.Corrector;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.merge.Merger;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A large tile is corrected a block of pixels at a time, in arrays that are used again for the next
 * block and slot. Nothing may show of that.
 */
@Tag("long")
class LargeTileTest {
  /** One tile, in which each satellite wins several blocks. */
  private static final Grid GRID = Grid.parse("latlon-1,tile=360");

  private static CorrectionFits fits;

  private final Random random = new Random(15);

  private static Instant day(int number) {
    return LayeredImager.START.plus(Duration.ofDays(number));
  }

  @BeforeAll
  static void fit(@TempDir Path folder) throws IOException {
    Path archive =
        LayeredImager.write(
            folder.resolve("in"),
            Grid.parse("latlon-1.5,tile=240"),
            IntStream.range(0, 8).mapToObj(LargeTileTest::day).toList(),
            HIMAWARI,
            GOES_WEST);
    Path out = folder.resolve("out");
    Cli.ok(
        "reconcile",
        archive,
        "--out",
        out,
        "--max-stddev",
        2,
        "--limb",
        "fit",
        "--spectral",
        "--adjust-to",
        HIMAWARI.platform);
    fits = Json.read(Files.readString(out.resolve(FrozenFits.FILE)), CorrectionFits.class);
    assertThat(fits.limb()).hasSizeGreaterThan(LayeredImager.CHANNELS.size());
    assertThat(fits.limb()).anyMatch(fit -> fit.maxStddevK() != null);
    assertThat(fits.spectral()).anyMatch(fit -> fit.multiband() != null);
  }

  /** Of noise, so that no value of one pixel or slot could pass for another's. */
  private TileSlot slot(Instant time, double missingShare) {
    List<TileRow> rows =
        Stream.of(GOES_WEST, HIMAWARI)
            .flatMap(imager -> imager.disk(GRID, time, at -> readingsK(missingShare)))
            .toList();
    return new TileSlot(
        LayeredImager.CHANNELS.stream()
            .map(name -> rows.stream().filter(row -> row.label().channel().equals(name)).toList())
            .map(TileTest::stack)
            .toList());
  }

  private double[] readingsK(double missingShare) {
    double sceneK = random.nextDouble(200, 300);
    return random
        .doubles(LayeredImager.CHANNELS.size(), -4, 4)
        .map(stepK -> random.nextDouble() < missingShare ? Double.NaN : sceneK + stepK)
        .toArray();
  }

  @ParameterizedTest
  @EnumSource(CorrectionSettings.Limb.class)
  void eachPixelIsAsIfTheWholeTileWereCorrectedAtOnce(CorrectionSettings.Limb limb) {
    Corrector corrector = new Corrector(new CorrectionSettings(limb, 75, true, false), fits);
    Merger merger = new Merger(GRID.toString(), Merger.Overlap.BEST_VIEW, List.of());
    PixelRuns all = new PixelRuns(0, (int) GRID.tile(0, 0).pixels());
    for (TileSlot tile : List.of(slot(day(1), 0), slot(day(2), 0), slot(day(3), 0.1))) {
      List<TileRow> rows = merger.merge(tile, corrector, unheard -> {});

      Function<SatelliteView, float[]> atOnce = corrector.at(tile, all, unheard -> {});
      for (int band = 0; band < rows.size(); band++) {
        float[] ids = rows.get(band).layers().get(0).values();
        float[] expected = new float[ids.length];
        Arrays.fill(expected, Float.NaN);
        for (SatelliteView view : tile.stacks().get(band).views()) {
          float[] own = atOnce.apply(view);
          int id = Platforms.id(view.platform());
          // To the nearest of 128 steps in a kelvin.
          IntStream.range(0, ids.length)
              .filter(i -> ids[i] == id)
              .forEach(i -> expected[i] = Math.round(128.0 * own[i]) / 128f);
        }
        assertThat(Arrays.mismatch(rows.get(band).raster().values(), expected)).isEqualTo(-1);
      }
    }
  }
}
