package org.fixedgrid.jobs.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.jobs.aggregate.MadeRecord.every;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.MadeDataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AggregateRerunTest {
  @TempDir Path folder;

  @Test
  void onlyPeriodsWhoseInputChangedAreMadeAgain() throws IOException {
    Path scans = folder.resolve("scans");
    Path out = folder.resolve("out");
    MadeRecord record = new MadeRecord();
    record.add(every(180, "2024-02-28", "2024-03-02"), (t, lon, lat) -> 280);
    record.write(scans);
    assertThat(Means.of(scans, "daily", out).firsts()).containsExactly(280f, 280f, 280f);
    Path march = MadeDataset.files(out).get(1);

    record.add(every(60, "2024-02-29T01:00", "2024-02-29T02:00"), (time, lon, lat) -> 296);
    Means more = Means.of(record.write(scans), "daily", out);
    assertThat(more.out()).contains("Wrote 1 day", "Skipped 2 days");
    assertThat(more.firsts()).containsExactly(280f, 281f, 280f);
    assertThat(MadeDataset.files(out)).hasSize(2).contains(march);

    List<Path> before = MadeDataset.files(out);
    assertThat(Cli.ok("compact", scans).out()).contains("Merged 2 files");
    Path moved = Files.move(scans, folder.resolve("moved"));
    assertThat(Cli.ok(Means.words(moved, "daily", out)).out()).startsWith("Skipped 3 days");
    assertThat(MadeDataset.files(out)).isEqualTo(before);

    Files.delete(march);
    FileUtils.deleteDirectory(moved.resolve("month=2024-02").toFile());
    Means mended = Means.of(moved, "daily", out, "--from", "2024-02-29");
    assertThat(mended.out()).contains("Wrote 1 day", "Left the results of 2024-02 as they are");
    assertThat(mended.rows())
        .extracting(row -> row.label().time().toString())
        .containsExactly("2024-02-28T00:00:00Z", "2024-02-29T00:00:00Z", "2024-03-01T00:00:00Z");
  }

  @Test
  void whatWouldMixOrLoseResultsIsRefused() throws IOException {
    Path out = folder.resolve("out");
    MadeRecord record = new MadeRecord();
    Path scans =
        record
            .add(every(60, "2024-01", "2024-01-02"), (t, lon, lat) -> 280)
            .write(folder.resolve("a"));
    Path other =
        record
            .add(every(60, "2024-02", "2024-02-02"), (t, lon, lat) -> 290)
            .write(folder.resolve("b"));
    assertThat(Means.of(scans, "monthly", out).out()).contains("0 tiles", "on 3 days (--min-days)");
    Means.of(scans, "monthly", out, "--min-days", 1);
    Path fresh = folder.resolve("fresh");

    refused(1, "and this run has --product diurnal", scans, "diurnal", out, "--min-days", 1);
    refused(1, "--mean cycle", scans, "monthly", out, "--mean", "plain");
    refused(1, "holds the means of", other, "monthly", out, "--min-days", 1);
    refused(1, "holds means already", out, "climatology", fresh);
    refused(1, "was written by harmonise", scans, "monthly", other);
    refused(2, "lies in the dataset itself", scans, "monthly", scans.resolve("means"));
    refused(2, "C13", scans, "monthly", fresh, "--bands", "C31");
    refused(2, "can only coarsen", scans, "monthly", fresh, "--to", "latlon-1");
    refused(2, "must be a lat/lon grid", scans, "monthly", fresh, "--to", "fy4a-4km");
    refused(2, "no effect", scans, "monthly", fresh, "--base", "2020-2021");
    refused(2, "run backwards", scans, "anomaly", fresh, "--base", "2021-2020");
    refused(2, "divide a day", scans, "diurnal", fresh, "--step", "7h");
    refused(1, "no scans in the time", scans, "monthly", fresh, "--from", "2025-01");
    assertThat(Cli.run("compact", out).err()).contains("needs no compacting");
    assertThat(Cli.run("reconcile", out, "--out", fresh).err()).contains("is an aggregate");

    Path file = MadeDataset.files(other).get(0);
    byte[] bytes = Files.readAllBytes(file);
    bytes[30] ^= 1;
    Files.write(file, bytes);
    refused(1, "Cannot read file:" + file, other, "monthly", fresh);
  }

  private static void refused(
      int code, String words, Path dataset, String product, Path out, Object... options) {
    Cli run = Cli.run(Means.words(dataset, product, out, options));
    assertThat(run.err()).contains(words);
    assertThat(run.code()).isEqualTo(code);
  }
}
