package org.fixedgrid.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class BucketsTest {
  @Test
  void eachRowOfTilesBecomesAsManyEvenFilesAsItFills() {
    Buckets buckets = new Buckets(new Extent(List.of(YearMonth.of(2024, 1)), 3, 6));
    SortedMap<Integer, Long> sizes = new TreeMap<>();
    for (int bucket = 1; bucket <= 6; bucket++) {
      sizes.put(bucket, 50L);
      sizes.put(12 + bucket, 1L);
    }

    assertThat(buckets.join(sizes, 100).stream().map(Arrays::toString))
        .containsExactly("[1, 2]", "[3, 4]", "[5, 6]", "[13, 14, 15, 16, 17, 18]");
  }
}
