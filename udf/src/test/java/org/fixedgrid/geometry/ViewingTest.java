package org.fixedgrid.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ViewingTest implements Samples {
  private static final Viewpoint FY4A = FixedGrid.parse("fy4a-2km").viewpoint();
  // A few roundings of numbers near 1.
  private static final double ROUNDING = 1e-15;

  /** From PROJ 9.1's topocentric conversion of the satellite's position, to nine decimals. */
  @ParameterizedTest
  @CsvSource({
    "116.4, 39.9, 47.699940646, 197.905832614",
    "50.5, 11, 62.677579378, 97.822435370",
    "153.2, -26, 61.044568244, 291.171632515",
    "60, -55, 74.289058651, 50.405935611",
    "-176, 5, 88.036335977, 269.061649656",
    "104.7, 80, 88.669417854, 180.000000000",
  })
  void viewAnglesAgreeWithProj(double lon, double lat, double zenith, double azimuth) {
    SkyAngles angles = FY4A.viewAngles(lon, lat);
    assertThat(angles.zenithDeg()).isCloseTo(zenith, within(1e-9));
    assertThat(angles.azimuthDeg()).isCloseTo(azimuth, within(1e-9));
  }

  /**
   * From a bisection along the line of sight, with PROJ 9.1's geodetic heights. Our raised
   * ellipsoid is within 3 cm of a constant height, which a grazing ray makes 1e-5° (1 m).
   */
  @ParameterizedTest
  @CsvSource({
    "116.4, 39.9, 12000, 116.352807293, 39.787308956",
    "50.5, 11, 3000, 50.552566694, 10.992860237",
    "153.2, -26, 18000, 152.899485357, -25.894414031",
    "60, -55, 9000, 60.379649407, -54.818081731",
    "-176, 5, 15000, -178.433763111, 4.955516500",
    "104.7, 80, 10000, 104.700000000, 77.863794456",
    "-179.9, -10, 16000, 178.794225177, -9.939119588",
    "116.4, 39.9, 0, 116.4, 39.9",
  })
  void parallaxAgreesWithProj(
      double lon, double lat, double heightM, double trueLon, double trueLat) {
    LonLat ground = FY4A.parallax(lon, lat, heightM);
    assertThat(ground.lonDeg()).isCloseTo(trueLon, within(1e-5));
    assertThat(ground.latDeg()).isCloseTo(trueLat, within(1e-5));
    LonLat seen = FY4A.apparent(trueLon, trueLat, heightM);
    assertThat(seen.lonDeg()).isCloseTo(lon, within(1e-5));
    assertThat(seen.latDeg()).isCloseTo(lat, within(1e-5));
  }

  /** Worked in Earth-centred coordinates on GRS80, and printed to five decimals. */
  @ParameterizedTest
  @CsvSource({
    "-75, -105, 40, 10000, -105.11469, 40.09792",
    "104.7, 120, 30, 12000, 120.04805, 30.07631",
    "140.7, 86.925, 27.988, 8820.13, 86.72894, 28.04757",
  })
  void aHighPointAppearsFartherFromTheSatellite(
      double satelliteLon, double lon, double lat, double heightM, double seenLon, double seenLat) {
    LonLat seen = Definition.GOES.viewpoint(satelliteLon).apparent(lon, lat, heightM);
    assertThat(seen.lonDeg()).isCloseTo(seenLon, within(1e-5));
    assertThat(seen.latDeg()).isCloseTo(seenLat, within(1e-5));
  }

  /** From PyEphem with no refraction. The tolerance is what Sun promises. */
  @ParameterizedTest
  @CsvSource({
    "2024-06-21T04:00:00Z, 116.4, 39.9, 16.8166, 167.0164, 1.01617",
    "1985-01-15T18:30:00Z, -75, -33, 21.4802, 298.7988, 0.98363",
    "2010-10-11T14:00:00Z, 0, 52, 65.6163, 216.7522, 0.99828",
    "2021-01-01T00:00:00Z, 179.5, -70, 47.0095, 1.7101, 0.98324",
    "2045-03-20T12:00:00Z, -137, 10, 137.8188, 78.6048, 0.99593",
    "1965-09-01T06:00:00Z, 76, -5, 19.3337, 46.3843, 1.00906",
  })
  void theSunAgreesWithPyEphem(
      Instant time, double lon, double lat, double zenith, double azimuth, double distanceAu) {
    Sun sun = Sun.at(time);
    SkyAngles angles = sun.angles(lon, lat);
    assertThat(angles.zenithDeg()).isCloseTo(zenith, within(0.02));
    assertThat(angles.azimuthDeg())
        .isCloseTo(azimuth, within(0.02 / Math.sin(Math.toRadians(zenith))));
    // PyEphem measures from the observer, up to 4e-5 AU from the Earth's centre.
    assertThat(sun.distanceAu()).isCloseTo(distanceAu, within(2e-4));
  }

  @Test
  void nothingIsSeenBeyondTheHorizonOrThePole() {
    assertThat(FY4A.viewAngles(-75, 0).exists()).isFalse();
    assertThat(FY4A.parallax(-75, 0, 1000).exists()).isFalse();
    assertThat(FY4A.parallax(100, 0, Double.NaN).exists()).isFalse();
    assertThat(FY4A.apparent(-75, 0, 1000).exists()).isFalse();
    // The horizon is 81.3 degrees away, and this summit stands out against space.
    assertThat(FY4A.apparent(104.7 - 80, 0, 8000).exists()).isFalse();
    assertThat(FY4A.apparent(100, 0, Double.NaN).exists()).isFalse();
    assertThat(ScanMirrors.angles(FY4A, -75, 0).exists()).isFalse();
    assertThat(Sun.at(Instant.EPOCH).angles(0, 91).exists()).isFalse();
    assertThat(Sun.at(Instant.EPOCH).angles(Double.NaN, 0).exists()).isFalse();
  }

  @Property(seed = "1")
  void twoReflectionsGiveTheRayOfEquation5(
      @ForAll("units") double first, @ForAll("units") double second) {
    double alpha = 0.1 * first;
    double beta = 0.1 * second;
    ScanMirrors.Ray ray = ScanMirrors.ray(alpha, beta);
    double cos = Math.cos(2 * beta);
    assertThat(ray.east()).isCloseTo(-Math.sin(2 * beta), within(ROUNDING));
    assertThat(ray.south()).isCloseTo(-cos * Math.sin(2 * alpha), within(ROUNDING));
    assertThat(ray.nadir()).isCloseTo(cos * Math.cos(2 * alpha), within(ROUNDING));
  }

  @Property(seed = "2")
  void mirrorsTurnByHalfTheGoesAngles(@ForAll("units") double east, @ForAll("units") double north) {
    FixedGrid grid = FixedGrid.parse("goes-east-2km");
    ScanAngles scan = grid.angles(-75 + 65 * east, 65 * north);
    ScanMirrors.Angles mirrors = ScanMirrors.angles(grid.viewpoint(), -75 + 65 * east, 65 * north);
    assertThat(mirrors.alphaRad()).isCloseTo(scan.yRad() / 2, within(ROUNDING));
    assertThat(mirrors.betaRad()).isCloseTo(-scan.xRad() / 2, within(ROUNDING));
  }
}
