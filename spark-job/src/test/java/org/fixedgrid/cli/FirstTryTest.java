package org.fixedgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.MadeTiles;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A first try with the wrong settings writes no row, and must not stand in the way of the second.
 */
class FirstTryTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"monthly", "anomaly"})
  void meansThatCameToNothingTakeNewSettings(String product) throws IOException {
    Path scans = folder.resolve("scans");
    Path out = folder.resolve("out");
    MadeTiles.add(
        scans,
        MadeTiles.HARMONISED,
        new MadeTiles.Image(
            "GOES-16",
            "C13",
            Instant.parse("2024-01-15T03:00:00Z"),
            "latlon-1",
            new Window(80, 100, 4, 4),
            Packing.KELVIN,
            0));

    Cli first = Cli.run("aggregate", scans, "--product", product, "--out", out);
    assertThat(first.out() + first.err()).contains("--mean plain").doesNotContain("Open it");
    assertThat(
            Cli.ok("aggregate", scans, "--product", product, "--mean", "plain", "--out", out).out())
        .contains("2 tiles")
        .endsWith("xarray.open_dataset(\"" + out + "\", engine=\"fixedgrid\")\n");
    assertThat(Cli.run("aggregate", scans, "--product", product, "--out", out).err())
        .contains("was written with");
  }

  @Test
  void aBoxThatMissedTheScenesCanBeChanged() throws IOException {
    Path scene =
        Shared.file(
            "real/abi/OR_ABI-L2-ACMM1-M6_G16_s20192091147504_e20192091147562_c20192091148155.nc");
    Cli.ok("harmonise", scene, "--to", "latlon-0.1", "--bbox", "0,0,10,10", "--out", folder);

    assertThat(Cli.ok("harmonise", scene, "--to", "latlon-0.1", "--out", folder).out())
        .contains("Wrote 1 scene")
        .doesNotContain(" 0 tiles");
    assertThat(Cli.run("harmonise", scene, "--to", "latlon-0.2", "--out", folder).err())
        .contains("was written with");
  }
}
