package org.fixedgrid.jobs.extract;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.Window;

/**
 * The pixels of one tile that some places have, place after place. Pixels count from the tile's
 * corner, row by row.
 */
final class Cutout {
  static final int ELSEWHERE = -1;

  final Window tile;
  final int[] places;

  /** For each place, where its pixels end. */
  final int[] ends;

  /** For each place, which of the entries holds the point itself, or {@link #ELSEWHERE}. */
  final int[] centres;

  final int[] pixels;
  final double[] weights;

  /** Takes the places one by one. */
  static final class Builder {
    private final Window tile;
    private final IntStream.Builder places = IntStream.builder();
    private final IntStream.Builder ends = IntStream.builder();
    private final IntStream.Builder centres = IntStream.builder();
    private final IntStream.Builder pixels = IntStream.builder();
    private final DoubleStream.Builder weights = DoubleStream.builder();
    private int size;
    private int ended;
    private int centre = ELSEWHERE;

    Builder(Window tile) {
      this.tile = tile;
    }

    /** By the line and column of the grid. */
    void add(int line, int col, double weight) {
      pixels.add((line - tile.firstLine()) * tile.width() + col - tile.firstCol());
      weights.add(weight);
      size++;
    }

    /** Says that the pixel which was added last holds the point. */
    void markCentre() {
      centre = size - 1;
    }

    /** Gives a place the pixels that were added since the last one, if there are any. */
    void endPlace(int place) {
      if (size > ended) {
        places.add(place);
        ends.add(size);
        centres.add(centre);
      }
      ended = size;
      centre = ELSEWHERE;
    }

    Cutout build() {
      return new Cutout(this);
    }
  }

  private Cutout(Builder made) {
    tile = made.tile;
    places = made.places.build().toArray();
    ends = made.ends.build().toArray();
    centres = made.centres.build().toArray();
    pixels = made.pixels.build().toArray();
    weights = made.weights.build().toArray();
  }

  int line(int entry) {
    return tile.firstLine() + pixels[entry] / tile.width();
  }

  int col(int entry) {
    return tile.firstCol() + pixels[entry] % tile.width();
  }

  int bytes() {
    return (int) Math.min(Integer.MAX_VALUE, 200 + 12L * (places.length + pixels.length));
  }
}
