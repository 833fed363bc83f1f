package org.fixedgrid.source;

import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.MeasuredOffset;
import org.fixedgrid.place.NearbyOffsets;
import org.fixedgrid.place.ScanShift;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.table.TableRows;
import org.fixedgrid.tasks.Rdds;

/**
 * The table of scenes that verify wrote, in any release. Executors go through it once. The driver
 * keeps only the span of each file, and streams those near the scans at hand.
 */
public final class VerifiedOffsets {
  private static final LogicalTypeAnnotation MICROS =
      LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS);

  /** Of verify's reasons for leaving the definition undecided, the one that trusts the offset. */
  private static final String HARMLESS_REASON = "near the axes";

  private final Storage storage;
  private final List<Span> spans = new ArrayList<>();

  /** A file's well-measured offsets lie within these times. */
  private record Span(Path file, Instant first, Instant last) {}

  /** Refuses a table that cannot be read, or has no row of the kind that can be used. */
  public VerifiedOffsets(JavaSparkContext spark, Storage storage, SceneShifts navigation)
      throws IOException {
    this.storage = storage;
    Path folder = navigation.table().getParent();
    if (OutputFolder.isMidCommit(storage, folder)) {
      throw new JobException(
          folder + " is only partly written; let verify finish, or run it again");
    }
    List<String> files =
        storage.list(navigation.table()).stream()
            .filter(file -> file.getPath().getName().matches("[^._].*\\.parquet"))
            .map(file -> file.getPath().toString())
            .toList();

    List<long[]> surveys =
        Rdds.collect(
            Rdds.parallelize(
                    spark, files, Math.max(1, Math.min(files.size(), spark.defaultParallelism())))
                .map(file -> survey(storage, new Path(file))));
    if (surveys.stream().allMatch(survey -> survey[0] == 0)) {
      throw new UsageException(
          folder
              + " has no offsets of level 1 files. Those of level 2 products and of datasets do not"
              + " say where the imager pointed; run verify on the imager's own bands");
    }
    for (int i = 0; i < files.size(); i++) {
      long[] survey = surveys.get(i);
      if (survey[1] <= survey[2]) {
        spans.add(
            new Span(
                new Path(files.get(i)),
                Instant.ofEpochSecond(survey[1]),
                Instant.ofEpochSecond(survey[2] + 1)));
      }
    }
  }

  /** The number of level 1 rows, and the first and last second of those measured well. */
  private static long[] survey(Storage storage, Path file) {
    long[] rows = {0};
    LongSummaryStatistics seconds = new LongSummaryStatistics();
    forEachOfLevel1(
        storage,
        file,
        offset -> {
          rows[0]++;
          offset.ifPresent(found -> seconds.accept(found.time().getEpochSecond()));
        });
    return new long[] {rows[0], seconds.getMin(), seconds.getMax()};
  }

  /** Of these scenes, on each of their grids. */
  public Map<SceneShifts.Key, ScanShift> shifts(Collection<Scene> scenes) {
    Map<SceneShifts.Key, NearbyOffsets> scans = new HashMap<>();
    NavigableMap<Instant, List<NearbyOffsets>> bySlot = new TreeMap<>();
    scenes.stream()
        .flatMap(scene -> scene.layers().stream())
        .collect(groupingBy(SceneShifts.Key::of))
        .forEach(
            (key, bands) -> {
              NearbyOffsets scan = new NearbyOffsets(bands);
              scans.put(key, scan);
              bySlot.computeIfAbsent(key.scan().slot(), slot -> new ArrayList<>()).add(scan);
            });
    Consumer<MeasuredOffset> offer =
        offset ->
            near(bySlot, offset.time(), offset.time())
                .forEach(ofSlot -> ofSlot.forEach(scan -> scan.add(offset)));
    for (Span span : spans) {
      if (!near(bySlot, span.first, span.last).isEmpty()) {
        forEachOfLevel1(storage, span.file, offset -> offset.ifPresent(offer));
      }
    }
    Map<SceneShifts.Key, ScanShift> shifts = new HashMap<>();
    scans.forEach((key, scan) -> shifts.put(key, scan.shift()));
    return shifts;
  }

  private static <T> Collection<T> near(
      NavigableMap<Instant, T> bySlot, Instant first, Instant last) {
    return bySlot
        .subMap(first.minus(NearbyOffsets.REACH), true, last.plus(NearbyOffsets.REACH), true)
        .values();
  }

  /** Gives each row's offset, if it is well measured. */
  private static void forEachOfLevel1(
      Storage storage, Path file, Consumer<Optional<MeasuredOffset>> action) {
    Map<String, FixedGrid> grids = new HashMap<>();
    try (Stream<Group> rows = TableRows.read(storage, file)) {
      rows.filter(VerifiedOffsets::isOfLevel1File)
          .forEach(row -> action.accept(offset(row, grids)));
    } catch (IOException | UncheckedIOException e) {
      throw new JobException("Cannot read " + file + ": " + e.getMessage(), e);
    } catch (RuntimeException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new JobException(file + " is not a table of scenes as verify writes it: " + cause, e);
    }
  }

  // A dataset's rows were resampled and perhaps shifted already. They name their file, where the
  // source of a scene that verify read itself is a whole path with its scheme.
  private static boolean isOfLevel1File(Group row) {
    return MeasuredOffset.isImagerBand(row.getString("band", 0))
        && row.getString("source", 0).matches("(?s)[^/]+:/.*");
  }

  private static Optional<MeasuredOffset> offset(Group row, Map<String, FixedGrid> grids) {
    if (!MICROS.equals(row.getType().getType("time").getLogicalTypeAnnotation())) {
      throw new IllegalArgumentException("its times are not in microseconds of UTC");
    }
    boolean decided = row.getFieldRepetitionCount("reason") == 0;
    if (row.getFieldRepetitionCount("line_offset") == 0
        || row.getInteger("matched", 0) < MeasuredOffset.MIN_LANDMARKS
        || !(decided || row.getString("reason", 0).equals(HARMLESS_REASON))) {
      return Optional.empty();
    }
    return Optional.of(
        new MeasuredOffset(
            row.getString("platform", 0),
            row.getString("sector", 0),
            Instant.EPOCH.plus(row.getLong("time", 0), ChronoUnit.MICROS),
            grids.computeIfAbsent(row.getString("grid", 0), FixedGrid::parse),
            Definition.parse(row.getString(decided ? "detected" : "declared", 0)),
            row.getDouble("line_offset", 0),
            row.getDouble("col_offset", 0)));
  }
}
