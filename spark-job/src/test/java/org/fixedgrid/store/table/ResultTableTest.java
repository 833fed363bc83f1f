package org.fixedgrid.store.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fixedgrid.testing.LocalFiles.STORAGE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.testing.Duck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultTableTest {
  private static final String PLACE = "table.parquet";

  @TempDir Path folder;

  @Test
  void onlyAnOptionalNumberBecomesNull() throws IOException, SQLException {
    write(
        new ResultTable<Double>().number("a", x -> x).requiredNumber("b", x -> x),
        Stream.of(1.5, Double.NaN));

    String file = "'" + folder.resolve(PLACE) + "'";
    assertThat(Duck.texts("SELECT concat(a, '/', b) FROM " + file))
        .containsExactly("1.5/1.5", "/nan");
    assertThat(
            Duck.texts(
                "SELECT repetition_type FROM parquet_schema(" + file + ") WHERE type = 'DOUBLE'"))
        .containsExactly("OPTIONAL", "REQUIRED");
  }

  @Test
  void aChangedBitIsNotReadAsAnotherNumber() throws IOException {
    // Random bits do not compress, so the page holds them as they are and still decodes.
    List<Long> numbers = new Random(1).longs(1000).boxed().toList();
    write(new ResultTable<Long>().count("n", n -> n), numbers.stream());
    assertThat(read()).isEqualTo(numbers);

    byte[] bytes = Files.readAllBytes(folder.resolve(PLACE));
    bytes[bytes.length / 2] ^= 1;
    Files.write(folder.resolve(PLACE), bytes);

    assertThatThrownBy(this::read).hasStackTraceContaining("CRC checksum verification failed");
  }

  private <T> void write(ResultTable<T> table, Stream<T> rows) throws IOException {
    try (OutputFolder output =
        OutputFolder.lock(STORAGE, new org.apache.hadoop.fs.Path(folder.toUri()))) {
      Transaction transaction = output.begin();
      table.stage(transaction, PLACE, rows);
      transaction.commit();
    }
  }

  private List<Long> read() throws IOException {
    try (Stream<Group> rows =
        TableRows.read(STORAGE, new org.apache.hadoop.fs.Path(folder.resolve(PLACE).toUri()))) {
      return rows.map(row -> row.getLong("n", 0)).toList();
    }
  }
}
