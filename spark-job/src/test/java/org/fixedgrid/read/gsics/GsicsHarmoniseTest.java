package org.fixedgrid.read.gsics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.read.formats.seviri.MadeNative;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.Shared;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code harmonise --gsics}. Corrected temperatures are from NumPy and EUMETSAT's GSICS file. */
class GsicsHarmoniseTest {
  private static final String WV_073 = "-----X------";
  private static final String IR_108 = "--------X---";
  private static final String IR_134 = "----------X-";

  @TempDir Path folder;
  private Path scenes;

  @BeforeEach
  void makeFolder() throws IOException {
    scenes = Files.createDirectory(folder.resolve("scenes"));
  }

  private static MadeNative scene(String day, String bands, int count) {
    return new MadeNative(3, 1801, 1816, 1801, 1816)
        .bands(bands)
        .startingAt(Instant.parse(day + "T12:00:09Z"))
        .filledWith(count);
  }

  private void write(String day, String bands, int count) throws IOException {
    scene(day, bands, count).write(scenes.resolve(day + ".nat"));
  }

  private Cli harmonise(Object input, String out, Object... options) {
    Stream<Object> always =
        Stream.of(
            "harmonise", input, "--to=cgms", "--precision=float32", "--out", folder.resolve(out));
    return Cli.run(Stream.concat(always, Stream.of(options)).toArray());
  }

  private List<Double> kelvins(String out, String what) throws SQLException {
    String table = Duck.table(folder.resolve(out));
    return Duck.query("SELECT " + what + "::DOUBLE FROM " + table + " GROUP BY time ORDER BY time")
        .stream()
        .map(row -> (Double) row.get(0))
        .toList();
  }

  @Test
  void correctsTheStandardScenesOfFourDays() throws Exception {
    // Each count is the nearest to its band's standard scene.
    write("2013-06-01", IR_134, 580);
    write("2013-08-01", IR_134, 580);
    write("2013-11-27", WV_073, 198);
    write("2014-01-01", IR_108, 694);
    double[] standard = {267, 267, 255, 286};
    double[] corrected = {269.080, 267.583, 254.926, 285.944};

    harmonise(scenes, "plain");
    harmonise(scenes, "gsics", "--gsics", MadeGsics.real());

    List<Double> before = kelvins("plain", "max(max_value)");
    List<Double> after = kelvins("gsics", "max(max_value)");
    for (int i = 0; i < standard.length; i++) {
      // Half a count.
      assertThat(before.get(i)).isCloseTo(standard[i], within(0.12));
      // The correction changes by up to 0.03 K for each kelvin.
      assertThat(after.get(i) - before.get(i)).isCloseTo(corrected[i] - standard[i], within(0.003));
    }
    String table = "read_json('" + folder + "/gsics/_gsics/coefficients.jsonl')";
    assertThat(Duck.texts("SELECT day || ' ' || round(slope, 6) FROM " + table + " ORDER BY day"))
        .containsExactly(
            "2013-06-01 0.941545",
            "2013-08-01 0.979551",
            "2013-11-27 0.99194",
            "2014-01-01 0.999671");
  }

  @Test
  void correctsARealWaterVapourSegment() throws Exception {
    String segment = Shared.file("real/hrit/msg") + "/*MSG3*";

    harmonise(segment, "plain", "--allow-incomplete");
    harmonise(segment, "gsics", "--allow-incomplete", "--gsics", MadeGsics.real());

    // The digits of float32.
    assertThat(kelvins("plain", "min(min_value)").get(0)).isCloseTo(211.4641, within(2e-4));
    assertThat(kelvins("gsics", "min(min_value)").get(0)).isCloseTo(210.4883, within(2e-4));
    assertThat(kelvins("plain", "max(max_value)").get(0)).isCloseTo(257.6136, within(2e-4));
    assertThat(kelvins("gsics", "max(max_value)").get(0)).isCloseTo(257.5646, within(2e-4));
  }

  @Test
  void aSceneWaitsForItsCoefficientAndADayKeepsItsFirst() throws Exception {
    write("2013-06-01", IR_134, 580);
    write("2013-08-01", IR_134, 580);
    Path june = MadeGsics.write(folder.resolve("june.nc"), "2013-06-01", 0.941545, 2.522029);
    Path august = MadeGsics.write(folder.resolve("august.nc"), "2013-08-01", 0.979551, 1.046351);
    Path revised = MadeGsics.write(folder.resolve("revised.nc"), "2013-06-01", 0.95, 2.5);

    Cli first = harmonise(scenes, "out", "--gsics", june, "--strict");
    assertThat(first.code()).isEqualTo(3);
    assertThat(first.out()).contains("2013-08-01.nat", "coefficient for Meteosat-10 IR_134");
    assertThat(kelvins("out", "max(max_value)")).hasSize(1);

    assertThat(harmonise(scenes, "out").err()).contains("was written with --gsics files");
    assertThat(harmonise(scenes, "out", "--gsics", revised).err())
        .contains("june.nc", "revised.nc");

    assertThat(harmonise(scenes, "out", "--gsics", august, "--strict").code()).isZero();
    List<Double> both = kelvins("out", "max(max_value)");
    assertThat(both.get(0) - both.get(1)).isCloseTo(269.080 - 267.583, within(0.003));
  }

  @Test
  void embeddedCoefficientsAreUsedOrTheFileIsRejected() throws Exception {
    // The prologue's own calibration of this band is 0.14 x (count - 51).
    scene("2014-01-01", IR_108, 694).withGsics(0.14f, -45).write(scenes.resolve("has.nat"));
    write("2014-01-02", IR_108, 700);
    Archives.himawari(scenes, "2014-01-03T00:00:00Z");

    harmonise(scenes + "/*.nat", "plain");
    Cli run = harmonise(scenes, "gsics", "--gsics=embedded");

    assertThat(run.out()).contains("Rejected 11 files", "2014-01-02.nat", "Himawari-8 B14");
    assertThat(kelvins("gsics", "max(max_value)"))
        .singleElement()
        .satisfies(
            kelvin ->
                assertThat(kelvin)
                    .isCloseTo(kelvins("plain", "max(max_value)").get(1), within(1e-4)));
  }

  @Test
  void theDataSourceCorrectsToo() throws Exception {
    write("2013-06-01", IR_134, 580);
    Path june = MadeGsics.write(folder.resolve("a,b.nc"), "2013-06-01", 0.941545, 2.522029);

    float kelvin =
        TestSpark.sql()
            .read()
            .format("fixedgrid")
            .option("to", "cgms")
            .option("gsics", june.toString())
            .load(scenes.toString())
            .first()
            .getAs("max_value");

    // The count is 0.05 K above the standard scene.
    assertThat(kelvin).isCloseTo(269.13f, within(0.02f));
  }
}
