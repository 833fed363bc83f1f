package org.fixedgrid.read.screen;

import java.util.Random;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Kind;

/**
 * A kind of fault, of a random size and place. Sizes are in kelvin, or fiftieths of reflectance.
 */
enum PlantedFault {
  OFFSET_LINE,
  RUN_OF_LINES,
  PART_OF_A_LINE,
  SHIFTED_LINES,
  REPEATED_LINES,
  NOISY_LINES,
  STRIPES,
  CONSTANT_BLOCK,
  SATURATED_BLOCK,
  CONSTANT_LINES,
  IMPOSSIBLE_PIXELS;

  private interface Change {
    double of(int row, int col, float value);
  }

  Image plantedIn(Image clean, Random random) {
    Image bad = clean.copy();
    float[][] was = clean.rows();
    boolean isSolar = clean.part().band().kind() == Kind.REFLECTANCE;
    double unit = isSolar ? 0.02 : 1;
    double sign = isSolar || random.nextBoolean() ? 1 : -1;
    int height = clean.height();
    int width = clean.width();
    int top = 1 + random.nextInt(height - 32);
    int lines = 1 + random.nextInt(20);
    Window run = new Window(top, 0, lines, width);
    Window block =
        new Window(
            top, random.nextInt(width - 120), 8 + random.nextInt(22), 20 + random.nextInt(100));
    double offset = sign * unit * (2 + 8 * random.nextDouble());
    switch (this) {
      case OFFSET_LINE ->
          change(bad, new Window(top, 0, 1, width), (row, col, value) -> value + offset);
      case RUN_OF_LINES -> change(bad, run, (row, col, value) -> value + 2 * offset);
      case PART_OF_A_LINE ->
          change(
              bad,
              new Window(top, width / 3, 1, width / 3),
              (row, col, value) -> value + sign * 20 * unit);
      case SHIFTED_LINES -> {
        int shift = 20 + random.nextInt(100);
        change(bad, run, (row, col, value) -> was[row][(col + shift) % width]);
      }
      case REPEATED_LINES -> change(bad, run, (row, col, value) -> was[top - 1][col]);
      case NOISY_LINES ->
          change(bad, run, (row, col, value) -> value + offset * 1.5 * random.nextGaussian());
      case STRIPES -> {
        int period = 3 + random.nextInt(14);
        change(
            bad,
            new Window(0, 0, height, width),
            (row, col, value) -> row % period == top % period ? value + offset / 2 : value);
      }
      case CONSTANT_BLOCK -> change(bad, block, (row, col, value) -> isSolar ? 0.3 : 250);
      case SATURATED_BLOCK -> change(bad, block, (row, col, value) -> isSolar ? 1.2 : 320);
      case CONSTANT_LINES -> change(bad, run, (row, col, value) -> isSolar ? 0.5 : 200);
      case IMPOSSIBLE_PIXELS ->
          change(
              bad,
              block,
              (row, col, value) ->
                  random.nextInt(5) > 0 ? value : isSolar ? 3 + offset : 330 + sign * 250);
    }
    return bad;
  }

  private static void change(Image image, Window where, Change change) {
    for (int row = where.firstLine(); row < where.endLine(); row++) {
      for (int col = where.firstCol(); col < where.endCol(); col++) {
        float value = image.rows()[row][col];
        image.rows()[row][col] = Float.isNaN(value) ? value : (float) change.of(row, col, value);
      }
    }
  }
}
