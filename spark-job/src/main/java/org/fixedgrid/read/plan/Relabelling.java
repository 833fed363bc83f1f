package org.fixedgrid.read.plan;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.calibration.SunCosines;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.Possible;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.screen.ScreenedReader;

/**
 * Refuses a variable that was computed anew under its old name and unit. Tools keep attributes
 * through arithmetic, so only a sample of the values can tell.
 */
final class Relabelling {
  private static final int ROWS = 12;
  private static final int COLS = 200;
  private static final int ENOUGH_SAMPLES = 1200;
  private static final int LEAST_SAMPLES = 16;
  private static final double DAY_COSINE = 0.2;

  /** No scene is hotter than this in half its pixels, though a desert's hottest may be. */
  private static final float HOTTEST_SCENE_K = 337;

  /** Below 1 um, the air alone reflects more than this by day. */
  private static final float DARKEST_DAY = 0.008f;

  /** No imager's counts are this close in reflectance, but those scaled twice are. */
  private static final float FINEST_STEP = 3e-5f;

  private static final float SCALED_TWICE = 0.05f;

  /** The agencies' temperatures of the surface and of clouds. */
  private static final Set<String> KELVIN_PRODUCTS =
      Set.of("LST", "SST", "TEMP", "CTT", "ctth_tempe", "cloud_top_temperature");

  private Relabelling() {}

  /** Of one band's parts in a file, a few are looked at. A single bad scan among them is no lie. */
  static void check(Source source, List<Part> parts, ReadOptions options) throws IOException {
    Part first = parts.get(0);
    if (!isKnown(first) || !Formats.of(first).holdsFloats(source, first)) {
      return;
    }
    String lie = null;
    for (int index : new TreeSet<>(List.of(0, parts.size() / 2, parts.size() - 1))) {
      double[] values = sample(source, parts.get(index), options);
      if (values.length >= LEAST_SAMPLES) {
        if (isPlausible(first.band(), values)) {
          return;
        }
        lie = String.format(Locale.ROOT, "%.4g to %.4g", values[0], values[values.length - 1]);
      }
    }
    if (lie != null) {
      Band band = first.band();
      throw new BadInputException(
          "The band "
              + band.name()
              + " comes out as "
              + lie
              + (band.kind() == Kind.REFLECTANCE ? " in reflectance" : " K")
              + ", which cannot be. Its variable seems to have been computed anew under its old"
              + " name and units; give the result another name and its true units, or use the"
              + " original file");
    }
  }

  /** A variable of a user's own name may hold anything, such as a difference in kelvin. */
  private static boolean isKnown(Part part) {
    Band band = part.band();
    return ScreenedReader.suits(band)
        ? Channels.BUILT_IN
            .find(part.scan().platform(), part.scan().instrument(), band.name())
            .isPresent()
        : KELVIN_PRODUCTS.contains(band.name()) && band.units().matches("K|[Kk]elvin");
  }

  /** In order. Reflectances count only by day. It reads no further south than it must. */
  private static double[] sample(Source source, Part part, ReadOptions options) throws IOException {
    PartReader reader = Formats.of(part).open(source, part, options);
    Window window = part.window();
    SunCosines sun = new SunCosines(part.grid(), window);
    double leastCosine = part.band().kind() == Kind.REFLECTANCE ? DAY_COSINE : -2;
    DoubleStream.Builder found = DoubleStream.builder();
    float[] line = new float[window.width()];
    PixelRows block = null;
    int step = Math.max(1, window.height() / ROWS);
    for (int row = step / 2, count = 0;
        row < window.height() && count < ENOUGH_SAMPLES;
        row += step) {
      if (block == null || row >= block.firstRow() + block.height()) {
        block = reader.read(row);
      }
      block.calibrate(row - block.firstRow(), 0, line, 0, line.length);
      int gridLine = window.firstLine() + row;
      double[] cosines = sun.along(gridLine, Sun.at(part.lineTimes().at(gridLine)));
      for (int col = 0; col < line.length; col += Math.max(1, line.length / COLS)) {
        if (!Float.isNaN(line[col]) && cosines[col] > leastCosine) {
          found.add(line[col]);
          count++;
        }
      }
    }
    return found.build().sorted().toArray();
  }

  private static boolean isPlausible(Band band, double[] sorted) {
    float median = (float) sorted[sorted.length / 2];
    double most = sorted[sorted.length - 1];
    if (band.kind() != Kind.REFLECTANCE) {
      return !Possible.of(Kind.TEMPERATURE, band.wavelengthUm()).excludes(median)
          && (band.kind() != Kind.TEMPERATURE || median < HOTTEST_SCENE_K);
    }
    Double wavelengthUm = band.wavelengthUm();
    boolean isTooDark =
        wavelengthUm != null && wavelengthUm < 1 && most < DARKEST_DAY && most > sorted[0];
    return !Possible.of(band).excludes((float) sorted[sorted.length * 3 / 4])
        && !isTooDark
        && !(most < SCALED_TWICE && hasFineCounts(sorted));
  }

  /** Whether the values repeat, as counts do, in steps finer than any imager's. */
  private static boolean hasFineCounts(double[] sorted) {
    double[] steps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    return steps.length >= LEAST_SAMPLES
        && steps.length < 0.8 * sorted.length
        && steps[steps.length / 4] < FINEST_STEP;
  }
}
