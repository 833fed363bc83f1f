package org.fixedgrid.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.io.storage.RemoteFileSystem;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.FaultyFileSystem;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FixedGridSourceTest {
  @TempDir static Path temp;
  private static Path in;
  private static Dataset<Row> written;

  @BeforeAll
  static void archive() throws IOException {
    in = temp.resolve("in");
    Archives.abi(in, "2024-01-15T00:00:00Z");
    Archives.abi(in, "2024-02-15T00:00:00Z");
    Archives.himawari(in, "2024-01-15T00:00:00Z");
    Cli.ok(
        "harmonise",
        in,
        "--to",
        "latlon-1",
        "--resampling",
        "average",
        "--out",
        temp.resolve("out"));
    written = TestSpark.sql().read().parquet(temp.resolve("out").toString());
  }

  private static DataFrameReader reader() {
    return TestSpark.sql()
        .read()
        .format("fixedgrid")
        .option("to", "latlon-1")
        .option("resampling", "average");
  }

  private static List<String> rows(Dataset<Row> rows) {
    return rows.selectExpr(written.columns()).toJSON().collectAsList().stream().sorted().toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "true|12",
        "platform = 'GOES-16'|2",
        "band IN ('B14', 'B13')|10",
        "time >= TIMESTAMP '2024-02-01'|1",
        "month = '2024-02' OR platform = 'Himawari-8'|11",
        "platform = 'Himawari-8' AND tile_y = 14 AND tile_x > 50|1",
        "NOT (channel = 'other') AND raster.data IS NOT NULL|12"
      })
  void givesTheRowsOfHarmoniseAndDecodesOnlyWhatTheFilterNeeds(String filter, int files)
      throws Exception {
    List<String> opened = new CopyOnWriteArrayList<>();
    List<String> direct;
    try (AutoCloseable unused = FaultyFileSystem.with((operation, path) -> opened.add(path))) {
      direct = rows(reader().load(FaultyFileSystem.uri(in)).where(filter));
    }

    assertThat(direct).isEqualTo(rows(written.where(filter))).isNotEmpty();
    // A file is opened once for its header, and again if it is decoded.
    assertThat(
            opened.stream()
                .distinct()
                .filter(path -> opened.indexOf(path) != opened.lastIndexOf(path)))
        .hasSize(files);
  }

  @Test
  void aBadSceneIsSkippedWholeOrFailsAStrictQuery(@TempDir Path bad) throws IOException {
    Path last =
        SyntheticHsd.writeBzip2(bad, Archives.disk("2024-03-01T00:00:00Z", Archives::kelvin))
            .get(9);
    byte[] bytes = Files.readAllBytes(last);
    bytes[bytes.length - 2] ^= 0x10;
    Files.write(last, bytes);

    assertThat(reader().load(in.toString(), bad.toString()).count()).isEqualTo(written.count());
    assertThatThrownBy(() -> reader().option("strict", true).load(bad.toString()).count())
        .hasMessageContaining(last.getFileName().toString());
  }

  @Test
  void eachReadHasItsOwnHadoopSettings(@TempDir Path store) throws IOException {
    Path file = Archives.abi(store.resolve("private"), "2024-01-15T00:00:00Z");
    String path = "remote:" + file;
    RemoteFileSystem.register(TestSpark.context().hadoopConfiguration());
    // This leaves a file system without the key in Hadoop's cache.
    assertThatThrownBy(() -> reader().load(path).count()).hasMessageContaining("Access is denied");

    Dataset<Row> byOption = reader().option("fs.remote.key", RemoteFileSystem.KEY).load(path);
    assertThat(byOption.count()).isPositive();
    assertThat(byOption.queryExecution().toString()).doesNotContain(RemoteFileSystem.KEY);

    SparkSession session = TestSpark.sql().newSession();
    session.conf().set("fs.remote.key", RemoteFileSystem.KEY);
    DataFrameReader bySession = session.read().format("fixedgrid").option("to", "latlon-1");
    assertThat(bySession.load(path).count()).isPositive();
    assertThatThrownBy(() -> bySession.option("fs.remote.key", "stale").load(path).count())
        .hasMessageContaining("Access is denied");
    assertThatThrownBy(() -> reader().load(path).count()).hasMessageContaining("Access is denied");
  }

  @Test
  void aWrongOptionIsNamed() {
    assertThatThrownBy(() -> reader().option("bnads", "C14").load(in.toString()))
        .hasMessage("Unknown option 'bnads'. Did you mean 'bands'?");
    assertThatThrownBy(() -> TestSpark.sql().read().format("fixedgrid").load(in.toString()))
        .hasMessageContaining("needs the option 'to'");
  }
}
