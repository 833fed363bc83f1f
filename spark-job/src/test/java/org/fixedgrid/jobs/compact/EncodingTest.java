package org.fixedgrid.jobs.compact;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.parquet.PagedFile;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each command gives from a compact dataset what it gives from the plain one. */
class EncodingTest {
  private static final String JANUARY = "2024-01-15T00:00:20Z";
  private static final String FEBRUARY = "2024-02-15T00:00:20Z";
  private static final String GRID = "latlon-0.05";

  @TempDir static Path common;
  private static Path in;
  private static Path plain;
  private static Path compact;

  @TempDir Path temp;

  @BeforeAll
  static void harmoniseBothWays() throws IOException {
    in = common.resolve("in");
    plain = common.resolve("plain");
    compact = common.resolve("compact");
    Archives.abi(in, JANUARY);
    Archives.abi(in, FEBRUARY, (lon, lat) -> Archives.kelvin(lon, lat) - 3);
    Cli.ok("harmonise", in, "--to", GRID, "--out", plain);
    Cli.ok("harmonise", in, "--to", GRID, "--encoding=compact", "--out", compact);
  }

  @Test
  void onlyTheBytesAndTheSettingDiffer() throws Exception {
    assertThat(rows(compact)).isEqualTo(rows(plain));
    assertThat(compactTiles(compact, "raster")).isPositive();
    assertThat(compactTiles(plain, "raster")).isZero();
    assertThat(description(compact))
        .contains("\"format_version\" : 4", "\"encoding\" : \"compact\"");
    assertThat(description(plain)).contains("\"format_version\" : 4").doesNotContain("encoding");
  }

  @Test
  void theDataSourceGivesTheSameBytesAsHarmonise() throws Exception {
    List<String> digests =
        TestSpark.sql()
            .read()
            .format("fixedgrid")
            .option("to", GRID)
            .option("encoding", "compact")
            .load(in.toString())
            .selectExpr("md5(raster.data)")
            .collectAsList()
            .stream()
            .map(row -> row.getString(0))
            .toList();

    assertThat(digests)
        .containsExactlyInAnyOrderElementsOf(
            Duck.texts("SELECT md5(raster.data) FROM " + Duck.table(compact)));
  }

  @Test
  void runsCannotMixEncodingsAndPixelsHaveNone() {
    Cli mixed = Cli.run("harmonise", in, "--to", GRID, "--out", compact);
    Cli pixels =
        Cli.run(
            "harmonise", in, "--to", GRID, "--layout=pixels", "--encoding=compact", "--out", temp);

    assertThat(mixed.code()).isEqualTo(1);
    assertThat(mixed.err()).contains("has --encoding compact, and this run has --encoding plain");
    assertThat(pixels.code()).isEqualTo(2);
    assertThat(pixels.err()).contains("--layout pixels has none");
    assertThat(temp).isEmptyDirectory();
  }

  @Test
  void aSceneGainsAWindowInEitherEncoding() throws Exception {
    Path more =
        SyntheticAbi.write(
            Files.createDirectory(temp.resolve("more")),
            new SyntheticScene(
                Archives.GOES_EAST,
                new Window(1040, 3540, 80, 100),
                Instant.parse(JANUARY),
                Archives::kelvin));
    Path one = copy(plain);
    Path other = copy(compact);

    Cli.ok("harmonise", more, "--to", GRID, "--out", one);
    Cli.ok("harmonise", more, "--to", GRID, "--encoding=compact", "--out", other);

    assertThat(rows(other)).isEqualTo(rows(one)).isNotEqualTo(rows(plain));
  }

  @Test
  @Tag("long")
  void aConversionThatDiesStaysUnreadableToOlderReleasesAndResumes() throws Exception {
    Path dataset = copy(plain);
    for (String encoding : List.of("compact", "plain")) {
      try (AutoCloseable unused =
          FaultyFileSystem.with(
              (operation, path) -> {
                if (operation.equals("rename") && path.contains("month=2024-02/")) {
                  throw new IOException("Killed");
                }
              })) {
        assertThat(Cli.run("compact", FaultyFileSystem.uri(dataset), "--encoding", encoding).code())
            .isEqualTo(1);
      }
      assertThat(compactTiles(dataset, "raster")).isEqualTo(compactTiles(compact, "raster") / 2);
      assertThat(description(dataset)).isEqualTo(description(compact));

      // All that is left is to finish February's commit.
      assertThat(Cli.ok("compact", dataset, "--encoding", encoding).out())
          .startsWith("Nothing to merge or convert");

      Path direct = encoding.equals("plain") ? plain : compact;
      assertThat(Duck.fingerprint(dataset)).isEqualTo(Duck.fingerprint(direct));
      assertThat(description(dataset)).isEqualTo(description(direct));
    }
  }

