package org.fixedgrid.read.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;

/**
 * Blocks and lines that hold one value. Quantised weather has such patches too, but their edges
 * wander and their neighbours differ by a count or two.
 */
final class ConstantBlocks {
  private static final int LEAST_WIDTH = 10;
  private static final int LEAST_LINES = 5;
  private static final int LEAST_PIXELS = 100;
  private static final double LEAST_STRAIGHT_SHARE = 0.7;
  private static final int LEAST_WIDTH_ALONE = 32;
  private static final int LEAST_WHOLE_LINE = 128;

  private static final float DARK = 0.02f;
  private static final double DAY_COSINE = 0.3;

  /** Below this, one count near 4 um is several kelvin. */
  private static final float COARSE_SHORTWAVE_K = 250;

  /** Stands for the column of an edge that lies at the limb, or at missing pixels. */
  private static final int OPEN = -1;

  private final Band band;
  private final Contrast contrast;
  private final Daylight daylight;

  private record Run(int index, Line line, Line.Span cols) {
    float value() {
      return line.value(cols.first());
    }

    /** To the pixel at a column beside the run; NaN if there is none. */
    float jump(int col) {
      return col < line.inner.first() || col >= line.inner.end()
          ? Float.NaN
          : Math.abs(line.value(col) - value());
    }

    float westJump() {
      return jump(cols.first() - 1);
    }

    float eastJump() {
      return jump(cols.end());
    }
  }

  ConstantBlocks(Band band, Daylight daylight) {
    this.band = band;
    this.daylight = daylight;
    contrast = Contrast.of(band);
  }

  /** Notes a line's runs of one value. A run is sure to hold two of the columns that are tried. */
  void findRuns(Line line) {
    short[] keys = line.keys;
    int step = LEAST_WIDTH / 2;
    int last = line.earth.end();
    List<Line.Span> runs = new ArrayList<>();
    for (int col = line.earth.first(); col + step < last; col += step) {
      short key = keys[col];
      if (keys[col + step] == key && keys[col + 2] == key) {
        int first = col;
        int end = col + 1;
        while (first > line.earth.first() && keys[first - 1] == key) {
          first--;
        }
        while (end < last && keys[end] == key) {
          end++;
        }
        if (end - first >= LEAST_WIDTH) {
          Line.Span run = new Line.Span(first, end);
          if (!Float.isNaN(line.value(col)) && !isNight(line, run)) {
            runs.add(run);
          }
          col = end - step;
        }
      }
    }
    line.constantRuns = runs;
  }

  private boolean isNight(Line line, Line.Span run) {
    if (band.kind() != Kind.REFLECTANCE || line.value(run.first()) > DARK) {
      return false;
    }
    double[] cosines = daylight.cosines(line.row);
    for (int col = run.first(); col < run.end(); col += LEAST_WIDTH) {
      if (cosines[col] > DAY_COSINE) {
        return false;
      }
    }
    return true;
  }

  /** The masks of some consecutive lines, by their place in the list. Most lines have none. */
  Map<Integer, List<Line.Mask>> masks(List<Line> lines) {
    Map<Integer, List<Line.Mask>> masks = new HashMap<>();
    for (List<Run> patch : patches(lines)) {
      boolean isBlock = isBlock(patch);
      for (Run run : patch) {
        if (isBlock || isFaultAlone(run)) {
          masks
              .computeIfAbsent(run.index, unused -> new ArrayList<>())
              .add(new Line.Mask(Defect.CONSTANT_BLOCK, run.cols));
        }
      }
    }
    return masks;
  }

  /** Chains each run to one of the same value that overlaps it in the line above. */
  private static List<List<Run>> patches(List<Line> lines) {
    List<List<Run>> all = new ArrayList<>();
    List<List<Run>> above = List.of();
    for (int index = 0; index < lines.size(); index++) {
      List<List<Run>> here = new ArrayList<>();
      int next = 0;
      for (Line.Span cols : lines.get(index).constantRuns) {
        Run run = new Run(index, lines.get(index), cols);
        List<Run> patch = null;
        while (patch == null
            && next < above.size()
            && lowest(above.get(next)).cols.first() < cols.end()) {
          Run other = lowest(above.get(next));
          boolean isSame = other.value() == run.value() && other.cols.end() > cols.first();
          if (!isSame && other.cols.end() > cols.end()) {
            break;
          }
          patch = isSame ? above.get(next) : null;
          next++;
        }
        if (patch == null) {
          patch = new ArrayList<>();
          all.add(patch);
        }
        patch.add(run);
        here.add(patch);
      }
      above = here;
    }
    return all;
  }

  private static Run lowest(List<Run> patch) {
    return patch.get(patch.size() - 1);
  }

  private boolean isBlock(List<Run> patch) {
    if (patch.size() < LEAST_LINES
        || patch.stream().mapToInt(run -> run.cols.width()).sum() < LEAST_PIXELS) {
      return false;
    }
    double meanJump =
        patch.stream()
            .flatMapToDouble(run -> DoubleStream.of(run.westJump(), run.eastJump()))
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    return meanJump > contrast.noise()
        && isStraight(patch, run -> Float.isNaN(run.westJump()) ? OPEN : run.cols.first())
        && isStraight(patch, run -> Float.isNaN(run.eastJump()) ? OPEN : run.cols.end());
  }

  private static boolean isStraight(List<Run> patch, ToIntFunction<Run> edge) {
    int[] cols = patch.stream().mapToInt(edge).filter(col -> col != OPEN).sorted().toArray();
    return Arrays.stream(cols).filter(col -> col == cols[cols.length / 2]).count()
        >= LEAST_STRAIGHT_SHARE * cols.length;
  }

  private boolean isFaultAlone(Run run) {
    if (run.cols.width() < LEAST_WIDTH_ALONE) {
      return false;
    }
    float west = run.westJump();
    float east = run.eastJump();
    if (Float.isNaN(west) && Float.isNaN(east)) {
      return run.cols.width() >= LEAST_WHOLE_LINE;
    }
    boolean isCoarse = PixelTests.isShortwave(band) && run.value() < COARSE_SHORTWAVE_K;
    return !isCoarse && !(west <= contrast.jump()) && !(east <= contrast.jump());
  }
}
