package org.fixedgrid.intercal.pixels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Some of a tile's pixels, as runs of neighbours in order. */
public final class PixelRuns {
  /** The first pixel and the end of each run. */
  private final int[] bounds;

  private final int pixels;

  /** Hears of neighbouring pixels, and of where they begin when a set's lie side by side. */
  public interface RunSink {
    void accept(int firstPixel, int place, int count);
  }

  public PixelRuns(int... bounds) {
    this.bounds = bounds;
    int count = 0;
    for (int run = 0; run < runs(); run++) {
      count += end(run) - start(run);
    }
    pixels = count;
  }

  /** No two of its runs touch. */
  public static PixelRuns of(BitSet chosen) {
    IntStream.Builder bounds = IntStream.builder();
    for (int start = chosen.nextSetBit(0), end; start >= 0; start = chosen.nextSetBit(end)) {
      end = chosen.nextClearBit(start);
      bounds.add(start).add(end);
    }
    return new PixelRuns(bounds.build().toArray());
  }

  private int runs() {
    return bounds.length / 2;
  }

  private int start(int run) {
    return bounds[2 * run];
  }

  private int end(int run) {
    return bounds[2 * run + 1];
  }

  public int pixels() {
    return pixels;
  }

  /** In order. Each but the last has so many pixels. */
  public List<PixelRuns> inBlocks(int size) {
    List<PixelRuns> blocks = new ArrayList<>();
    IntStream.Builder block = IntStream.builder();
    int taken = 0;
    for (int run = 0; run < runs(); run++) {
      for (int start = start(run), count; start < end(run); start += count) {
        count = Math.min(end(run) - start, size - taken % size);
        block.add(start).add(start + count);
        taken += count;
        if (taken % size == 0 || taken == pixels) {
          blocks.add(new PixelRuns(block.build().toArray()));
          block = IntStream.builder();
        }
      }
    }
    return blocks;
  }

  public void forEachRun(RunSink sink) {
    for (int run = 0, place = 0; run < runs(); run++) {
      sink.accept(start(run), place, end(run) - start(run));
      place += end(run) - start(run);
    }
  }

  /** Of the pixels that are among the others too. The places are among these. */
  public void forEachSharedRun(PixelRuns others, RunSink sink) {
    forEachRun(
        (first, place, count) -> {
          int found = Arrays.binarySearch(others.bounds, first);
          for (int run = (found < 0 ? -found - 1 : found + 1) / 2;
              run < others.runs() && others.start(run) < first + count;
              run++) {
            int start = Math.max(first, others.start(run));
            int end = Math.min(first + count, others.end(run));
            sink.accept(start, place + start - first, end - start);
          }
        });
  }

  /** These pixels of a whole tile's, side by side. Not a copy if they are all. */
  public float[] pick(float[] whole, Scratch scratch) {
    if (pixels == whole.length) {
      return whole;
    }
    float[] some = scratch.floats();
    forEachRun((first, place, count) -> System.arraycopy(whole, first, some, place, count));
    return some;
  }
}
