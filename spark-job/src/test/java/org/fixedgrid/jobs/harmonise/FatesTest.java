package org.fixedgrid.jobs.harmonise;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.StringUtils;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.Wrappings;
import org.fixedgrid.jobs.harmonise.ReaderSamples.Sample;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.formats.seviri.MadeNative;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each listed file has exactly one fate. */
class FatesTest {
  private static final String NOON = "2024-01-31T12:00:00Z";

  @TempDir Path temp;
  private Path in;
  private Path out;

  @BeforeEach
  void folders() throws IOException {
    in = Files.createDirectory(temp.resolve("in"));
    out = temp.resolve("out");
  }

  private Cli harmonise(Object... more) {
    return Cli.ok(
        Stream.concat(Stream.of("harmonise", in, "--to", "latlon-1", "--out", out), Stream.of(more))
            .toArray());
  }

  private String table() {
    return "'" + out + "/_fates/*.parquet'";
  }

  private List<String> fates(String where) throws SQLException {
    return Duck.texts("SELECT fate FROM " + table() + " WHERE " + where);
  }

  private static List<Path> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /** The table has each file once, and the last run's summary has the table's counts. */
  private void assertAccountedFor(long listed) throws SQLException {
    assertThat(Duck.query("SELECT count(*), count(DISTINCT path) FROM " + table()))
        .containsExactly(List.of(listed, listed));
    String run = "(FROM '" + out + "/_runs/*.json' ORDER BY started DESC LIMIT 1)";
    assertThat(Duck.number("SELECT files_listed FROM " + run)).isEqualTo(listed);
    assertThat(
            Duck.texts(
                "SELECT replace(name, '_', ' ') || value FROM (UNPIVOT (SELECT unnest(fates) FROM "
                    + run
                    + ") ON *) WHERE value > 0"))
        .containsExactlyInAnyOrderElementsOf(
            Duck.texts("SELECT fate || count(*) FROM " + table() + " GROUP BY fate"));
  }

  @Test
  void theFilesOfEveryReaderAreAccountedFor() throws Exception {
    Set<String> readers = new TreeSet<>();
    for (int i = 0; i < ReaderSamples.ALL.size(); i++) {
      Path folder = Files.createDirectories(in.resolve("sample-" + i + "/first"));
      ReaderSamples.ALL.get(i).maker().write(folder);
      for (Path file : files(folder)) {
        try (Source source = LocalFiles.open(file)) {
          Formats.describe(source, ReadOptions.DEFAULT).forEach(part -> readers.add(part.format()));
        }
      }
      FileUtils.copyDirectory(folder.toFile(), folder.resolveSibling("second").toFile());
      Files.write(
          folder.resolveSibling("cut"), Arrays.copyOf(Files.readAllBytes(files(folder).get(0)), 9));
    }
    Files.writeString(in.resolve("notes.txt"), "Not a scene");

    harmonise("--allow-incomplete", "--batch-files", 20, in.resolve("sample-0"));

    assertAccountedFor(files(in).size());
    String foreign =
        Duck.texts("SELECT reason FROM " + table() + " WHERE path LIKE '%.txt'").get(0);
    assertThat(readers)
        .as("the readers that have a sample")
        .containsExactlyInAnyOrder(StringUtils.substringBetween(foreign, "(", ")").split(", "));
    for (int i = 0; i < ReaderSamples.ALL.size(); i++) {
      Sample sample = ReaderSamples.ALL.get(i);
      List<String> expected = new ArrayList<>(List.of("rejected"));
      expected.addAll(Collections.nCopies(sample.images(), "written"));
      expected.addAll(Collections.nCopies(sample.images(), "copy"));
      expected.addAll(Collections.nCopies(2 * sample.companions(), "companion"));
      assertThat(fates("path LIKE '%/sample-" + i + "/%'"))
          .as("sample %d", i)
          .containsExactlyInAnyOrderElementsOf(expected);
    }
    assertThat(fates("fate = 'copy' AND copy_of != replace(path, '/first/', '/second/')"))
        .isEmpty();

    assertThat(harmonise().out()).contains("Wrote 0 scenes");
    assertAccountedFor(files(in).size());
    assertThat(fates("true")).contains("done before").doesNotContain("written");
    assertThat(Duck.rejections(out)).hasSize(ReaderSamples.ALL.size() + 1);
  }

  @Test
  void whatIsNotWrittenSaysWhy() throws Exception {
    Path blank = Archives.abi(in, NOON, (lon, lat) -> Double.NaN);
    Path late = Archives.abi(in, "2024-03-01T00:00:00Z");
    Files.write(
        in.resolve("order.tar"),
        Wrappings.tar(List.of(new Wrappings.Entry("scan.nc", Files.readAllBytes(late)))));
    Files.delete(Archives.himawari(in, NOON).get(3));
    ReaderSamples.stack(in.resolve("rain.nc"), 0, 10, 0);

    Cli run = harmonise("--until", "2024-02", "--bands", "C14,B14");

    assertAccountedFor(13);
    assertThat(
            Duck.texts(
                "SELECT DISTINCT fate || ': ' || regexp_replace(reason, '.*Z ', '') FROM "
                    + table()))
        .containsExactlyInAnyOrder(
            "written: has no valid pixel",
            "waiting for segments: lacks segments [4]",
            "not selected: Its name gives another band or time",
            "not selected: Its time was not asked for",
            "not selected: It has no band asked for");
    assertThat(fates("path = 'file:" + blank + "'")).containsExactly("written");
    assertThat(run.out())
        .contains(
            "No valid pixel in 1 scene:\n  GOES-16 ABI CONUS C14 " + NOON,
            "Of 13 files, waiting for segments: 9; written: 1; not selected: 3.");
  }

  @Test
  void aScanInNativeAndHritCountsOnce() throws Exception {
    ReaderSamples.hrit(in);
    Path whole =
        new MadeNative(4, 1393, 1856, 1, 3712).bands("--------X---").write(in.resolve("a"));

    assertThat(harmonise("--strict").out()).contains("Wrote 1 scene");

    assertThat(fates("true"))
        .containsExactlyInAnyOrder("written", "copy", "companion", "companion");
    assertThat(fates("copy_of = 'file:" + whole + "'")).hasSize(1);
  }
}
