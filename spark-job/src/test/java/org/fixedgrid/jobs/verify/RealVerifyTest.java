package org.fixedgrid.jobs.verify;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.geometry.Definition.CGMS;
import static org.fixedgrid.geometry.Definition.GOES;
import static org.fixedgrid.testing.LocalFiles.STORAGE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.fixedgrid.draw.picture.Thinning.Pixels;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.Sources;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.SourceRows;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class RealVerifyTest {
  private static final String FY4A_FIRE =
      "real/agri/FY4A-_AGRI--_N_DISK_1047E_L2-_FHS-_MULT_NOM_20210101000000_20210101001459_2000M_V0001.NC";
  private static final String GOES16_FIRE =
      "real/abi/CG_ABI-L2-FDCF-M6_G16_s20230761440209_e20230761449517_c20230761450058.nc";
  private static final String FY4B_INFRARED =
      "made/FY4B-_AGRI--_N_DISK_1050E_L1-_FDI-_MULT_NOM_20250226070000_20250226071459_4000M_V0001.HDF";

  /** Of the GOES-R coast on the FY-4A disk, in whole pixels, from NumPy and PROJ 9.1. */
  private static final Map<String, PixelOffset> INDEPENDENT =
      Map.of(
          "Somalia", new PixelOffset(-5, 1),
          "Caspian", new PixelOffset(-9, 10),
          "Sakhalin", new PixelOffset(-5, -9),
          "east Australia", new PixelOffset(7, -4),
          "west Australia", new PixelOffset(0, -1),
          "west Java", new PixelOffset(0, 1));

  /** The reference's rounding, and the coastline's own error of about a pixel. */
  private static final double TOLERANCE_PIXELS = 1.5;

  @TempDir Path folder;

  private static Scene scene(Path file, String band) throws IOException {
    try (Source source = LocalFiles.open(file)) {
      return new Scene(
          Formats.describe(source, ReadOptions.DEFAULT).stream()
              .filter(part -> part.band().name().equals(band))
              .toList());
    }
  }

  private static SceneFinding check(Path file, String band) throws IOException {
    return SceneCheck.of(STORAGE, scene(file, band), ReadOptions.DEFAULT);
  }

  @Test
  void fy4aFollowsCgmsAndShowsThePapersOffsets() throws IOException {
    SceneFinding finding = check(Shared.file(FY4A_FIRE), "FHS");
    assertThat(finding.verdict().detected()).isEqualTo(CGMS);
    assertThat(finding.matched().stream().filter(match -> match.landmark().inPaper()))
        .hasSize(6)
        .allSatisfy(
            match -> {
              PixelOffset expected = INDEPENDENT.get(match.landmark().name());
              assertThat(match.under(GOES).minus(expected).length()).isLessThan(TOLERANCE_PIXELS);
              assertThat(match.under(CGMS).length()).isLessThan(TOLERANCE_PIXELS);
            });
  }

  @Test
  void convertedFy4aLiesOnTheGoesCoast() throws IOException {
    Path dataset = folder.resolve("dataset");
    Path out = folder.resolve("out");
    Cli.ok("harmonise", Shared.file(FY4A_FIRE), "--to", "goes", "--out", dataset);
    Cli.ok("verify", dataset, "--out", out);

    assertThat(VerifyTest.table(out, "scenes").first().<String>getAs("detected")).isEqualTo("goes");
    String report = Files.readString(out.resolve("report.html"));
    assertThat(INDEPENDENT.keySet()).allMatch(name -> report.contains(">" + name + ": offset"));
    List<Row> matched =
        VerifyTest.table(out, "landmarks")
            .where("status = 'matched'")
            .selectExpr("landmark", "hypot(goes_line_offset, goes_col_offset)")
            .collectAsList();
    assertThat(matched.stream().filter(row -> INDEPENDENT.containsKey(row.getString(0))))
        .hasSize(6)
        .allMatch(row -> row.getDouble(1) < TOLERANCE_PIXELS);
    // The product's own half column, the resampling and the coastline can add up to more.
    assertThat(matched).hasSizeGreaterThan(300);
    assertThat(matched.stream().filter(row -> row.getDouble(1) >= TOLERANCE_PIXELS))
        .hasSizeLessThan(matched.size() / 50);
  }

  @Test
  void goes16FollowsGoesWhateverItsSweepAttributeSays() throws IOException {
    Path original = Shared.file(GOES16_FIRE);
    byte[] bytes = Files.readAllBytes(original);
    String text = new String(bytes, ISO_8859_1);
    String attribute = "sweep_angle_axis";
    bytes[text.indexOf('x', text.indexOf(attribute) + attribute.length())] = 'y';
    Path copy = Files.write(folder.resolve(original.getFileName()), bytes);

    SceneFinding honest = check(original, "Mask");
    SceneFinding mislabelled = check(copy, "Mask");

    assertThat(List.of(honest.declared(), mislabelled.declared())).containsExactly(GOES, CGMS);
    assertThat(honest.verdict().detected()).isEqualTo(GOES);
    assertThat(mislabelled.verdict().detected()).isEqualTo(GOES);
  }

  @Test
  void fy4bInfraredFollowsCgmsShowsAPlantedShiftAndMatchesNothingUpsideDown() throws IOException {
    Scene scene = scene(Shared.file(FY4B_INFRARED), "C13");
    Window disk = scene.window();
    try (Sources sources = new Sources(STORAGE);
        SourceRows rows = new SourceRows(sources, scene, Formats.opener(ReadOptions.DEFAULT))) {
      rows.hold(0, disk.endLine());
      Verdict plain = paint(scene, rows::value).verdict();
      Verdict shifted =
          paint(scene, (line, col) -> (rows.value(line + 2, col) + rows.value(line + 3, col)) / 2)
              .verdict();
      SceneFinding turned =
          paint(scene, (line, col) -> rows.value(disk.height() - 1 - line, disk.width() - 1 - col));

      assertThat(List.of(plain.detected(), shifted.detected())).containsOnly(CGMS);
      assertThat(shifted.offset().minus(plain.offset()).minus(new PixelOffset(2.5, 0)).length())
          .isLessThan(0.3);
      assertThat(turned.matched()).isEmpty();
    }
  }

  @Test
  void meteosat9HasTheOffsetThatAnIndependentMatcherFinds() throws IOException {
    String segment = "real/hrit/msg/H-000-MSG2__-MSG2________-IR_108___-00000%d___-201010111400-__";
    Scene scene =
        Archives.scene(
            List.of(Shared.file(segment.formatted(4)), Shared.file(segment.formatted(5))));

    PixelOffset found = SceneCheck.of(STORAGE, scene, ReadOptions.DEFAULT).verdict().offset();

    // NumPy and PROJ 9.1 on the same coast, within three of their standard errors of 0.06.
    assertThat(found.minus(new PixelOffset(-0.38, -0.06)).length()).isLessThan(0.18);
  }

  private static SceneFinding paint(Scene scene, Pixels pixels) {
    return Painted.check(scene.grid(), scene.window(), scene.band().kind(), scene.time(), pixels);
  }
}
