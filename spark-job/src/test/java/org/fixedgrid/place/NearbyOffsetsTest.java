package org.fixedgrid.place;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.geometry.Definition.CGMS;
import static org.fixedgrid.geometry.Definition.GOES;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.place.ScanShift.Method;
import org.fixedgrid.read.scene.Scan;
import org.junit.jupiter.api.Test;

class NearbyOffsetsTest {
  private static final FixedGrid GRID = FixedGrid.parse("himawari-2km");
  private static final String PLATFORM = "Himawari-9";
  private static final Instant SLOT = Instant.parse("2024-01-15T15:00:00Z");
  private static final Instant START = SLOT.plusSeconds(21);

  private static MeasuredOffset at(int minutes, double lines) {
    return new MeasuredOffset(
        PLATFORM, Scan.FULL_DISK, START.plusSeconds(60L * minutes), GRID, CGMS, lines, 0);
  }

  private static ScanShift shift(MeasuredOffset... offsets) {
    NearbyOffsets scan =
        new NearbyOffsets(
            new SceneShifts.Key(new Scan(PLATFORM, "AHI", Scan.FULL_DISK, SLOT), CGMS),
            140.7,
            List.of(START));
    List.of(offsets).forEach(scan::add);
    return scan.shift();
  }

  private static void assertShift(ScanShift shift, Method method, double lines, int scans) {
    assertThat(shift.method()).isEqualTo(method);
    assertThat(shift.southUrad() / GRID.lattice().lineStepUrad()).isCloseTo(lines, within(1e-6));
    assertThat(shift.scans()).isEqualTo(scans);
  }

  @Test
  void aMeasuredScanKeepsItsOwnJump() {
    assertShift(shift(at(-10, 0), at(0, 2), at(10, 0)), Method.MEASURED, 2, 1);
  }

  @Test
  void bandsAreComparedAsAngles() {
    MeasuredOffset fine =
        new MeasuredOffset(
            PLATFORM, Scan.FULL_DISK, START, FixedGrid.parse("himawari-500m"), CGMS, 4.4, 0);
    assertShift(shift(at(0, 1), fine, at(0, 3)), Method.MEASURED, 1.1, 1);
  }

  @Test
  void theNightHasTheMedianOfTheNearestScansInWhateverOrderTheyCome() {
    List<MeasuredOffset> offsets =
        new ArrayList<>(
            List.of(
                at(-400, 7),
                at(-320, 0.9),
                at(-310, 1.0),
                at(-300, 5),
                at(300, 1.1),
                at(310, 1.2),
                at(320, 1.3),
                at(400, 7)));
    Random random = new Random(1);
    for (int turn = 0; turn < 20; turn++) {
      Collections.shuffle(offsets, random);
      assertShift(shift(offsets.toArray(MeasuredOffset[]::new)), Method.SMOOTHED, 1.15, 6);
    }
  }

  @Test
  void aJumpInTheGapGivesNoneEvenIfOneSideHasMoreScans() {
    assertThat(shift(at(-10, 0), at(10, 2)).reason()).contains("disagree");
    assertThat(shift(at(-30, 0), at(-20, 0), at(-10, 0), at(10, 2)).reason()).contains("disagree");
  }

  @Test
  void anotherSectorAtTheSameMomentIsOnlyANeighbour() {
    assertShift(
        shift(new MeasuredOffset(PLATFORM, "JP01", START, GRID, CGMS, 1, 0)),
        Method.SMOOTHED,
        1,
        1);
  }

  @Test
  void nothingComesFromFarInTimeOrFromAnotherSatelliteStationOrDefinition() {
    FixedGrid moved = FixedGrid.parse("himawari-2km,lon=145");
    assertThat(
            shift(
                at(-730, 1),
                at(730, 1),
                new MeasuredOffset("Himawari-8", Scan.FULL_DISK, START, GRID, CGMS, 1, 0),
                new MeasuredOffset(PLATFORM, Scan.FULL_DISK, START, moved, CGMS, 1, 0)))
        .isEqualTo(
            ScanShift.none("no scan within 12 hours has an offset from 12 landmarks or more"));
    assertShift(shift(at(710, 1)), Method.SMOOTHED, 1, 1);
    assertThat(shift(new MeasuredOffset(PLATFORM, Scan.FULL_DISK, START, GRID, GOES, 1, 0)))
        .isEqualTo(ScanShift.none("verify found that the pixels follow goes, not cgms"));
  }
}
