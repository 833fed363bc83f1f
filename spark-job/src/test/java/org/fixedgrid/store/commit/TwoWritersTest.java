package org.fixedgrid.store.commit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.fixedgrid.store.commit.MemoryStore.STORAGE;
import static org.fixedgrid.store.commit.Turns.TO_THE_END;
import static org.fixedgrid.store.commit.Turns.Then.DIES;
import static org.fixedgrid.store.commit.Turns.Then.STALLS;
import static org.fixedgrid.store.commit.Turns.Then.STORE_LOSES_FILES;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.commit.MemoryStore.Kind;
import org.fixedgrid.store.commit.Turns.Then;
import org.fixedgrid.store.commit.Turns.Turn;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Writers that each believe they hold the lock, stalled and killed between any two requests, on
 * stores that lose what is staged. For a longer search, set the property fixedgrid.schedules to the
 * random schedules for each kind of store.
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
  private static final List<Then> ENDINGS =
      List.of(STALLS, STALLS, STALLS, STALLS, DIES, STORE_LOSES_FILES);
  private static final int QUICK_SCHEDULES = 6;

  @RegisterExtension final StandardError err = new StandardError();

  /** A fault at one request of the first writer. */
  enum Fault {
    STALL,
    KILL,
    LOSS,
    LOSS_DURING_A_STALL,
    /** Which also strikes the writer that rolls back. */
    LOSS_THEN_STALL,
    LOSS_THEN_KILL
  }

  static Stream<Arguments> storesAndFaults() {
    return Stream.of(Kind.STRICT, Kind.OBJECTS, Kind.COPYING)
        .flatMap(kind -> Stream.of(Fault.values()).map(fault -> Arguments.of(kind, fault)));
  }

  @Tag("long")
  @ParameterizedTest
  @MethodSource("storesAndFaults")
  void aFaultMayComeAtAnyRequest(Kind kind, Fault fault) throws Exception {
    Random random = new Random(1);
    // Where a second fault comes at random, the first need not be tried everywhere.
    int stride = fault == Fault.LOSS_THEN_STALL || fault == Fault.LOSS_THEN_KILL ? 3 : 1;
    for (int at = 0, all = requestsOfARun(kind); at < all; at += stride) {
      strike(kind, fault, at, random);
    }
    assertThat(err.rollbacks().isEmpty()).isEqualTo(fault == Fault.STALL || fault == Fault.KILL);
  }

  @ParameterizedTest
  @MethodSource("storesAndFaults")
  void aFaultMayComeAtSomeRequests(Kind kind, Fault fault) throws Exception {
    Random random = new Random((kind + " " + fault).hashCode());
    for (int at : random.ints(QUICK_SCHEDULES, 0, requestsOfARun(kind)).toArray()) {
      strike(kind, fault, at, random);
    }
  }

  private static void strike(Kind kind, Fault fault, int at, Random random) throws Exception {
    Turn loss = new Turn("a", at, STORE_LOSES_FILES);
    // About as many requests as it takes to lock a folder and roll a commit back.
    int recovering = 10 + random.nextInt(60);
    switch (fault) {
      case STALL -> {
        List<Turn> turns = List.of(new Turn("a", at, STALLS), rest("b"), rest("a"));
        assertThat(play(kind, turns)).as("%s", turns).doesNotContainKey("b");
      }
      case KILL -> {
        assertThat(play(kind, List.of(new Turn("a", at, DIES)))).containsKey("a");
        // One that died before it could note its upload had sent nothing.
        assertThat(MemoryStore.content().uploads.values()).allMatch(Map::isEmpty);
      }
      case LOSS -> play(kind, List.of(loss, rest("a")));
      case LOSS_DURING_A_STALL -> {
        List<Turn> turns = List.of(loss, rest("b"), rest("a"));
        assertThat(play(kind, turns)).as("%s", turns).doesNotContainKey("b");
      }
      case LOSS_THEN_STALL -> {
        List<Turn> turns =
            List.of(loss, new Turn("b", recovering, STALLS), rest("c"), rest("b"), rest("a"));
        assertThat(play(kind, turns)).as("%s", turns).doesNotContainKey("c");
      }
      case LOSS_THEN_KILL -> play(kind, List.of(loss, new Turn("b", recovering, DIES), rest("a")));
    }
  }

  @Tag("long")
  @ParameterizedTest
  @EnumSource
  void writersMayStallWakeAndDieInAnyOrder(Kind kind) throws Exception {
    playRandomly(kind, SCHEDULES, new Random(kind.name().hashCode()));
  }

  @ParameterizedTest
  @EnumSource
  void writersMayStallWakeAndDieInSomeOrders(Kind kind) throws Exception {
    playRandomly(kind, 2 * QUICK_SCHEDULES, new Random(1));
  }

  private static void playRandomly(Kind kind, int schedules, Random random) throws Exception {
    int all = requestsOfARun(kind);
    for (int schedule = 0; schedule < schedules; schedule++) {
      List<String> writers = schedule % 4 == 0 ? List.of("a", "b", "c") : List.of("a", "b");
      List<Turn> turns = new ArrayList<>(List.of(new Turn("a", random.nextInt(all), STALLS)));
      for (int i = 1, last = 1 + random.nextInt(8); i <= last; i++) {
        int requests = 1 + random.nextInt(random.nextBoolean() ? 6 : all / 2);
        Then then = ENDINGS.get(random.nextInt(ENDINGS.size()));
        turns.add(new Turn(writers.get(i % writers.size()), requests, then));
      }
      writers.forEach(writer -> turns.add(rest(writer)));

      play(kind, turns);
    }
  }

  private static Turn rest(String writer) {
    return new Turn(writer, TO_THE_END, STALLS);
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
    if (store.movedAsideLate) {
      // The one known gap: such a store cannot replace a file without a delete that may land late.
      assertThat(kind).isEqualTo(Kind.COPYING);
      assertThat(lines(root, "ledger")).as(story).doesNotHaveDuplicates();
      return failures;
    }
    assertThatCode(() -> run("rerun")).as(story).doesNotThrowAnyException();
    assertThat(lines(root, "data")).as(story).isEqualTo(ROWS_AFTER_STEP.get(STEPS));
    assertThat(lines(root, "ledger")).as(story).containsExactly("0", "1", "2");
    assertThat(lines(root, "latest")).as(story).containsExactly("2", "2");
    assertThat(lines(root, "chunks")).as(story).containsExactly("0", "1", "2");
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
        // As in a cube, the last image takes the first chunk, and the others move along.
        boolean moving = step == STEPS - 1;
        for (int chunk = moving ? 0 : step; chunk <= step; chunk++) {
          Object image =
              moving && chunk > 0
                  ? STORAGE.readText(new Path(root, "chunks/" + (chunk - 1)))
                  : step;
          transaction.add(transaction.area().write("chunks/" + chunk, bytes(image)));
        }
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
