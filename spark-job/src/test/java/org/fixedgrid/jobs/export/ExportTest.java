package org.fixedgrid.jobs.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.cf.CfFormat;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  private static final FixedGrid GRID = FixedGrid.parse("goes-east-2km");
  // Astride four tiles.
  private static final Window WINDOW = new Window(1000, 2000, 40, 70);
  private static final String FIRST = "GOES-16-ABI-CONUS_C14-20240131235020-20240131235020.nc";
  private static final String SECOND = "GOES-16-ABI-CONUS_C14-20240201000020-20240201000020.nc";

  @TempDir static Path shared;
  private static Path scene;
  private static Path dataset;

  @TempDir Path folder;

  private static double kelvin(double lonDeg, double latDeg) {
    return 290 + 5 * (lonDeg + 90) + 3 * (latDeg - 34);
  }

  @BeforeAll
  static void harmoniseTwoScans() {
    Instant start = Instant.parse("2024-01-31T23:50:20.5Z");
    Path scenes = shared.resolve("scenes");
    scene = SyntheticAbi.write(scenes, new SyntheticScene(GRID, WINDOW, start, ExportTest::kelvin));
    SyntheticAbi.write(
        scenes, new SyntheticScene(GRID, WINDOW, start.plusSeconds(600), (lon, lat) -> 250));
    dataset = shared.resolve("数据 a,b+c");
    Cli.ok("harmonise", scenes, "--to", "goes", "--out", dataset);
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  private static Decoded read(Path export) throws IOException {
    return Decoded.of(new CfFormat(), export, ReadOptions.DEFAULT);
  }

  private Path exportOf(Path input, Object... options) throws IOException {
    Path tiles = Files.createTempDirectory(folder, "tiles");
    Path out = Files.createTempDirectory(folder, "out");
    Cli.ok(
        Stream.concat(Stream.of("harmonise", input, "--out", tiles), Stream.of(options)).toArray());
    Cli.ok("export", tiles, "--out", out);
    assertThat(names(out)).hasSize(1);
    return out.resolve(names(out).get(0));
  }

  private static void assertSameAsTheScene(Decoded back) throws IOException {
    Decoded original = Fixture.decode(new AbiFormat(), scene, "C14", ReadOptions.DEFAULT);
    assertThat(back.part().grid()).isEqualTo(GRID).hasToString("goes-east-2km");
    assertThat(back.part().window()).isEqualTo(WINDOW);
    assertThat(back.part().start()).isEqualTo(original.part().start());
    for (int row = 0; row < WINDOW.height(); row++) {
      // Half a step of the dataset's packing.
      assertThat(back.rows()[row]).containsExactly(original.rows()[row], within(0.004f));
    }
  }

  @Test
  void eachScanComesBackAsItWas() throws IOException {
    Path out = folder.resolve("出 a,b+c");
    assertThat(Cli.ok("export", dataset, "--out", out).out()).startsWith("Wrote 2 files (");
    assertThat(names(out)).containsExactly(FIRST, SECOND);
    Decoded back = read(out.resolve(FIRST));
    assertSameAsTheScene(back);
    Part original =
        Decoded.describe(new AbiFormat(), scene, ReadOptions.DEFAULT).stream()
            .filter(part -> part.band().byDefault())
            .findFirst()
            .orElseThrow();
    assertThat(back.part().band()).isEqualTo(original.band());
    assertThat(back.part().scan())
        .usingRecursiveComparison()
        .ignoringFields("slot")
        .isEqualTo(original.scan());
    try (Source source = LocalFiles.open(out.resolve(FIRST))) {
      assertThat(NcFile.of(source).attributes().text("source"))
          .endsWith(scene.getFileName().toString());
    }
    assertSameAsTheScene(read(exportOf(out.resolve(FIRST), "--to", "goes")));
  }

  @Test
  void thePixelLayoutComesBackToo() throws IOException {
    assertSameAsTheScene(read(exportOf(scene, "--to", "goes", "--layout", "pixels")));
  }

  @Test
  void aCustomGridAndItsClassesSurvive() throws IOException {
    String grid = "fy4b-2km,lon=-80,definition=goes,tile=64";
    Decoded flags = read(exportOf(scene, "--to", grid, "--bands", "DQF_C14"));
    assertThat(flags.part().grid()).isEqualTo(FixedGrid.parse(grid));
    assertThat(Fixture.label(flags.part())).isEqualTo("DQF_C14:class");
    assertThat(flags.part().band().packing()).isEqualTo(Packing.WHOLE);
    assertThat(flags.rows()[20]).contains(0f, Float.NaN).containsOnly(0f, Float.NaN);
  }

  @Test
  void flagsAnswerToTheSameNameAsInHarmonise() throws IOException {
    Path tiles = folder.resolve("tiles");
    Cli.ok("harmonise", scene, "--to", "goes", "--bands", "C14,dqf", "--out", tiles);

    Cli.ok("export", tiles, "--bands", "dqf", "--out", folder.resolve("out"));

    assertThat(names(folder.resolve("out"))).singleElement().asString().contains("DQF");
    assertThat(Cli.ok("inspect", tiles, "--bands", "dqf").out())
        .contains("DQF_C14")
        .doesNotContain(" C14");
  }

  @Test
  void latLonValuesLieAtTheirCoordinates() throws IOException {
    try (Source source =
        LocalFiles.open(exportOf(scene, "--to", "latlon-0.1", "--resampling", "bilinear"))) {
      NcFile file = NcFile.of(source);
      double[] lons = file.variable("lon").numbers();
      double[] lats = file.variable("lat").numbers();
      double[] values = new ValueCoding(file.variable("C14")).values();
      assertThat(values.length).isEqualTo(lons.length * lats.length).isBetween(100, 250);
      int valid = 0;
      for (int i = 0; i < values.length; i++) {
        if (!Double.isNaN(values[i])) {
          valid++;
          // At the edge, half a source pixel: 0.1 K. A slip of one cell would make 0.3 K.
          assertThat(values[i])
              .isCloseTo(kelvin(lons[i % lons.length], lats[i / lons.length]), within(0.12));
        }
      }
      assertThat(valid).isGreaterThan(100);
    }
  }

  @Test
  void aMosaicKeepsItsLayers() throws IOException {
    Path merged = folder.resolve("merged");
    Path out = folder.resolve("out");
    Cli.ok("reconcile", dataset, "--out", merged);
    Cli.ok("export", merged.resolve("mosaic"), "--out", out);
    Path file = out.resolve("mosaic-temp_11_00um-20240201000000-20240201000000.nc");
    assertThat(
            Decoded.describe(new CfFormat(), file, ReadOptions.DEFAULT).stream()
                .map(Fixture::label))
        .containsExactly("temp_11_00um:temperature", "(platform_id)", "(view_zenith)");
    // WMO's number for GOES-16.
    assertThat(Fixture.decode(new CfFormat(), file, "platform_id", ReadOptions.DEFAULT).rows()[0])
        .containsOnly(270f);
  }

  @Test
  void onlyItsOwnFilesAreReplaced() throws IOException {
    Files.writeString(folder.resolve(SECOND), "my notes");
    Cli.ok("export", dataset, "--out", folder, "--until", "2024-02", "--bands", "TEMP_11_00um");
    byte[] first = Files.readAllBytes(folder.resolve(FIRST));

    Cli again = Cli.run("export", dataset, "--out", folder);

    assertThat(again.code()).isEqualTo(1);
    assertThat(again.err()).contains(SECOND, "choose another --out").doesNotContain("Exception");
    assertThat(folder.resolve(SECOND)).hasContent("my notes");
    assertThat(folder.resolve(FIRST)).hasBinaryContent(first);
    assertThat(names(folder)).containsExactly(FIRST, SECOND);
  }

  @Test
  void writesToAnyFileSystem() throws IOException {
    Cli.ok("export", dataset, "--out", FaultyFileSystem.uri(folder), "--from", "2024-02");
    assertThat(names(folder)).containsExactly(SECOND);
    assertThat(read(folder.resolve(SECOND)).at(1039, 2069)).isCloseTo(250, within(0.03f));
  }

  @Test
  void mistakesAreExplained() {
    Cli misspelt = Cli.run("export", dataset, "--out", folder, "--bands", "C41");
    assertThat(misspelt.code()).isEqualTo(2);
    assertThat(misspelt.err()).contains("C41", "C14");
    assertThat(Cli.run("export", dataset, "--out", folder, "--from", "2024-02-02").err())
        .contains("Nothing to export");
    assertThat(Cli.run("export", scene.getParent(), "--out", folder).err())
        .contains("is not a dataset");
    assertThat(Cli.run("export", dataset, "--out", scene).err()).contains("it is a file");
  }

  @Test
  void aNameFromAFileStaysInTheFolder() {
    ImageId id =
        new ImageId(
            new ImageSeries("../../etc", "a/b", "全", "fy4a-2km"), ".hidden:x", "1", Instant.EPOCH);
    assertThat(id.fileName(2, "")).isEqualTo("etc-a_b-x_hidden_x_2-19700101000000-19700101000000");
  }
}
