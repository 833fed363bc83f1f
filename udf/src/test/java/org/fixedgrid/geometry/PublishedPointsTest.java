package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Positions that come from outside this code: PROJ 9.1 and the GOES-R Product User's Guide. */
class PublishedPointsTest {
  @Test
  void agreesWithProjOnFourHundredPixels() throws IOException {
    Path shared = Path.of(System.getProperty("fixedgrid.checkout", ".."), "..", "shared");
    assumeTrue(Files.isDirectory(shared), "Skipped: the expected values in ../shared are not here");
    List<String> rows = Files.readAllLines(shared.resolve("expected/navigation.csv"));
    assertThat(rows).hasSizeGreaterThan(400);
    for (String row : rows.subList(1, rows.size())) {
      // Only the first field, the grid, may hold a comma.
      String[] fields = row.split(",(?=[^\"]*$)", -1);
      Grid grid = Grid.parse(fields[0].replace("\"", ""));
      double line = Double.parseDouble(fields[1]);
      double col = Double.parseDouble(fields[2]);
      LonLat ground = grid.lonLat(line, col);
      assertThat(ground.exists()).as(row).isEqualTo(!fields[3].isEmpty());
      if (ground.exists()) {
        double lon = Double.parseDouble(fields[3]);
        double lat = Double.parseDouble(fields[4]);
        // A millimetre. The file has ten decimals.
        assertThat(ground.lonDeg()).as(row).isCloseTo(lon, within(1e-8));
        assertThat(ground.latDeg()).as(row).isCloseTo(lat, within(1e-8));
        assertThat(grid.pixel(lon, lat).line()).as(row).isCloseTo(line, within(1e-6));
        assertThat(grid.pixel(lon, lat).col()).as(row).isCloseTo(col, within(1e-6));
      }
    }
  }

  // Each tolerance below is half of the last digit given.

  @Test
  void followsTheWorkedExampleOfTheGoesGuide() {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    LonLat ground = grid.anglesLonLat(-0.024052, 0.095340);
    assertThat(ground.lonDeg()).isCloseTo(-84.690932, within(5e-7));
    assertThat(ground.latDeg()).isCloseTo(33.846162, within(5e-7));
    ScanAngles back = grid.angles(-84.690932, 33.846162);
    assertThat(back.xRad()).isCloseTo(-0.024052, within(5e-7));
    assertThat(back.yRad()).isCloseTo(0.095340, within(5e-7));
  }

  /** The arithmetic in each comment turns the agency's own index into ours. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fy4a-4km              |  500 | 2000 |  135.369105 | 35.710243
          fy4a-4km,sweep=x      |  500 | 2000 |  135.488884 | 35.609528
          fy4b-4km,lon=104.7    |  500 | 2000 |  135.369105 | 35.710243
          goes-east-2km         | 1009 | 2282 |  -84.690932 | 33.846162
          goes-east-2km,sweep=y | 1009 | 2282 |  -84.647761 | 33.857262
          # 1001 - 1, 4001 - 1
          himawari-2km          | 1000 | 4000 |  171.328050 | 35.770652
          # 1993 - 1, 4993 - 1 and its neighbour across 180 degrees
          gk2a-2km              | 1992 | 4992 |  179.990093 | 15.006661
          gk2a-2km              | 1992 | 4993 | -179.970166 | 15.008124
          # 5568 - 5001, 3201 - 1
          mtg-2km               |  567 | 3200 |   11.991030 | 48.212125
          # 3712 - 3301, 3712 - 1501
          msg-3km               |  411 | 2211 |   14.939898 | 46.718837
          """)
  void placesEachAgencysPixelAsProjDoes(String grid, int line, int col, double lon, double lat) {
    LonLat ground = Grid.parse(grid).lonLat(line, col);
    assertThat(ground.lonDeg()).isCloseTo(lon, within(5e-7));
    assertThat(ground.latDeg()).isCloseTo(lat, within(5e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fy4a-2km,definition=goes | 1000 | 4500 |  991.645496 | 4491.614998
          fy4a-2km,definition=goes | 4400 |  900 | 4408.790678 |  907.908852
          himawari-2km             | 1000 | 4500 |  919.761307 | 3273.471284
          latlon-1                 | 1000 | 4500 |   52.502887 |  332.530213
          """)
  void convertsPixelsAsProjDoes(String to, int line, int col, double toLine, double toCol) {
    Pixel pixel = new GridConversion(Grid.parse("fy4a-2km"), Grid.parse(to)).convert(line, col);
    assertThat(pixel.line()).isCloseTo(toLine, within(5e-7));
    assertThat(pixel.col()).isCloseTo(toCol, within(5e-7));
  }

  @Test
  void convertsAnglesOfOneLineOfSight() {
    ScanAngles goes = Definition.CGMS.convert(Definition.GOES, 0.1, 0.1);
    assertThat(goes.xRad()).isCloseTo(0.099498757145, within(5e-13));
    assertThat(goes.yRad()).isCloseTo(0.100498726251, within(5e-13));
  }

  @Test
  void theLimbIsWhereProjHasIt() {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    assertThat(grid.anglesLonLat(0.1518520795, 0).exists()).isTrue();
    assertThat(grid.anglesLonLat(0.1518520805, 0).exists()).isFalse();
    assertThat(grid.anglesLonLat(0, -0.1513507005).exists()).isTrue();
    assertThat(grid.anglesLonLat(0, -0.1513507015).exists()).isFalse();
    assertThat(grid.pixel(-75 + 81.29945, 0).exists()).isTrue();
    assertThat(grid.pixel(-75 + 81.29955, 0).exists()).isFalse();
  }

  /** As NumPy and PROJ count them. */
  @Test
  void fy4aHasItsKnownNumberOfEarthPixels() {
    FixedGrid grid = FixedGrid.parse("fy4a-2km");
    long pixels = 0;
    for (int line = 0; line < grid.lines(); line++) {
      pixels += grid.earthSpan(line).pixels();
    }
    assertThat(pixels).isEqualTo(23_138_460);
  }
}
