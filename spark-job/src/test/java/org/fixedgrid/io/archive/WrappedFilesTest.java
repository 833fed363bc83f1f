package org.fixedgrid.io.archive;

import static java.util.zip.ZipEntry.DEFLATED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.io.archive.Wrappings.compress;
import static org.fixedgrid.io.archive.Wrappings.tar;
import static org.fixedgrid.io.archive.Wrappings.zip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.fixedgrid.io.archive.Wrappings.Entry;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Shared;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wrapped deliveries through the commands and the data source. */
class WrappedFilesTest {
  @TempDir Path temp;

  @Test
  void aDeliveryGivesTheRowsOfItsPlainFilesAndResumesByMember() throws IOException {
    Path plain = temp.resolve("plain");
    Path in = Files.createDirectory(temp.resolve("in"));
    List<Entry> abi = new ArrayList<>();
    for (int hour = 0; hour < 4; hour++) {
      abi.add(entry("2024/", Archives.abi(plain, "2024-01-15T0" + hour + ":00:00Z")));
    }
    List<Entry> segments = new ArrayList<>();
    for (Path segment : Archives.himawari(plain, "2024-01-15T00:00:00Z")) {
      segments.add(
          new Entry(
              segment.getFileName() + ".bz2", compress("bzip2", Files.readAllBytes(segment))));
    }
    String gzipped = abi.get(0).name().substring("2024/".length()) + ".gz";
    Files.write(in.resolve(gzipped), compress("gz", abi.get(0).bytes()));
    Files.write(in.resolve("download"), zip(DEFLATED, List.of(abi.get(1))));
    Files.write(in.resolve("ahi.tgz"), compress("gz", tar(segments)));
    byte[] order = tar(abi.subList(2, 4));
    Files.write(in.resolve("order.tar"), Arrays.copyOf(order, order.length * 3 / 4));
    Path out = temp.resolve("out");

    assertThat(harmonise(in, out)).contains("Wrote 4 scenes");
    assertThat(rejected(out))
        .containsExactlyInAnyOrder(
            "file:" + in + "/order.tar", "file:" + in + "/order.tar!/" + abi.get(3).name());

    Files.write(in.resolve("order.tar"), order);
    assertThat(harmonise(in, out)).contains("Wrote 1 scene");
    assertThat(rejected(out)).isEmpty();

    Dataset<Row> written = TestSpark.sql().read().parquet(out.toString());
    assertThat(written.select("source").as(Encoders.STRING()).collectAsList())
        .contains(gzipped, "download!/" + abi.get(1).name(), "order.tar!/" + abi.get(3).name());
    assertThat(rows(written)).isEqualTo(rows(read(plain))).isEqualTo(rows(read(in)));
  }

  @Test
  void realSegmentsFindTheirPrologueInAnArchive() throws IOException {
    Path plain = Shared.file("real/hrit/msg");
    List<Entry> entries = new ArrayList<>();
    try (var files = Files.list(plain)) {
      for (Path file : files.filter(each -> each.toString().contains("-MSG2_")).toList()) {
        entries.add(
            new Entry(
                "day/" + file.getFileName() + ".gz", compress("gz", Files.readAllBytes(file))));
      }
    }
    Path order = Files.write(temp.resolve("order.tar"), tar(entries));

    assertThat(rows(read(order))).isEqualTo(rows(read(plain.resolve("*-MSG2_*"))));
  }

  private static Entry entry(String folder, Path file) throws IOException {
    return new Entry(folder + file.getFileName(), Files.readAllBytes(file));
  }

  private static String harmonise(Path in, Path out) {
    return Cli.ok("harmonise", in, "--to", "latlon-1", "--out", out).out();
  }

  private static List<String> rejected(Path out) {
    return TestSpark.sql()
        .read()
        .parquet(out + "/_rejected/*.parquet")
        .select("path")
        .as(Encoders.STRING())
        .collectAsList();
  }

  private static Dataset<Row> read(Path in) {
    return TestSpark.sql()
        .read()
        .format("fixedgrid")
        .option("to", "latlon-1")
        .option("allow-incomplete", true)
        .load(in.toString());
  }

  private static List<String> rows(Dataset<Row> rows) {
    List<String> texts =
        rows.select("platform", "band", "time", "tile_y", "tile_x", "raster")
            .toJSON()
            .collectAsList();
    assertThat(texts).isNotEmpty();
    return texts.stream().sorted().toList();
  }
}
