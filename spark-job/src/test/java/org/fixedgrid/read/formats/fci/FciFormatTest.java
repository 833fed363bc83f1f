package org.fixedgrid.read.formats.fci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.binary.Zips;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On synthetic files from make_fci_fixtures.py: no real scene was at hand. */
class FciFormatTest {
  private static final FciFormat FORMAT = new FciFormat();
  private static final Instant SLOT = Instant.parse("2023-12-01T08:00:00Z");
  private static final Scan SCAN = new Scan("Meteosat-12", "FCI", Scan.FULL_DISK, SLOT);
  private static final List<Path> FILES = new ArrayList<>();

  @TempDir static Path folder;

  @BeforeAll
  static void unpack() throws IOException {
    for (Map.Entry<String, byte[]> file : Zips.read("formats/fci/fci-files.zip").entrySet()) {
      FILES.add(Files.write(folder.resolve(file.getKey()), file.getValue()));
    }
  }

  private static Path file(String ending) {
    return FILES.stream().filter(each -> each.toString().endsWith(ending + ".nc")).findAny().get();
  }

  private static List<Part> describe(Path file) throws IOException {
    return Decoded.describe(FORMAT, file, ReadOptions.DEFAULT);
  }

  private static Decoded read(String ending, String band) throws IOException {
    return Fixture.decode(FORMAT, file(ending), band, ReadOptions.DEFAULT);
  }

  private static String name(String coverage, String sensed, String cycleAndChunk) {
    return "W_XX-EUMETSAT-Darmstadt,IMG+SAT,MTI1+FCI-1C-RRAD-FDHSI-%s--CHK-BODY---NC4E_C_EUMT_%s_IDPFI_OPE_%<s_%<s_N__O_%s.nc"
        .formatted(coverage, sensed, cycleAndChunk);
  }

  @Test
  void everyChannelInJpegLsAgreesWithSatpy() throws IOException {
    List<String[]> points = Decoded.table(getClass(), "fci-satpy.csv");
    assertThat(points).hasSize(42);
    for (String chunk : List.of("0034", "0007")) {
      for (Part part : describe(file(chunk))) {
        Decoded decoded = new Decoded(FORMAT, part, ReadOptions.DEFAULT);
        assertThat(points.stream().filter(cells -> cells[1].equals(part.band().name())))
            .isNotEmpty()
            .allSatisfy(
                cells -> {
                  double lonDeg = Double.parseDouble(cells[2]);
                  double expected = Double.parseDouble(cells[4]);
                  // Satpy calibrates in float32, and its values are kept to six decimals.
                  assertThat((double) decoded.centredOn(lonDeg, Double.parseDouble(cells[3])))
                      .isCloseTo(expected, within(expected * 2e-6 + 1e-6));
                });
      }
    }
  }

  @Test
  void aChunkIsAWindowOfThePresetsAndASegmentOfItsScan() throws IOException {
    List<Part> parts = new ArrayList<>(describe(file("0034")));
    assertThat(parts).hasSize(16).extracting(Part::segment).containsOnly(new Segment(34, 1, 40));
    parts.addAll(describe(file("0007")));
    assertThat(parts).hasSize(20).extracting(Part::scan).containsOnly(SCAN);
    assertThat(parts.stream().map(part -> part.grid().toString()))
        .containsOnly("mtg-500m", "mtg-1km", "mtg-2km");

    Part part = read("0034", "ir_105").part();
    assertThat(part.window()).isEqualTo(new Window(5568 - 4599, 3200, 6, 24));
    assertThat(part.lineTimes().at(part.window().endLine() - 1))
        .isEqualTo("2023-12-01T08:07:56.250Z");
    assertThat(FORMAT.hint(part.file().name()))
        .contains(new NameHint("Meteosat-12", "FCI", SLOT, null));
  }

  @Test
  void theTrailerGivesNoParts() throws IOException {
    assertThat(describe(file("0041"))).isEmpty();
  }

