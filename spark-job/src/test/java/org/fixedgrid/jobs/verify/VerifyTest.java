package org.fixedgrid.jobs.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.draw.coast.Land;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAgri;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command, on a synthetic AGRI file whose pixels follow GOES-R and not the declared CGMS. */
class VerifyTest {
  @TempDir static Path folder;
  private static Path scenes;

  @BeforeAll
  static void writeScene() throws IOException {
    scenes = Files.createDirectory(folder.resolve("风云 <b>, a+b"));
    SyntheticAgri.write(
        scenes,
        new SyntheticScene(
            FixedGrid.parse("fy4a-4km,definition=goes"),
            Window.between(1900, 2050, 2330, 2500),
            Painted.NOON,
            (lonDeg, latDeg) -> Land.at(lonDeg, latDeg) ? 305 : 293));
  }

  static Dataset<Row> table(Path out, String name) {
    return TestSpark.sql().read().parquet(out.resolve(name).toString());
  }

  @Test
  void namesTheCureForAWrongDeclarationAndTheCureWorks() throws IOException {
    Path out = folder.resolve("out");
    Path junk = Files.writeString(folder.resolve("junk.nc"), "not a scene");

    Cli run = Cli.ok("verify", scenes, junk, "--out", out);

    String cure = "--assume-definition goes";
    assertThat(run.out()).contains("FY-4A C12 is declared cgms, but its pixels follow goes", cure);
    assertThat(run.out()).contains("Checked 1 scene and rejected 1 file");
    assertThat(run.err()).contains("junk.nc");
    Row scene = table(out, "scenes").first();
    assertThat(List.<Object>of(scene.getAs("platform"), scene.getAs("band"), scene.getAs("time")))
        .containsExactly("FY-4A", "C12", Painted.NOON);
    assertThat(scene.<String>getAs("declared")).isEqualTo("cgms");
    assertThat(scene.<String>getAs("detected")).isEqualTo("goes");
    assertThat(scene.<Double>getAs("confidence")).isGreaterThan(0.98);
    assertThat(scene.<Double>getAs("line_offset")).isCloseTo(0, within(0.1));
    assertThat(table(out, "landmarks").collectAsList())
        .hasSize(scene.<Integer>getAs("landmarks"))
        .extracting(row -> row.<String>getAs("detected"))
        .contains("goes")
        .doesNotContain("cgms");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains(cure, "Offsets over time", "<figcaption>east Australia: ", "风云 &lt;b&gt;")
        .doesNotContain("<b>", "Caspian");

    assertThat(Cli.ok("verify", scenes, "--out", out, "--assume-definition", "goes").out())
        .doesNotContain(cure);
    assertThat(table(out, "scenes").collectAsList())
        .extracting(row -> row.<String>getAs("declared"))
        .containsExactly("goes");
  }

  @Test
  @Tag("long")
  void datasetOfEitherLayoutGivesTheAnswerOfItsFiles() {
    Path direct = folder.resolve("direct");
    Cli.ok("verify", scenes, "--out", direct);
    Row expected = table(direct, "scenes").first();
    for (String layout : List.of("tiles", "pixels")) {
      Path dataset = folder.resolve(layout);
      Path out = folder.resolve(layout + "-out");
      Cli.ok("harmonise", scenes, "--to", "cgms", "--layout", layout, "--out", dataset);
      Cli.ok("verify", dataset, "--bands", "TEMP_11_00um", "--out", out);
      Row found = table(out, "scenes").first();
      assertThat(found.<String>getAs("detected")).isEqualTo("goes");
      assertThat(found.<Integer>getAs("matched")).isEqualTo(expected.<Integer>getAs("matched"));
      // Packing changes a value by at most 0.005 K in a contrast of 12.
      assertThat(found.<Double>getAs("col_offset"))
          .isCloseTo(expected.<Double>getAs("col_offset"), within(0.01));
    }
  }

  @Test
  void saysWhyThereIsNothingToVerify() {
    Path latLon = folder.resolve("latlon");
    Path out = folder.resolve("nothing");
    Cli.ok("harmonise", scenes, "--to", "latlon-1", "--out", latLon);

    Cli noAngles = Cli.run("verify", latLon, "--out", out);
    assertThat(noAngles.code()).isEqualTo(1);
    assertThat(noAngles.err()).contains("has no scan angles");
    Cli tooLate = Cli.run("verify", scenes, "--from", "2025-01", "--out", out);
    assertThat(tooLate.code()).isEqualTo(1);
    assertThat(tooLate.err()).contains("No scene");
    assertThat(Cli.run("verify", scenes, "--out", latLon).code()).isEqualTo(2);
    assertThat(out.resolve("report.html")).doesNotExist();
  }
}
