package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.jobs.reconcile.Made.EAST;
import static org.fixedgrid.jobs.reconcile.Made.WEST;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Inputs that were calibrated or placed in different ways are converted, named or refused. */
class ConventionsTest {
  private static final String JANUARY = "2024-01-04T19:00";
  private static final String JULY = "2024-07-04T19:00";

  @TempDir private Path folder;

  private static Made light(String platform, String instrument, String time, double value) {
    return new Made(platform, time, value)
        .instrument(instrument)
        .band("VIS", "refl_00_65um")
        .as(Kind.REFLECTANCE, "1");
  }

  @Test
  void aMosaicHasOneKindOfReflectance() throws Exception {
    Path old =
        Made.write(
            folder.resolve("old"),
            light(WEST, "AHI", JANUARY, 0.591),
            light(EAST, "ABI", JANUARY, 0.572));
    Path recent =
        Made.write(
            folder.resolve("new"), "sun-distance", "included", light(WEST, "AHI", JULY, 0.611));
    Results results = new Results(folder.resolve("out"));
    Object[] command = {"reconcile", old, recent, "--out", results.root()};

    assertThat(Cli.ok(command).out())
        .contains("the Sun's distance, which they lacked: GOES-18 refl_00_65um (2024-01).");
    // The Earth is at 0.9833 AU on 4 January and 1.0167 on 4 July. The values have three digits.
    assertThat(results.number("select mean_diff from {pairs}")).isCloseTo(0, within(0.001));
    assertThat(results.number("select min(min_value) from {mosaic}"))
        .isCloseTo(0.572, within(0.001));
    assertThat(results.number("select max(max_value) from {mosaic}"))
        .isCloseTo(0.611, within(0.001));

    // As release 1.0.0 would have left it, before July was there.
    Path info = results.root().resolve("mosaic/_dataset.json");
    String marked = Files.readString(info);
    String unmarked = marked.replaceFirst("\"sun-distance\" : \"included\",", "");
    assertThat(unmarked).isNotEqualTo(marked);
    Files.writeString(info, unmarked);
    Files.delete(results.root().resolve("_months/2024-07.json"));

    assertThat(Cli.ok(command).out()).contains("This mosaic keeps to release 1.0.0");
    assertThat(results.number("select mean_value from {mosaic} where month = '2024-07'"))
        .isCloseTo(0.591, within(0.001));
    assertThat(info).hasContent(unmarked);
  }

  @Test
  void settingsThatDifferAreNamedOrRefused() throws Exception {
    Path normalised =
        Made.write(folder.resolve("a"), "reflectance", "normalised", light(EAST, "ABI", JULY, 0.8));
    Path plain = Made.write(folder.resolve("b"), light(WEST, "ABI", JULY, 0.6));
    Path out = folder.resolve("out");
    Cli refused = Cli.run("reconcile", normalised, plain, "--out", out);
    assertThat(refused.code()).isEqualTo(1);
    assertThat(refused.err())
        .contains("b without --reflectance", "a with --reflectance normalised");

    Path corrected =
        Made.write(folder.resolve("c"), "gsics", "embedded", new Made(EAST, JULY, 280));
    Path asRead =
        Made.write(
            folder.resolve("d"),
            Layout.TILES,
            Map.of(
                "to",
                Made.GRID.toString(),
                "terrain",
                "sha256:12",
                "cloud-height",
                "estimate",
                "navigation",
                "verify"),
            new Made(WEST, JULY, 281));
    assertThat(Cli.ok("reconcile", normalised, corrected, asRead, "--out", out).out())
        .contains("differ in calibration", "c with --gsics embedded", "d without --gsics")
        .contains(
            "differ in where they place pixels",
            "c without --terrain",
            "d with --terrain sha256:12",
            "d with --cloud-height estimate",
            "d with --navigation verify");
    assertThat(Files.readString(out.resolve("mosaic/_dataset.json")))
        .contains("\"gsics\" : \"embedded and none\"", "\"reflectance\" : \"normalised\"")
        .contains(
            "\"terrain\" : \"none and sha256:12\"",
            "\"cloud-height\" : \"estimate and none\"",
            "\"navigation\" : \"none and verify\"",
            "\"format_version\" : 4");
  }
}
