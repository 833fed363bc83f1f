package org.fixedgrid.intercal.limb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fixedgrid.intercal.pixels.Scratch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElmerTableTest {
  // Worked from the original polynomials, apart from our code. Each tolerance is a last digit.
  @ParameterizedTest
  @CsvSource({
    "GOES-16,     ABI,    C14,    0,   100, 60, 7.0765,  0.5419, 5.165,  0.0498",
    "GOES-16,     ABI,    C14,    45,  15,  60, 1.7182,  0.6109, 1.485,  0.0779",
    "GOES-18,     ABI,    C12,    0,   180, 60, 16.4844, 2.1063, 12.438, 0.7434",
    "Himawari-8,  AHI,    B08,    -30, 15,  45, 7.0769,  1.4077, 2.622,  0.8393",
    "Meteosat-10, SEVIRI, IR_108, 45,  196, 55, 1.6333,  0.1724, 0.961,  0.1308"
  })
  void givesTheWorkedRows(
      String platform,
      String instrument,
      String band,
      float latDeg,
      int day,
      double zenithDeg,
      double c1,
      double c2,
      double clearK,
      double scale) {
    ElmerTable table =
        ElmerTable.named(TableChoice.of(platform, instrument, band).orElseThrow().name());
    ElmerTable.Column column = table.on(day).at(latDeg);
    assertThat(column.c1()).isCloseTo(c1, within(1e-4));
    assertThat(column.c2()).isCloseTo(c2, within(1e-4));
    assertThat(column.cloudScale(500)).isCloseTo(scale, within(1e-4));

    // 500 hPa is at 5,574 m, and so 36.2 K colder than clear air. That lies between two nodes.
    LimbSurface surface = table.surface(day, LimbAxis.wholeDegreesOver(latDeg, latDeg));
    LimbCells cells =
        surface.cellsOf(new float[] {latDeg, latDeg}, new float[] {0, 5 + 36.2f}, new Scratch(2));
    short zenith = (short) SlantPaths.packed(zenithDeg);
    float[] warmingsK =
        surface.correct(new float[2], cells, new SlantPaths(new short[] {zenith, zenith}), 75);
    assertThat((double) warmingsK[0]).isCloseTo(clearK, within(1e-3));
    assertThat((double) warmingsK[1]).isCloseTo(clearK * scale, within(0.01));
  }

  /** At 60° from the zenith, through the year and from 60°S to 60°N. */
  private static double[] corrections(String name) {
    double slant = Math.log(2);
    return IntStream.range(0, 24)
        .mapToObj(half -> ElmerTable.named(name).on(8 + 15 * half))
        .flatMap(day -> IntStream.rangeClosed(-12, 12).mapToObj(step -> day.at(5 * step)))
        .mapToDouble(column -> slant * (column.c1() + slant * column.c2()))
        .toArray();
  }

  private static double apart(TableChoice one, TableChoice other) {
    double[] first = corrections(one.name());
    return MathArrays.distance(first, corrections(other.name())) / MathArrays.safeNorm(first);
  }

  // SEVIRI has no 6.9 µm band. Borrowers lie within 0.2 µm of it, and these 0.4 and 0.7 µm away.
  @Test
  void theMiddleVapourBandIsMuchLikeItsNeighbours() {
    for (String neighbour : List.of("SEVIRI 5", "SEVIRI 6")) {
      assertThat(apart(new TableChoice("ABI 9", false), new TableChoice(neighbour, false)))
          .isLessThan(0.16);
    }
  }

  // SEVIRI's wide filters stand for those of any other imager.
  @ParameterizedTest
  @CsvSource({
    "C07, B07, IR_039, C08, false", "C08, B08, WV_062, C09, true", "C09, B09, , C10, true",
    "C10, B10, WV_073, C11, true", "C11, B11, IR_087, C12, true", "C12, B12, IR_097, , true",
    "C13, B13, IR_108, , true", "C14, B14, IR_108, C13, true", "C15, B15, IR_120, C14, false",
    "C16, B16, IR_134, C15, false"
  })
  void aTableIsLentOnlyWhereUnlikeImagersAgree(
      String abi, String ahi, String seviri, String agri, boolean lent) {
    TableChoice own = TableChoice.of("GOES-16", "ABI", abi).orElseThrow();
    assertThat(apart(own, TableChoice.of("Himawari-8", "AHI", ahi).orElseThrow())).isLessThan(0.07);
    if (lent && seviri != null) {
      assertThat(apart(own, TableChoice.of("Meteosat-10", "SEVIRI", seviri).orElseThrow()))
          .isLessThan(0.07);
    }
    if (agri != null) {
      assertThat(TableChoice.of("FY-4B", "AGRI", agri))
          .isEqualTo(lent ? Optional.of(new TableChoice(own.name(), true)) : Optional.empty());
    }
  }
}