  @Test
  void aRenamedFileIsPlacedByItsContent() throws IOException {
    Part part = describe(file("plain")).get(0);
    assertThat(part.scan()).isEqualTo(SCAN);
    assertThat(part.segment()).isEqualTo(new Segment(20, 1, 40));
  }

  @Test
  void namesGiveTheCycleAcrossMidnightAndInRapidScans() throws IOException {
    assertThat(FORMAT.hint(name("FD", "20231202000003", "0144_0040")).get().slot())
        .isEqualTo("2023-12-01T23:50:00Z");
    assertThat(FORMAT.hint(name("FD", "20231201235959", "0001_0001").replaceAll("[,+]", "_")))
        .map(NameHint::slot)
        .contains(Instant.parse("2023-12-02T00:00:00Z"));

    Path rapid =
        Files.copy(file("0034"), folder.resolve(name("Q4", "20231201080756", "0196_0006")));
    Part part = describe(rapid).get(0);
    assertThat(part.scan())
        .isEqualTo(new Scan("Meteosat-12", "FCI", "rapid scan", SLOT.plusSeconds(450)));
    assertThat(part.segment()).isEqualTo(new Segment(6, 1, 12));
  }

  @Test
  void specialScansStayApartAndTheirChunksTogether() throws IOException {
    Path first =
        Files.copy(file("0007"), folder.resolve(name("xx", "20231201080138", "0193_0007")));
    Path second =
        Files.copy(file("0034"), folder.resolve(name("xx", "20231201080756", "0196_0006")));
    assertThat(describe(first).get(0).scan())
        .isEqualTo(new Scan("Meteosat-12", "FCI", "special scan", SLOT));
    assertThat(describe(second).get(0).scan().slot()).isEqualTo(SLOT.plusSeconds(450));
    assertThat(describe(second).get(0).segment()).isEqualTo(Segment.WHOLE);
    assertThat(FORMAT.hint(name("xx", "20231201080950", "0196_0012")).get().slot())
        .isEqualTo(SLOT.plusSeconds(450));
    assertThat(FORMAT.hint(name("xx", "20231201080950", "0007_0001")).get().slot())
        .as("no period fits")
        .isEqualTo(SLOT.plusSeconds(590));
  }

  /** Rows from the south, on the 3 km grid. */
  private static Fixture africa(String origin) {
    String group = "data/vis_06/measured/";
    double step = 8.38307287956433e-5;
    double edge = 0.155631748009112;
    return new Fixture("platform", "MTI1")
        .add(
            "data/mtg_geos_projection",
            "",
            0,
            "sweep_angle_axis",
            "y",
            "longitude_of_projection_origin",
            origin)
        .set(
            "data/mtg_geos_projection",
            "perspective_point_height",
            35786400.0,
            "semi_major_axis",
            6378137.0,
            "inverse_flattening",
            298.257223563)
        .add(
            group + "x",
            "",
            new short[] {2001, 2002, 2003},
            "scale_factor",
            -step,
            "add_offset",
            edge)
        .add(group + "y", "", new short[] {1701, 1702}, "scale_factor", step, "add_offset", -edge)
        .add(
            group + "effective_radiance",
            "",
            new short[][] {{1, 2, 3}, {4, 5, 6}},
            "scale_factor",
            1f,
            "add_offset",
            0f)
        .add(group + "channel_effective_solar_irradiance", "", 60f);
  }

