package org.fixedgrid.read.gsics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Gsics;
import org.fixedgrid.read.scene.GsicsCorrection;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GsicsFilesTest {
  @TempDir Path folder;

  private static Gsics read(Object... arguments) throws IOException {
    return GsicsFiles.read(
        LocalFiles.STORAGE, Arrays.stream(arguments).map(Object::toString).toList());
  }

  private static Optional<GsicsCorrection> find(Gsics gsics, String band, String day) {
    Instant late = Instant.parse(day + "T23:45:00Z");
    return gsics.find(
        new Scan("Meteosat-10", "SEVIRI", Scan.FULL_DISK, late), Band.temperature(band, 10));
  }

  // The corrected temperatures are from NumPy, to three decimals.
  @ParameterizedTest
  @CsvSource({
    "2013-06-01, IR_134, 0.941545, 267, 269.080",
    "2013-08-01, IR_134, 0.979551, 267, 267.583",
    "2013-11-27, WV_073, 0.991940, 255, 254.926",
    "2014-01-01, IR_108, 0.999671, 286, 285.944"
  })
  void correctsTheStandardScenes(
      String day, String band, double slope, double kelvin, double corrected) throws IOException {
    GsicsCorrection row = find(read(MadeGsics.real()), band, day).orElseThrow();

    assertThat(row.slope()).isCloseTo(slope, within(1e-6));
    assertThat(row.correct(kelvin)).isCloseTo(corrected, within(6e-4));
  }

  @Test
  void aMissingRowGivesWayToTheDayBefore() throws IOException {
    Gsics gsics = read(MadeGsics.real());

    assertThat(find(gsics, "IR_120", "2013-08-20").orElseThrow().date()).isEqualTo("2013-08-19");
    assertThat(find(gsics, "IR_108", "2013-08-20").orElseThrow().date()).isEqualTo("2013-08-20");
  }

  @Test
  void eachDayTakesTheNearestRowThatHoldsForIt() throws IOException {
    MadeGsics.write(folder.resolve("a.nc"), "2013-06-01", 0.94, 2.5);
    MadeGsics.write(
        Files.createDirectory(folder.resolve("x")).resolve("b.nc"), "2013-06-10", 0.95, 2);
    MadeGsics.write(folder.resolve("fill.nc"), "2013-06-05", -999999, -999999);

    Gsics gsics = read(folder, folder.resolve("a.nc"));

    assertThat(find(gsics, "IR_134", "2013-05-17")).isEmpty();
    assertThat(find(gsics, "IR_134", "2013-05-18").orElseThrow().slope()).isEqualTo(0.94);
    assertThat(find(gsics, "IR_134", "2013-06-05").orElseThrow().slope()).isEqualTo(0.94);
    assertThat(find(gsics, "IR_134", "2013-06-06").orElseThrow().slope()).isEqualTo(0.95);
    assertThat(find(gsics, "IR_134", "2013-06-24")).isPresent();
    assertThat(find(gsics, "IR_134", "2013-06-25")).isEmpty();
    assertThat(find(gsics, "IR_108", "2013-06-01")).isEmpty();
  }

  @Test
  void takesGlobsAndALinkBackToItsOwnFolder() throws IOException {
    Path year = Files.createDirectory(folder.resolve("2013"));
    MadeGsics.write(year.resolve("june.nc"), "2013-06-01", 0.94, 2.5);
    Files.createSymbolicLink(year.resolve("again"), year);
    assertThat(find(read(folder), "IR_134", "2013-06-01")).isPresent();

    Files.writeString(year.resolve("notes.txt"), "from EUMETSAT");
    assertThat(find(read(folder + "/20*/*.nc"), "IR_134", "2013-06-01")).isPresent();
    assertThatThrownBy(() -> read(folder + "/*.nc")).hasMessageContaining("nothing matches");
  }

  @Test
  void twoFilesMayNotDisagreeOnADate() throws IOException {
    MadeGsics.write(folder.resolve("first.nc"), "2013-06-01", 0.94, 2.5);
    MadeGsics.write(folder.resolve("second.nc"), "2013-06-01", 0.95, 2.5);

    assertThatThrownBy(() -> read(folder))
        .isInstanceOf(JobException.class)
        .hasMessageContainingAll("first.nc", "second.nc", "2013-06-01");
  }

  @Test
  void namesTheFileThatItCannotUse() throws IOException {
    Path text = Files.writeString(folder.resolve("notes.txt"), "slope 1");
    Path himawari =
        MadeGsics.row("2020-01-01", 1, 0)
            .set("", "monitored_instrument", "Himawari-8 AHI")
            .classic(folder.resolve("ahi.nc"));
    Path perMicrometre =
        MadeGsics.row("2020-01-01", 1, 0)
            .set("offset", "units", "W m-2 sr-1 um-1")
            .classic(folder.resolve("units.nc"));

    assertThatThrownBy(() -> read(text)).hasMessageContainingAll("notes.txt", "not a GSICS");
    assertThatThrownBy(() -> read(himawari)).hasMessageContainingAll("ahi.nc", "Himawari-8 AHI");
    assertThatThrownBy(() -> read(perMicrometre)).hasMessageContainingAll("units.nc", "um-1");
    assertThatThrownBy(() -> read(folder.resolve("lost.nc"))).hasMessageContaining("no such file");
    assertThatThrownBy(() -> read("embedded", text)).isInstanceOf(UsageException.class);
  }
}
