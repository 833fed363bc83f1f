package org.fixedgrid.store.dataset;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonthRecordTest {
  @Test
  void aRecountKeepsThePeriodsAndMakesNoNewRecord(@TempDir Path temp) throws IOException {
    SortedMap<String, MonthRecord.Period> periods =
        new TreeMap<>(Map.of("2024-01-01", new MonthRecord.Period("digest", List.of("C13"))));
    Path january =
        Files.createDirectories(temp.resolve(MonthRecord.FOLDER)).resolve("2024-01.json");
    Files.write(january, Json.bytes(new MonthRecord(periods, 5)));

    try (OutputFolder output =
        OutputFolder.lock(LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(temp.toString()))) {
      Transaction transaction = output.begin();
      for (int month = 1; month <= 2; month++) {
        MonthRecord.recount(
            output.storage(), output.root(), YearMonth.of(2024, month), -2, transaction);
      }
      transaction.commit();
    }

    assertThat(Json.read(Files.readString(january), MonthRecord.class))
        .isEqualTo(new MonthRecord(periods, 3));
    assertThat(january.resolveSibling("2024-02.json")).doesNotExist();
  }
}
