package org.fixedgrid.intercal.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PixelSampleTest {
  @Test
  void keepsTheLowestHashesWhateverTheOrderAndTheTasks() {
    List<Integer> hashes = new ArrayList<>(IntStream.range(-500, 500).boxed().toList());
    Collections.shuffle(hashes, new Random(1));
    List<PixelSample> tasks = List.of(new PixelSample(4, 2), new PixelSample(4, 2));
    for (int i = 0; i < hashes.size(); i++) {
      int hash = hashes.get(i);
      tasks.get(i % 2).add(hash, new float[] {0, -hash}, 0);
    }

    PixelSample joined = tasks.get(0).join(tasks.get(1));

    assertThat(column(joined, 1)).containsExactly(500f, 499f, 498f, 497f);
  }

  @Test
  void rowsThatShareAHashLeaveNoRowOfZeros() {
    PixelSample sample = new PixelSample(4, 1);
    long[] hashes = {7, 3, 7, 3, 7, 9};
    for (int i = 0; i < hashes.length; i++) {
      sample.add(hashes[i], new float[] {280 + i}, 0);
    }

    assertThat(column(sample.trim(), 0)).containsExactly(281f, 283f, 280f, 282f);
  }

  private static List<Float> column(PixelSample sample, int column) {
    return IntStream.range(0, sample.count()).mapToObj(row -> sample.at(row, column)).toList();
  }
}