  private static Path saveAfrica(Fixture fixture) throws IOException {
    return fixture.hdf5(
        folder.resolve(
            "W_XX-EUMETSAT-Darmstadt,IMG+SAT,MTI1-FCI-1C-RRAD-3KM-AF-VIS06-x-x---NC4E_C_EUMT_20240125144655_DT_OPE_20240109080007_20240109080924_N_JLS_T_0049_0000.nc"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0", "0 degrees_east", "0.0E", "configured_value"})
  void anAfricaFileNeedsNoNumberForItsOrigin(String origin) throws IOException {
    Part part = describe(saveAfrica(africa(origin))).get(0);
    assertThat(part.scan().sector()).isEqualTo("Africa");
    assertThat(part.grid()).hasToString("mtg-3km");
    assertThat(part.window()).isEqualTo(new Window(3712 - 1702, 2000, 2, 3));
  }

  @Test
  void whatCannotBeKnownIsRefused() throws IOException {
    Fixture elsewhere =
        africa("configured_value")
            .add("state/platform/subsatellite_longitude", "", new float[] {9.5f});
    Damage.rejection(FORMAT, saveAfrica(elsewhere)).hasMessageContaining("should be a number");
    Damage.rejection(FORMAT, saveAfrica(africa("0").set("", "platform", "MTS1")))
        .hasMessageContaining("bands of MTS1 are not known");
    ReadOptions good = new ReadOptions(ReadOptions.Quality.GOOD, null, null);
    assertThatThrownBy(() -> Decoded.describe(FORMAT, saveAfrica(africa("0")), good))
        .hasMessageContaining("no quality flags");
  }

  @Test
  void aReversedAxisGivesTheSamePixels() throws IOException {
    float[][] plain = Decoded.of(FORMAT, saveAfrica(africa("0")), ReadOptions.DEFAULT).rows();
    Fixture flipped = africa("0");
    short[] rows = (short[]) flipped.entries().get("data/vis_06/measured/y").data();
    rows[0]++;
    rows[1]--;
    Collections.reverse(
        Arrays.asList(
            (short[][]) flipped.entries().get("data/vis_06/measured/effective_radiance").data()));
    assertThat(Decoded.of(FORMAT, saveAfrica(flipped), ReadOptions.DEFAULT).rows())
        .isDeepEqualTo(plain);
  }

  @Test
  void fillsAreMissingAndDoubtfulPixelsWhenAsked() throws IOException {
    ReadOptions good = new ReadOptions(ReadOptions.Quality.GOOD, null, null);
    assertThat(missing(read("0034", "ir_38"))).containsExactly(0);
    assertThat(missing(Fixture.decode(FORMAT, file("0034"), "ir_38", good)))
        .containsExactly(0, 1, 2);
    // Only the 3.8 um channel has counts above 12 bits.
    assertThat(missing(read("0034", "ir_105"))).containsExactly(0, 3);
  }

  private static int[] missing(Decoded decoded) {
    float[] north = decoded.rows()[0];
    return IntStream.range(0, north.length).filter(col -> Float.isNaN(north[col])).toArray();
  }

  @Test
  void theSlipsOfEarlyFilesChangeNothing() throws IOException {
    Decoded early = read("early", "ir_105");
    Decoded plain = read("plain", "ir_105");
    assertThat(early.part().grid()).hasToString("mtg-2km");
    assertThat(early.part().window()).isEqualTo(plain.part().window());
    assertThat(Arrays.deepEquals(early.rows(), plain.rows())).isTrue();
    // The fixture's distance of the Sun is that of its date to 0.01%.
    assertThat(read("early", "vis_06").rows()[3][3])
        .isCloseTo(read("plain", "vis_06").rows()[3][3], within(3e-4f));
  }

  @Test
  void contradictionsAndGapsAreNamed() throws IOException {
    Damage.rejection(FORMAT, file("misplaced")).hasMessageContaining("ir_105 starts at row 1,");
    assertThatThrownBy(() -> read("uncalibrated", "ir_105"))
        .hasMessageEndingWith("it has no radiance_to_bt_conversion_coefficient_a");
    Path late = folder.resolve(name("FD", "20231201120000", "0073_0020"));
    Damage.rejection(FORMAT, Files.copy(file("plain"), late)).hasMessageContaining("was sensed at");
    Path empty = folder.resolve(name("FD", "20231201080000", "0049_0001"));
    Damage.rejection(FORMAT, Files.copy(file("0041"), empty)).hasMessageContaining("no radiances");
  }
}
