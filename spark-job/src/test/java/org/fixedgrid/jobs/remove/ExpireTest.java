package org.fixedgrid.jobs.remove;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.SmallRecord;
import org.fixedgrid.testing.SmallRecord.Scan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExpireTest {
  private static final Scan JANUARY = Scan.east("2024-01-10T12:00:00Z");
  private static final Scan BESIDE = Scan.west("2024-01-10T12:00:00Z");
  private static final Scan FEBRUARY = Scan.east("2024-02-10T12:00:00Z");
  private static final Scan NEXT = Scan.east("2024-02-11T12:00:00Z");

  @TempDir Path folder;

  @Test
  void scansGoForGoodAndTheirResultsStay() throws Exception {
    SmallRecord record = SmallRecord.of(folder, JANUARY, BESIDE, FEBRUARY, NEXT);
    record.derive();
    List<String> results = record.results();
    assertThat(Cli.ok("expire", record.scans(), "--until=2024-02", "--dry-run").out())
        .startsWith("Would expire 2024-01");
    assertThat(record.rows()).hasSize(8);

    assertThat(Cli.ok("expire", record.scans(), "--until=2024-02").out())
        .startsWith("Expired 2024-01");

    assertThat(record.scans().resolve("month=2024-01")).doesNotExist();
    JANUARY.reprocessed().write(record.in());
    Scan.east("2024-01-20T12:00:00Z").write(record.in());
    assertThat(record.harmonise("--replace")).contains("Wrote 0 scenes", "expired: 2");
    assertThat(record.derive())
        .allSatisfy(out -> assertThat(out).contains("their scans have expired"));
    assertThat(record.results()).isEqualTo(results);
    assertThat(Cli.ok("check", record.scans(), "--repair").out()).contains("nothing is lost");
    assertThat(Cli.ok("expire", record.scans(), "--until=2024-02").out())
        .startsWith("Nothing to expire");

    // The month after an expired one still follows its scans.
    Cli.ok("remove", record.scans(), "--from=2024-02-11");
    record.derive();
    SmallRecord fresh = SmallRecord.of(folder.resolve("fresh"), JANUARY, BESIDE, FEBRUARY);
    fresh.derive();
    assertThat(record.results()).isEqualTo(fresh.results());
  }

  @Test
  void aSlotThatAnExpiredScanFilledIsNotLostFromTheNextMonth() throws Exception {
    SmallRecord record = SmallRecord.of(folder, Scan.east("2024-01-31T23:50:00Z"), FEBRUARY);
    record.reconcile();
    List<String> mosaic = Duck.fingerprint(record.merged().resolve("mosaic"));
    Cli.ok("expire", record.scans(), "--until=2024-02");
    NEXT.write(record.in());
    record.harmonise();

    assertThat(record.reconcile())
        .contains("Left the results of 2024-02", "2024-01-31 has fallen from 1 to 0");
    assertThat(Duck.fingerprint(record.merged().resolve("mosaic"))).isEqualTo(mosaic);
  }

  @Test
  void onlyWholePastMonthsExpireAndLaterOnesCanStillBeAdded() throws Exception {
    SmallRecord record = SmallRecord.of(folder, JANUARY);
    for (String until : List.of("2024-01-15", "2204-01")) {
      assertThat(Cli.run("expire", record.scans(), "--until", until).code()).isEqualTo(2);
    }
    assertThat(record.rows()).hasSize(2);

    Cli.ok("expire", record.scans(), "--until=2024-06");
    FEBRUARY.write(record.in());
    record.harmonise();
    record.assertIsFreshBuildOf(FEBRUARY);
  }
}