  @Test
  @Tag("long")
  void meansAreTheSameAndStayCompactOnceConverted() throws Exception {
    Path expected = temp.resolve("expected");
    Path means = temp.resolve("means");
    aggregate(plain, expected);
    aggregate(compact, means, "--until=2024-02-01");
    assertThat(description(means)).isEqualTo(description(expected));

    Cli.ok("compact", means, "--encoding=compact");

    assertThat(aggregate(compact, means).out()).contains("Wrote 1 month");
    assertThat(description(means)).contains("\"format_version\" : 4");
    assertThat(compactTiles(means, "minimum")).isEqualTo(compactTiles(compact, "raster"));
    assertThat(rows(means)).isEqualTo(rows(expected));
    assertThat(means.resolve("_series/series.parquet"))
        .hasSameBinaryContentAs(expected.resolve("_series/series.parquet"));
    assertThat(exported(means)).isEqualTo(exported(expected));
  }

  @Test
  @Tag("long")
  void aMosaicIsTheSameAndIsConvertedUnderItsFoldersLock() throws Exception {
    Path expected = temp.resolve("expected");
    Path out = temp.resolve("out");
    Cli.ok("reconcile", plain, "--out", expected);
    Cli.ok("reconcile", compact, "--encoding=compact", "--out", out);
    assertThat(compactTiles(out.resolve("mosaic"), "view_zenith")).isPositive();
    assertThat(rows(out.resolve("mosaic"))).isEqualTo(rows(expected.resolve("mosaic")));

    Cli.ok("compact", out.resolve("mosaic"), "--encoding=plain");

    assertThat(out.resolve("mosaic/_commits")).doesNotExist();
    assertThat(compactTiles(out.resolve("mosaic"), "view_zenith")).isZero();
    assertThat(rows(out.resolve("mosaic"))).isEqualTo(rows(expected.resolve("mosaic")));
    assertThat(Cli.ok("compact", out, "--encoding=plain").out()).startsWith("Nothing");
    assertThat(Cli.ok("reconcile", compact, "--out", out).out()).contains("Skipped 2 months");
  }

  @Test
  void aQuicklookIsTheSame() {
    Cli.ok("quicklook", plain, "--out", temp.resolve("plain.png"));
    Cli.ok("quicklook", compact, "--out", temp.resolve("compact.png"));

    assertThat(temp.resolve("compact.png")).hasSameBinaryContentAs(temp.resolve("plain.png"));
  }

  @Test
  void aDamagedFileIsNamedAndNeverConverted() throws Exception {
    Path dataset = copy(compact);
    DatasetFolder folder = DatasetFolder.open(LocalFiles.STORAGE, dataset.toString());
    Path file = dataset.resolve(folder.files().get(0).place());
    byte[] bytes = Files.readAllBytes(file);
    try (PageReader pages = new PageReader(LocalFiles.STORAGE)) {
      PagedFile.Group group =
          pages.footer(new org.apache.hadoop.fs.Path(file.toUri()), bytes.length).groups().get(0);
      bytes[(int) (group.start("raster.data") + group.bytes("raster.data") - 8)] ^= 1;
    }
    Files.write(file, bytes);

    for (Cli run :
        List.of(
            Cli.run("compact", dataset, "--encoding=plain"),
            Cli.run(
                "aggregate",
                dataset,
                "--product=monthly",
                "--mean=plain",
                "--out",
                temp.resolve("means")))) {
      assertThat(run.code()).isEqualTo(1);
      assertThat(run.err()).contains(file.getFileName().toString());
    }
    assertThat(description(dataset)).isEqualTo(description(compact));
    assertThat(file).hasBinaryContent(bytes);
  }

  private static Cli aggregate(Path dataset, Path out, String... more) {
    return Cli.ok(
        Stream.concat(
                Stream.of("aggregate", dataset, "--product=monthly", "--mean=plain", "--out", out),
                Stream.of(more))
            .toArray());
  }

  private List<Integer> exported(Path dataset) throws IOException {
    Path out = temp.resolve(dataset.getFileName() + "-netcdf");
    Cli.ok("export", dataset, "--out", out);
    List<Integer> hashes = new ArrayList<>();
    try (Stream<Path> files = Files.walk(out)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".nc")).sorted().toList()) {
        hashes.add(Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    assertThat(hashes).hasSize(2);
    return hashes;
  }

  private Path copy(Path dataset) throws IOException {
    Path copy = temp.resolve(dataset.getFileName());
    FileUtils.copyDirectory(dataset.toFile(), copy.toFile());
    return copy;
  }

  private static String description(Path dataset) throws IOException {
    return Files.readString(dataset.resolve("_dataset.json"));
  }

  private static long compactTiles(Path dataset, String column) throws SQLException {
    return Duck.number(
        "SELECT count(*) FROM "
            + Duck.table(dataset)
            + " WHERE "
            + column
            + ".dtype = 'compact16'");
  }

  /** Every label, statistic and pixel, of the further rasters too. */
  private static List<String> rows(Path path) throws IOException {
    DatasetFolder dataset = DatasetFolder.open(LocalFiles.STORAGE, path.toString());
    return dataset.tiles(dataset.read(TestSpark.sql())).collect().stream()
        .map(
            row ->
                row.label()
                    + " "
                    + row.stats()
                    + Stream.concat(Stream.of(row.raster()), row.layers().stream())
                        .map(raster -> Arrays.hashCode(raster.values()))
                        .toList())
        .sorted()
        .toList();
  }
}
