package org.fixedgrid.jobs.remove;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.jobs.export.zarr.ReadCube;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Kills;
import org.fixedgrid.testing.MadeDataset;
import org.fixedgrid.testing.SmallRecord;
import org.fixedgrid.testing.SmallRecord.Scan;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random histories of an archive, in which commands are killed and run again. After each, the
 * dataset and all its results must be those of a fresh build of what should remain.
 */
@Tag("long")
class HistoriesTest {
  private static final int HISTORIES_PER_RECORD = 10;
  private static final List<String> DAYS =
      List.of("2024-01-10", "2024-01-31", "2024-02-01", "2024-02-20", "2024-03-05");

  /** Never taken out, so that each satellite keeps its group in the cube. */
  private static final List<Scan> LAST =
      List.of(Scan.east("2024-03-20T12:00:00Z"), Scan.west("2024-03-20T12:00:00Z"));

  @TempDir Path folder;
  private Random random;
  private SmallRecord record;
  private final List<String> story = new ArrayList<>();

  /** The newest file of each scan, by its platform and time. */
  private final Map<String, Scan> offered = new TreeMap<>();

  /** What the results should be made from. */
  private final Map<String, Scan> counted = new TreeMap<>();

  private final Set<String> removed = new TreeSet<>();
  private Instant keptFrom = Instant.MIN;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void everyHistoryEndsAsAFreshBuildWould(int seed) throws Exception {
    random = new Random(seed * 7919L);
    record = new SmallRecord(folder);
    for (Scan scan : LAST) {
      offer(scan);
    }
    add();
    add();
    for (int history = 0; history < HISTORIES_PER_RECORD; history++) {
      // Results are brought up to date before their scans expire, as the manual advises.
      if (history > 2 && random.nextInt(5) == 0) {
        expire();
      }
      for (int steps = 2 + random.nextInt(3); steps > 0; steps--) {
        switch (random.nextInt(8)) {
          case 0, 1 -> add();
          case 2, 3 -> replace();
          case 4 -> remove();
          case 5 -> undo();
          case 6 -> loseAndRepair();
          default -> run("compact", record.scans());
        }
      }
      harmonise();
      run("reconcile", record.scans(), "--no-screening", "--out", record.merged());
      run(
          "aggregate",
          record.scans(),
          "--product=monthly",
          "--mean=plain",
          "--out",
          record.monthly());
      run("export", record.scans(), "--format=zarr", "--out", record.cube());
      assertEqualsFreshBuild();
    }
  }

  private void assertEqualsFreshBuild() throws Exception {
    SmallRecord fresh =
        SmallRecord.of(folder.resolve("fresh"), counted.values().toArray(Scan[]::new));
    fresh.derive();
    String firstMonth = keptFrom.equals(Instant.MIN) ? "" : keptFrom.toString().substring(0, 7);
    assertThat(record.rows())
        .as("%s", story)
        .isEqualTo(fresh.rows().stream().filter(row -> row.compareTo(firstMonth) > 0).toList());
    assertThat(record.results()).as("%s", story).isEqualTo(fresh.results());
    assertThat(Cli.ok("check", record.scans()).out()).as("%s", story).doesNotContain("restore");
    FileUtils.deleteDirectory(fresh.folder().toFile());
  }

  private void run(Object... args) throws Exception {
    int kill = random.nextInt(4) == 0 ? random.nextInt(30) : -1;
    story.add(
        Arrays.toString(args).replace(folder + "/", "") + (kill < 0 ? "" : " killed at " + kill));
    if (kill >= 0) {
      Kills.at(
          kill,
          folder,
          Stream.of(args).map(arg -> arg.equals(record.in()) ? arg.toString() : arg).toArray());
    }
    Cli again = Cli.run(args);
    assertThat(again.code()).as("%s after %s", again, story).isZero();
  }

  private static String key(Scan scan) {
    return scan.platform() + scan.time();
  }

  private void offer(Scan scan) throws IOException {
    scan.write(record.in());
    offered.put(key(scan), scan);
    story.add(scan.toString());
  }

