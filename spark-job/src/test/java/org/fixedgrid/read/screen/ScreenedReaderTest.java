package org.fixedgrid.read.screen;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ProducerFlags;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;
import org.fixedgrid.testing.MadeScan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Synthetic scenes, for what the real ones lack: night, fires, the Sun and the producer's flags.
 */
class ScreenedReaderTest {
  private static final FixedGrid GRID = FixedGrid.parse("goes-east-2km");
  private static final Window WINDOW = new Window(1000, 2500, 400, 300);
  private static final String NOON = "2024-06-20T17:00:00Z";
  private static final String NIGHT = "2024-06-20T05:00:00Z";
  private static final Band WINDOW_BAND = Band.temperature("C13", 10.35);
  private static final Band SHORTWAVE = Band.temperature("C07", 3.9);
  private static final Band RED = Band.reflectance("C02", 0.64);

  private final ScreenLog log = new ScreenLog();

  private static Image scene(Band band, String time, Window window, MadeScan.Pixels pixels) {
    Instant start = Instant.parse(time);
    Part part =
        new Part(
            "made",
            new InputFile("made", 1, 0),
            "",
            new Scan("GOES-16", "ABI", "M1", start),
            band,
            GRID,
            window,
            Segment.WHOLE,
            start,
            LineTimes.steady(window, start, start),
            start);
    float[][] rows = new float[window.height()][window.width()];
    Random noise = new Random(1);
    double unit = band.kind() == Kind.TEMPERATURE ? 1 : 0.005;
    for (int row = 0; row < rows.length; row++) {
      for (int col = 0; col < rows[row].length; col++) {
        rows[row][col] = (float) (pixels.at(row, col) + 0.2 * unit * noise.nextGaussian());
      }
    }
    return new Image(part, rows);
  }

  private static double weather(int row, int col) {
    return 275 + 12 * Math.sin(row / 9.0 + Math.sin(col / 17.0)) * Math.cos(col / 7.0);
  }

  private static boolean within(int radius, int row, int col) {
    return Math.hypot(row - 200, col - 150) < radius;
  }

  private static Image clipped(Image image, float least, float most) {
    for (float[] row : image.rows()) {
      for (int col = 0; col < row.length; col++) {
        row[col] = Math.max(least, Math.min(most, row[col]));
      }
    }
    return image;
  }

  @Test
  void firesCloudTopsGlintAndNightAreNoFaults() throws IOException {
    List<Image> scenes =
        List.of(
            clipped(
                scene(
                    SHORTWAVE,
                    NOON,
                    WINDOW,
                    (row, col) -> within(12, row, col) ? 500 : weather(row, col)),
                0,
                411),
            scene(
                WINDOW_BAND,
                NOON,
                WINDOW,
                (row, col) -> within(9, row, col) ? 165 : weather(row, col)),
            clipped(
                scene(
                    RED,
                    NOON,
                    WINDOW,
                    (row, col) -> 0.1 + 2 * Math.exp(-Math.hypot(row - 200, col - 150) / 40)),
                0,
                1.2f),
            clipped(scene(RED, NIGHT, WINDOW, (row, col) -> within(4, row, col) ? 0.3 : -1), 0, 1));
    for (Image scene : scenes) {
      assertThat(scene.screened(log).rows())
          .isDeepEqualTo(Image.of(scene.part(), scene.reader()).rows());
      assertThat(log.masked()).isEmpty();
    }
  }

  @Test
  void pixelsAtTheLimbMayBeAsColdAsSpaceMakesThem() throws IOException {
    Window limb = new Window(2600, 0, 200, 300);
    scene(
            WINDOW_BAND,
            NOON,
            limb,
            (row, col) -> GRID.onEarth(2600 + row, col - 3) ? weather(row, col) : 120)
        .screened(log);
    assertThat(log.masked()).isEmpty();
  }

