package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.fixedgrid.store.commit.MemoryStore.STORAGE;
import static org.fixedgrid.store.commit.Turns.TO_THE_END;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.commit.MemoryStore.Kind;
import org.fixedgrid.store.commit.Turns.Turn;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Writers that each believe they hold the lock, stalled and killed between any two requests. For a
 * longer search, set the property fixedgrid.schedules to the random schedules for each kind of
 * store.
 */
class TwoWritersTest {
  private static final int SCHEDULES = Integer.getInteger("fixedgrid.schedules", 70);

  /** Two batches, then a rewrite that drops a row: what harmonise and compact do. */
  private static final List<List<String>> ROWS_AFTER_STEP =
      List.of(
          List.of(),
          List.of("0a", "0b"),
          List.of("0a", "0b", "1a", "1b"),
          List.of("0a", "1a", "1b"));

  private static final int STEPS = ROWS_AFTER_STEP.size() - 1;

  @ParameterizedTest
  @EnumSource(names = {"STRICT", "OBJECTS"})
  void aWriterMayStallAtAnyRequestWhileAnotherFinishes(Kind kind) throws Exception {
    for (int at = 0, all = requestsOfARun(kind); at < all; at++) {
      List<Turn> turns = List.of(new Turn("a", at, false), rest("b"), rest("a"));

      assertThat(play(kind, turns)).as("%s", turns).doesNotContainKey("b");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"STRICT", "OBJECTS"})
  void aWriterMayDieAtAnyRequest(Kind kind) throws Exception {
    for (int at = 0, all = requestsOfARun(kind); at < all; at++) {
      assertThat(play(kind, List.of(new Turn("a", at, true)))).containsKey("a");

      // One that died before it could note its upload had sent nothing.
      assertThat(MemoryStore.content().uploads.values()).allMatch(Map::isEmpty);
    }
  }

  @ParameterizedTest
  @EnumSource
  void writersMayStallWakeAndDieInAnyOrder(Kind kind) throws Exception {
    Random random = new Random(kind.name().hashCode());
    int all = requestsOfARun(kind);
    for (int schedule = 0; schedule < SCHEDULES; schedule++) {
      List<String> writers = schedule % 4 == 0 ? List.of("a", "b", "c") : List.of("a", "b");
      List<Turn> turns = new ArrayList<>(List.of(new Turn("a", random.nextInt(all), false)));
      for (int i = 1, last = 1 + random.nextInt(8); i <= last; i++) {
        int requests = 1 + random.nextInt(random.nextBoolean() ? 6 : all / 2);
        turns.add(new Turn(writers.get(i % writers.size()), requests, random.nextInt(6) == 0));
      }
      writers.forEach(writer -> turns.add(rest(writer)));

      play(kind, turns);
    }
  }

  private static Turn rest(String writer) {
    return new Turn(writer, TO_THE_END, false);
  }

  private static int requestsOfARun(Kind kind) throws IOException {
    Turns turns = new Turns(List.of(rest("a")));
    MemoryStore.reset(kind).gate = turns;
    run("a");
    assertThat(turns.requests()).isGreaterThan(100);
    return turns.requests();
  }

  /** Checks the folder before and after one rerun, and returns the failure of each writer. */
  private static Map<String, Exception> play(Kind kind, List<Turn> schedule) throws Exception {
    MemoryStore.Content store = MemoryStore.reset(kind);
    Turns turns = new Turns(schedule);
    store.gate = turns;
    Map<String, Exception> failures = new ConcurrentHashMap<>();
    List<Thread> threads = new ArrayList<>();
    for (String writer : schedule.stream().map(Turn::writer).distinct().toList()) {
      threads.add(
          new Thread(
              () -> {
                try {
                  run(writer);
                } catch (IOException | RuntimeException e) {
                  failures.put(writer, e);
                } finally {
                  turns.end(writer);
                }
              }));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    store.gate = MemoryStore.OPEN;
    Path root = MemoryStore.root("rerun");
    String story = kind + " " + schedule + " " + failures;

    assertThat(failures.values())
        .as(story)
        .allMatch(e -> e instanceof IOException || e instanceof JobException);
    if (!OutputFolder.isMidCommit(STORAGE, root)) {
      assertThat(lines(root, "data")).as(story).isEqualTo(ROWS_AFTER_STEP.get(stepsDone(root)));
    }
    assertThatCode(() -> run("rerun")).as(story).doesNotThrowAnyException();
    assertThat(lines(root, "data")).as(story).isEqualTo(ROWS_AFTER_STEP.get(STEPS));
    assertThat(lines(root, "ledger")).as(story).containsExactly("0", "1", "2");
    assertThat(lines(root, "latest")).as(story).containsExactly("2", "2");
    assertThat(OutputFolder.isMidCommit(STORAGE, root)).as(story).isFalse();
    assertThat(STORAGE.list(new Path(root, "_staging"))).as(story).isEmpty();
    assertThat(STORAGE.list(new Path(root, "_commits"))).as(story).hasSize(2);
    return failures;
  }

  private static void run(String writer) throws IOException {
    Path root = MemoryStore.root(writer);
    try (OutputFolder output = OutputFolder.lock(STORAGE, root)) {
      for (int step = stepsDone(root); step < STEPS; step = stepsDone(root)) {
        Transaction transaction = output.begin();
        String place = "data/" + transaction.id();
        if (step < STEPS - 1) {
          transaction.add(transaction.area().write(place + "a", bytes(step + "a")));
          addByName(transaction, place + "b", step + "b");
        } else {
          output.awaitCommit();
          List<String> rows = new ArrayList<>();
          for (FileStatus file : STORAGE.list(new Path(root, "data"))) {
            rows.add(STORAGE.readText(file.getPath()));
            transaction.remove("data/" + file.getPath().getName());
          }
          rows.remove("0b");
          transaction.area().write(place, bytes("an attempt that lost"));
          transaction.add(transaction.area().write(place, bytes(String.join("\n", rows))));
        }
        transaction.put("ledger/" + transaction.id(), bytes(step));
        transaction.put("latest/put", bytes(step));
        addByName(transaction, "latest/added", step);
        transaction.commitInBackground();
      }
    }
  }

  private static void addByName(Transaction transaction, String place, Object text)
      throws IOException {
    STORAGE.write(new Path(transaction.staging(), place), bytes(text));
    transaction.add(place, place);
  }

  private static int stepsDone(Path root) throws IOException {
    return STORAGE.list(new Path(root, "ledger")).size();
  }

  private static List<String> lines(Path root, String folder) throws IOException {
    List<String> lines = new ArrayList<>();
    for (FileStatus file : STORAGE.list(new Path(root, folder))) {
      lines.addAll(STORAGE.readText(file.getPath()).lines().toList());
    }
    return lines.stream().sorted().toList();
  }

  private static byte[] bytes(Object text) {
    return text.toString().getBytes(UTF_8);
  }
}
