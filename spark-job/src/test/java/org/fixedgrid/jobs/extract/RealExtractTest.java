package org.fixedgrid.jobs.extract;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The values that netCDF-C, ecCodes, GDAL, Satpy and PROJ find at ground points of the real files.
 */
class RealExtractTest {
  @ParameterizedTest
  @ValueSource(strings = {"pixels.csv", "archives.csv", "heritage.csv"})
  void findsTheSameValues(String name, @TempDir Path folder) throws Exception {
    Path expected = Shared.file("expected/" + name);
    Path points = folder.resolve("points.csv");
    Path out = folder.resolve("out.parquet");
    List<List<Object>> bands =
        Duck.query("SELECT DISTINCT file, band FROM '" + expected + "' ORDER BY ALL");
    for (List<Object> each : bands) {
      Path file = Shared.file("real/" + each.get(0));
      // The tables have four decimals, and Satpy calibrates in float32.
      Duck.execute(
          "COPY (SELECT row_number() OVER () AS id, lon, lat, value AS expected, "
              + (name.equals("heritage.csv") ? "tolerance" : "2e-3 * least(1, abs(value)) + 1e-4")
              + " AS tolerance FROM '"
              + expected
              + "' WHERE file = '"
              + each.get(0)
              + "' AND band = '"
              + each.get(1)
              + "') TO '"
              + points
              + "'");

      Cli.ok(
          "extract",
          file.toString().contains("/hrit/") ? file.getParent() : file,
          "--bands",
          each.get(1),
          "--points",
          points,
          "--out",
          out);

      assertThat(
              Duck.texts(
                  "SELECT abs(value - expected::double) <= tolerance::double FROM"
                      + " '"
                      + out
                      + "'"))
          .as(each.toString())
          .isNotEmpty()
          .containsOnly("true");
    }
    assertThat(bands).isNotEmpty();
  }
}
