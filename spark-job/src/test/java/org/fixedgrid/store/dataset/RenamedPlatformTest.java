package org.fixedgrid.store.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.export.zarr.ReadCube;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.MadeScan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Release 1.1.0 stored two synthetic scans, of 280 K and 290 K, as MTG-I1, and exported them. Never
 * write them again.
 */
class RenamedPlatformTest {
  @TempDir Path folder;

  private List<String> monthlyMeans() throws SQLException {
    Path means = folder.resolve("means");
    Cli.ok(
        "aggregate", folder.resolve("scans"), "--product=monthly", "--mean=plain", "--out", means);
    return Duck.texts(
        "SELECT concat_ws(' ', platform, max_value::integer) FROM " + Duck.table(means));
  }

  @Test
  void theOldNameAndTheNewAreOneSatellite() throws Exception {
    FileUtils.copyDirectory(
        Path.of(getClass().getResource("renamed-platform").toURI()).toFile(), folder.toFile());
    Path scans = folder.resolve("scans");
    Path cube = folder.resolve("cube.zarr");
    Path in = folder.resolve("in");
    for (int day = 1; day <= 3; day++) {
      double kelvin = 270 + 10 * day;
      new MadeScan(
              "Meteosat-12",
              "2024-06-0" + day + "T12:00:00Z",
              Archives.GOES_EAST,
              new Window(2000, 2500, 30, 40))
          .band("ir", "K", (line, col) -> kelvin)
          .write(in.resolve(day + ".nc"));
    }

    assertThat(Cli.ok("harmonise", in, "--to=latlon-0.25", "--out", scans).out())
        .contains("Wrote 1 scene");
    assertThat(Duck.texts("SELECT platform FROM " + Duck.table(scans) + " ORDER BY time"))
        .containsExactly("MTG-I1", "MTG-I1", "Meteosat-12");
    assertThat(monthlyMeans()).containsExactly("Meteosat-12 290");
    Cli.ok("export", scans, "--format=zarr", "--out", cube);
    assertThat(ReadCube.images(cube))
        .containsEntry(
            "ir times", "[2024-06-01T12:00:00Z, 2024-06-02T12:00:00Z, 2024-06-03T12:00:00Z]");

    assertThat(Cli.ok("remove", scans, "--platforms=Meteosat-12", "--until=2024-06-02").out())
        .contains("Removed 1 scan");
    assertThat(monthlyMeans()).containsExactly("Meteosat-12 295");
    Cli.ok("export", scans, "--format=zarr", "--out", cube);
    assertThat(ReadCube.images(cube))
        .containsEntry("ir times", "[2024-06-02T12:00:00Z, 2024-06-03T12:00:00Z]");
    assertThat(Cli.ok("check", scans, "--deep").out()).contains("nothing is lost");
  }
}
