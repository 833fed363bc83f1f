package org.fixedgrid.jobs.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.reconcile.Made.EAST;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalsTest {
  @TempDir private static Path folder;
  private static Path dataset;
  private static Path out;
  private static Cli single;

  @BeforeAll
  static void reconcileOneSatellite() throws IOException {
    dataset = Made.write(folder.resolve("east"), new Made(EAST, "2024-03-01T12:00", 280));
    out = folder.resolve("out");
    single = Cli.ok("reconcile", dataset, "--out", out);
  }

  private static void assertRefused(int code, String cause, Object... args) {
    List<Object> all = new ArrayList<>(List.of("reconcile"));
    all.addAll(List.of(args));
    Cli run = Cli.run(all.toArray());
    assertThat(run.err()).contains(cause).doesNotContain("Exception");
    assertThat(run.code()).isEqualTo(code);
  }

  @Test
  void aSingleSatelliteGivesAMosaicAndNoPairs() throws Exception {
    assertThat(new Results(out).number("select sum(valid_count) from {mosaic}")).isEqualTo(144);
    assertThat(new Results(out).query("select * from {daily}")).isEmpty();
    assertThat(out.resolve("pairs")).doesNotExist();
    assertThat(single.out()).contains("only one satellite");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | --slot 7m                           | A day must hold a whole number of slots
          2 | --slot 0m                           | A day must hold a whole number of slots
          2 | --slot 30                           | write 90s, 30m, 3h or 1d
          2 | --max-view-zenith 91                | must be from 0 to 90
          2 | --max-stddev NaN                    | must be from 0 to
          2 | --no-screening --max-time-gap 1m    | has no effect with --no-screening
          2 | --min-collocations 5                | has no effect without --adjust-to
          2 | --adjust-to GOES-17                 | GOES-16
          2 | --channels nowhere.csv              | no such file
          2 | --limb nadir                        | table
          2 | --spectral                          | --spectral needs --adjust-to
          2 | --max-limb-zenith 70                | has no effect without --limb
          2 | --limb fit --max-limb-zenith 85     | must be from 0 to 80
          2 | --corrections nowhere               | nowhere has no _corrections.json
          1 | --limb fit                          | with no --limb, and this run has --limb fit
          1 | --slot 1h                           | with --slot 30m, and this run has --slot 1h
          1 | --blend                             | --blend
          1 | --adjust-to goes-16                 | this run has --adjust-to GOES-16
          1 | --max-stddev 2                      | with --max-stddev 1.0
          """)
  void wrongOrChangedOptions(int code, String options, String cause) {
    List<Object> args = new ArrayList<>(List.of(dataset, "--out", out));
    args.addAll(List.of(options.split(" ")));
    assertRefused(code, cause, args.toArray());
  }

  @Test
  void aSecondWriter() throws IOException {
    try (OutputFolder unused =
        OutputFolder.lock(LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(out.toString()))) {
      assertRefused(1, "Another run is writing", dataset, "--out", out);
    }
  }

  @Test
  void aNewerFormat() throws IOException {
    Path newer = Files.createDirectories(folder.resolve("newer/mosaic"));
    Files.writeString(newer.resolve("_dataset.json"), "{\"format_version\": 99}");
    assertRefused(1, "has format version 99", dataset, "--out", newer.getParent());
  }

  @Test
  void whatIsInTheWayIsLeftAlone() throws IOException {
    Path mine = Files.createDirectories(folder.resolve("mine"));
    Files.writeString(mine.resolve("report.html"), "my own");
    assertRefused(1, "report.html that reconcile did not write", dataset, "--out", mine);
    assertThat(mine.toFile().list()).containsExactly("report.html");
    assertThat(mine.resolve("report.html")).hasContent("my own");
    assertRefused(1, "is a dataset; choose another --out", dataset, "--out", dataset);
  }

  @Test
  void whatIsNotAHarmonisedDataset() throws IOException {
    Path other = folder.resolve("other");
    assertRefused(1, "is a mosaic", out.resolve("mosaic"), "--out", other);
    Path means = folder.resolve("means");
    FileUtils.copyDirectory(dataset.toFile(), means.toFile());
    Files.writeString(
        means.resolve("_dataset.json"),
        Files.readString(dataset.resolve("_dataset.json")).replace("harmonise", "aggregate"));
    assertRefused(1, "is an aggregate", means, "--out", other);
    assertRefused(1, "is not a dataset", folder, "--out", other);
    assertThat(other).doesNotExist();
  }

  @Test
  void differentGridsGetTheCommandThatMendsThem() throws IOException {
    Path scene =
        SyntheticAbi.write(
            Files.createDirectories(folder.resolve("scenes")),
            new SyntheticScene(
                FixedGrid.parse("goes-west-10km"),
                new Window(480, 840, 60, 60),
                Instant.parse("2024-03-01T12:00:00Z"),
                (lon, lat) -> 279));
    Path own = folder.resolve("own");
    Path both = folder.resolve("both");
    Cli.ok("harmonise", scene, "--to", "goes", "--out", own);

    Cli refused = Cli.run("reconcile", dataset, own, "--out", both);

    assertThat(refused.code()).isEqualTo(1);
    assertThat(refused.err()).contains("east is on latlon-0.5", "own is on goes-west-10km");
    String command = refused.err().substring(refused.err().indexOf("fixedgrid harmonise")).strip();
    Cli.ok((Object[]) command.substring("fixedgrid ".length()).split(" "));
    assertThat(Cli.ok("reconcile", dataset, own + "-latlon-0.5", "--out", both).out())
        .containsPattern("GOES-16 minus GOES-18.* bias \\+(1\\.0|0\\.9)");
    assertRefused(1, "is on latlon-0.5, and these datasets on goes-west-10km", own, "--out", both);
  }
}
