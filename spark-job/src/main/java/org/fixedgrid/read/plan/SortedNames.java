package org.fixedgrid.read.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.tasks.Partitions;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Each listed file once, as a {@link ListedLine} behind a mark: planned, finished or unselected.
 * Unless they are few, they lie in a shuffle, so the listing can be released and the driver holds
 * none of them.
 */
final class SortedNames {
  static final char PLANNED = 'P';
  static final char FINISHED = 'F';
  static final char UNSELECTED = 'U';
  private static final int FILES_PER_TASK = 100_000;

  /** For fewer, starting it costs more than it saves. */
  private static final int FILES_WORTH_KRYO = 10_000;

  private final Partitions<String> marked;

  /** A listed file, with when the ledger last had it as it is, and last had it otherwise. */
  private static final class Sighting {
    final String line;
    long sameMillis = -1;
    long otherMillis = -1;

    Sighting(String line) {
      this.line = line;
    }

    void add(FinishedFile entry) {
      if (entry.describes(ListedLine.file(line))) {
        sameMillis = Math.max(sameMillis, entry.recordedMillis());
      } else {
        otherMillis = Math.max(otherMillis, entry.recordedMillis());
      }
    }

    char mark() {
      return sameMillis >= Math.max(0, otherMillis) ? FINISHED : PLANNED;
    }
  }

  /** {@code finished} is as in {@link Plan.Request}. */
  SortedNames(
      Workers workers,
      Partitions<String> listed,
      @Nullable Partitions<String> finished,
      Plan.NameFilter names) {
    if (listed.isHeld() && (finished == null || finished.isHeld())) {
      List<Tuple2<String, String>> done =
          finished == null ? List.of() : finished.map(FinishedFile::split).collect();
      marked =
          workers
              .partition(listed.collect(), 1)
              .map(line -> new Tuple2<>(digest(ListedLine.file(line)), line))
              .mapPartitions(all -> mark(all, done.iterator(), names));
    } else {
      marked =
          Partitions.of(shuffled(listed.rdd(), finished == null ? null : finished.rdd(), names))
              .persist();
    }
  }

  /** Has each file meet its copies, and its entry among the finished, in one task. */
  private static JavaRDD<String> shuffled(
      JavaRDD<String> listed, @Nullable JavaRDD<String> finished, Plan.NameFilter names) {
    long count = listed.count();
    int tasks = (int) (count / FILES_PER_TASK) + 1;
    Partitioner byDigest =
        new HashPartitioner(
            finished == null ? tasks : Math.max(tasks, finished.getNumPartitions()));
    JavaPairRDD<String, String> lines =
        listed.keyBy(line -> digest(ListedLine.file(line))).partitionBy(byDigest);
    if (count > FILES_WORTH_KRYO) {
      lines = NameShuffles.fast(lines);
    }
    return finished == null
        ? lines.mapPartitions(some -> mark(some, Collections.emptyIterator(), names))
        : lines.zipPartitions(
            NameShuffles.fast(finished.mapToPair(FinishedFile::split).partitionBy(byDigest)),
            (some, done) -> mark(some, done, names));
  }

  // Only a task's share of the listing is held. The ledger, which may be far longer, streams by.
  private static Iterator<String> mark(
      Iterator<Tuple2<String, String>> listed,
      Iterator<Tuple2<String, String>> finished,
      Plan.NameFilter names) {
    // An archive can have two members of one name, which only their sizes tell apart.
    Map<String, List<Sighting>> byPath = new HashMap<>();
    listed.forEachRemaining(
        file -> {
          List<Sighting> namesakes =
              byPath.computeIfAbsent(file._1(), unused -> new ArrayList<>(1));
          if (namesakes.stream()
              .noneMatch(
                  each ->
                      ListedLine.file(each.line).bytes() == ListedLine.file(file._2()).bytes())) {
            namesakes.add(new Sighting(file._2()));
          }
        });
    finished.forEachRemaining(
        entry ->
            byPath
                .getOrDefault(entry._1(), List.of())
                .forEach(each -> each.add(FinishedFile.parse(entry._2()))));
    return byPath.values().stream()
        .flatMap(List::stream)
        .map(each -> mark(each.mark(), each.line, names))
        .iterator();
  }

  private static String mark(char ifSelected, String line, Plan.NameFilter names) {
    return (hint(line).map(names::mayKeep).orElse(true) ? ifSelected : UNSELECTED) + line;
  }

  private static String digest(InputFile file) {
    return FinishedFile.key(file.path());
  }

  static Optional<NameHint> hint(String line) {
    return Formats.hint(ListedLine.file(line).name());
  }

  NameCensus census() {
    return NameCensus.of(marked);
  }

  /** Without their marks, as are those of {@link #planned}. */
  Partitions<String> all() {
    return marked.map(line -> line.substring(1));
  }

  Partitions<String> planned() {
    return marked.filter(line -> line.charAt(0) == PLANNED).map(line -> line.substring(1));
  }

  JavaRDD<FileFate> unopened() {
    return marked.rdd().filter(line -> line.charAt(0) != PLANNED).map(SortedNames::fate);
  }

  private static FileFate fate(String line) {
    String path = ListedLine.file(line.substring(1)).path();
    return line.charAt(0) == FINISHED
        ? new FileFate(path, Fate.DONE_BEFORE, "")
        : new FileFate(path, Fate.NOT_SELECTED, "Its name gives another band or time");
  }

  /** Frees the executors' cache. Later passes read the shuffle. */
  void release() {
    marked.release();
  }
}