  private void harmonise(String... options) throws Exception {
    run(
        Stream.concat(
                Stream.of(
                    "harmonise", record.in(), "--to", SmallRecord.GRID, "--out", record.scans()),
                Stream.of(options))
            .toArray());
    offered.forEach(
        (key, scan) -> {
          if (!removed.contains(key) && !scan.time().isBefore(keptFrom)) {
            counted.put(key, scan);
          }
        });
  }

  private <T> T any(Collection<T> items) {
    return List.copyOf(items).get(random.nextInt(items.size()));
  }

  private void add() throws Exception {
    for (int i = 0; i < 2; i++) {
      String time = any(DAYS) + any(List.of("T00:00:20Z", "T12:00:20Z"));
      Scan scan = random.nextBoolean() ? Scan.east(time) : Scan.west(time);
      if (!offered.containsKey(key(scan))) {
        offer(scan);
      }
    }
    harmonise();
  }

  private void replace() throws Exception {
    SmallRecord.touch(
        record.in().resolve(any(new TreeSet<>(List.of(record.in().toFile().list())))));
    Scan old = any(offered.values());
    offer(random.nextBoolean() ? old.edited() : old.reprocessed());
    removed.remove(key(old));
    harmonise("--replace");
  }

  private Stream<String> runRemove(Scan like, String... options) throws Exception {
    Instant from = like.time().truncatedTo(ChronoUnit.DAYS);
    Instant until =
        Collections.min(
            List.of(
                from.plus(Duration.ofDays(random.nextBoolean() ? 1 : 25)),
                Instant.parse("2024-03-19T00:00:00Z")));
    if (!from.isBefore(until)) {
      return Stream.empty();
    }
    run(
        Stream.concat(
                Stream.of("remove", record.scans(), "--from", from, "--until", until),
                Stream.of(options))
            .toArray());
    TimeSpan span = new TimeSpan(from, until).intersection(new TimeSpan(keptFrom, Instant.MAX));
    return offered.values().stream()
        .filter(scan -> span.contains(scan.time()))
        .map(HistoriesTest::key);
  }

  private void remove() throws Exception {
    runRemove(any(offered.values()))
        .forEach(
            key -> {
              removed.add(key);
              counted.remove(key);
            });
  }

  private void undo() throws Exception {
    runRemove(removed.isEmpty() ? any(offered.values()) : offered.get(any(removed)), "--undo")
        .forEach(removed::remove);
  }

  private void expire() throws Exception {
    YearMonth until = YearMonth.of(2024, 2 + random.nextInt(2));
    // A month that has never had a scan does not expire, and can still be added.
    MadeDataset.open(record.scans()).months().stream()
        .filter(until::isAfter)
        .map(month -> TimeSpan.of(month).until())
        .filter(keptFrom::isBefore)
        .max(Comparator.naturalOrder())
        .ifPresent(end -> keptFrom = end);
    run("expire", record.scans(), "--until", until);
  }

  private void loseAndRepair() throws Exception {
    Path subject =
        Files.exists(record.cube()) && random.nextInt(4) == 0 ? record.cube() : record.scans();
    if (subject.equals(record.cube())) {
      Files.deleteIfExists(ReadCube.lastChunk(record.cube().resolve("GOES-16"), "C14"));
    } else {
      // The names of data files are random, so they are put in an order that the seed decides.
      List<Path> files = new ArrayList<>(MadeDataset.files(subject));
      if (files.isEmpty()) {
        return;
      }
      files.sort(
          Comparator.comparing(Path::getParent).thenComparingLong(each -> each.toFile().length()));
      Path file = any(files);
      switch (random.nextInt(4)) {
        case 0 -> Files.delete(file);
        case 1 -> Files.write(file, new byte[0]);
        case 2 -> SmallRecord.damage(file);
        default -> FileUtils.deleteDirectory(file.getParent().getParent().toFile());
      }
    }
    run("check", subject, "--deep", "--repair");
  }
}