  @Test
  void aGlowAtNightIsStrayLightAndDarknessByDayAConstantBlock() throws IOException {
    scene(RED, NIGHT, WINDOW, (row, col) -> within(60, row, col) ? 0.1 : 0).screened(log);
    assertThat(log.masked()).containsOnlyKeys(Defect.STRAY_LIGHT);
    assertThat((double) log.masked().get(Defect.STRAY_LIGHT))
        .isCloseTo(Math.PI * 60 * 60, withinPercentage(2));

    Image day = scene(RED, NOON, WINDOW, (row, col) -> weather(row, col) / 700);
    IntStream.range(300, 400).forEach(row -> Arrays.fill(day.rows()[row], 0));
    day.screened(log);
    assertThat(log.masked()).containsOnly(entry(Defect.CONSTANT_BLOCK, 100L * 300));
  }

  @Test
  void theShortwaveBandIsMaskedWithinTenDegreesOfTheSun() throws IOException {
    // At the satellite's midnight the Sun stands 14.5 degrees north, and the window 5.5 to 4.2.
    Image left =
        scene(SHORTWAVE, "2024-04-29T04:57:30Z", WINDOW, ScreenedReaderTest::weather).screened(log);
    assertThat(log.masked()).containsOnlyKeys(Defect.STRAY_LIGHT);
    assertThat(left.rows()[100][150]).isNaN();
    assertThat(left.rows()[399][150]).isNotNaN();

    // At the equinox it is behind the Earth.
    scene(SHORTWAVE, "2024-03-20T05:07:00Z", WINDOW, ScreenedReaderTest::weather).screened(log);
    assertThat(log.masked()).isEmpty();
  }

  @Test
  void flaggedPixelsGoUnlessAFireSaturatedThem() throws IOException {
    Image scene =
        scene(
            SHORTWAVE, NOON, WINDOW, (row, col) -> row == 7 && col == 7 ? 400 : weather(row, col));
    float[][] flags = new float[400][300];
    flags[7][7] = ProducerFlags.OUT_OF_RANGE;
    flags[8][8] = ProducerFlags.OUT_OF_RANGE;
    flags[9][9] = ProducerFlags.OVERHEATED;
    float[][] left =
        Image.of(
                scene.part(),
                new ScreenedReader(
                    scene.part(), scene.reader(), row -> new PixelRows.Values(0, flags), log))
            .rows();
    assertThat(log.masked()).containsOnly(entry(Defect.PRODUCER_FLAG, 2L));
    assertThat(left[7][7]).isNotNaN();
  }

  @ParameterizedTest
  @CsvSource({
    "OFFSET_LINE,BAD_LINE",
    "SHIFTED_LINES,SHIFTED_LINE",
    "REPEATED_LINES,REPEATED_LINE",
    "NOISY_LINES,NOISY_LINE",
    "STRIPES,STRIPING",
    "SATURATED_BLOCK,CONSTANT_BLOCK",
    "IMPOSSIBLE_PIXELS,IMPOSSIBLE_VALUE"
  })
  void aFaultIsNamedAndCostsNoOtherPixel(PlantedFault fault, Defect defect) throws IOException {
    Image clean = scene(WINDOW_BAND, NOON, WINDOW, ScreenedReaderTest::weather);
    Image bad = fault.plantedIn(clean, new Random(3));
    float[][] left = bad.screened(log).rows();
    assertThat(log.masked()).containsOnlyKeys(defect);
    for (int row = 0; row < left.length; row++) {
      for (int col = 0; col < left[row].length; col++) {
        assertThat(Float.isNaN(left[row][col]))
            .isEqualTo(bad.rows()[row][col] != clean.rows()[row][col]);
      }
    }

    // A task that starts anywhere gets the same.
    for (int row : new int[] {130, 256, 399}) {
      PixelRows block =
          new ScreenedReader(bad.part(), bad.reader(), null, new ScreenLog()).read(row);
      float[] line = new float[300];
      block.calibrate(row - block.firstRow(), 0, line, 0, 300);
      assertThat(line).isEqualTo(left[row]);
    }
  }
}
