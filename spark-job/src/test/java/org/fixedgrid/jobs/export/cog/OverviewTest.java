package org.fixedgrid.jobs.export.cog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverviewTest {
  /**
   * A ramp's mean over a pixel is its value at the centre, which GDAL puts at (index + 0.5) times
   * the ratio of the sizes.
   */
  @ParameterizedTest
  @CsvSource({"1001, 251, true", "1003, 126, true", "1001, 126, false"})
  void eachPixelLiesWhereAReaderPutsIt(int large, int small, boolean averaged) throws IOException {
    List<float[]> rows = new ArrayList<>();
    Overview overview =
        new Overview(
            Pyramid.Level.of(large, large),
            Pyramid.Level.of(small, small),
            (values, start) -> rows.add(values.clone()));
    for (int row = 0; row < large; row++) {
      float[] ramp = new float[large];
      for (int col = 0; col < large; col++) {
        ramp[col] = row + col + 1;
      }
      if (averaged) {
        overview.average(ramp, 0);
      } else {
        overview.pick(ramp, 0);
      }
    }

    assertThat(rows).hasSize(small);
    for (int i = 0; i < small; i++) {
      // A picked pixel is up to half a pixel off along each axis, and the steps of the ramp cost a
      // mean a few hundredths.
      assertThat((double) rows.get(i)[i])
          .isCloseTo(2 * (i + 0.5) * large / small, within(averaged ? 0.07 : 1));
    }
  }
}
