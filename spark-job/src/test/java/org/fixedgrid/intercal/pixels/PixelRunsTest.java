package org.fixedgrid.intercal.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Against the JDK's sets of bits. */
class PixelRunsTest {
  private final Random random = new Random(15);

  private BitSet somePixels() {
    BitSet pixels = new BitSet();
    for (int runs = random.nextInt(12); runs > 0; runs--) {
      int first = random.nextInt(60);
      pixels.set(first, first + random.nextInt(12));
    }
    return pixels;
  }

  private static List<Integer> listed(PixelRuns runs) {
    List<Integer> pixels = new ArrayList<>();
    runs.forEachRun(
        (first, place, count) -> {
          assertThat(place).isEqualTo(pixels.size());
          IntStream.range(first, first + count).forEach(pixels::add);
        });
    return pixels;
  }

  @Test
  void blocksHoldEveryPixelOnceAndInOrder() {
    for (int round = 0; round < 500; round++) {
      BitSet pixels = somePixels();
      int size = 1 + random.nextInt(20);

      List<PixelRuns> blocks = PixelRuns.of(pixels).inBlocks(size);

      assertThat(blocks.stream().flatMap(block -> listed(block).stream()).toList())
          .isEqualTo(pixels.stream().boxed().toList());
      assertThat(blocks)
          .hasSize((pixels.cardinality() + size - 1) / size)
          .allMatch(block -> block.pixels() <= size);
    }
  }

  @Test
  void sharedRunsAreTheIntersectionAtItsPlacesInTheFirstSet() {
    for (int round = 0; round < 500; round++) {
      BitSet own = somePixels();
      BitSet others = somePixels();
      int[] sideBySide = own.stream().toArray();
      List<Integer> shared = new ArrayList<>();

      PixelRuns.of(own)
          .forEachSharedRun(
              PixelRuns.of(others),
              (first, place, count) -> {
                assertThat(sideBySide[place]).isEqualTo(first);
                IntStream.range(first, first + count).forEach(shared::add);
              });

      assertThat(shared).isEqualTo(own.stream().filter(others::get).boxed().toList());
    }
  }
}
