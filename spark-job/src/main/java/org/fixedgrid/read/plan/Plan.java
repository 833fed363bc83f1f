package org.fixedgrid.read.plan;

import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.tasks.Partitions;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The files to work on, cut by time into batches that each hold whole scans.
 *
 * <p>A long list stays in Spark's shuffle files; the driver takes one batch of it at a time. Files
 * are placed by their names, and only a file whose name tells nothing is opened for its time. So a
 * file with several times, or a misleading name, brings its batch scans that others may hold too.
 */
public final class Plan implements AutoCloseable {
  private final Workers workers;
  private final Storage storage;
  private final Request request;
  private final SortedNames names;
  private final NameCensus census;
  private final Partitions<String> batches;
  private final int batchCount;
  private final List<Runnable> releases = new ArrayList<>();

  /** False only for a file that is surely not wanted. */
  public interface NameFilter extends Serializable {
    boolean mayKeep(NameHint hint);
  }

  /**
   * What to plan.
   *
   * @param nameFilter narrows the selection further
   * @param excluded a folder not to enter
   * @param finished a {@link FinishedFile#line} for each file that an earlier run was done with
   */
  public record Request(
      List<String> inputs,
      Selection selection,
      NameFilter nameFilter,
      ReadOptions options,
      BatchSize batchSize,
      @Nullable Path excluded,
      @Nullable Partitions<String> finished) {}

  /** Plans all the selected files. */
  public static Plan of(
      Workers workers,
      Storage storage,
      List<String> inputs,
      Selection selection,
      ReadOptions options)
      throws IOException {
    return new Plan(
        workers,
        storage,
        new Request(inputs, selection, hint -> true, options, BatchSize.of(workers), null, null));
  }

  public Plan(Workers available, Storage storage, Request request) throws IOException {
    this.storage = storage;
    this.request = request;
    Selection selection = request.selection();
    NameFilter further = request.nameFilter();
    try (Listing listing = new Listing(available, storage, request.inputs(), request.excluded())) {
      workers = listing.workers();
      names =
          new SortedNames(
              workers,
              listing.files(),
              request.finished(),
              hint -> selection.mayKeep(hint) && further.mayKeep(hint));
      releases.add(names::release);
      census = names.census();
      BatchSize size = request.batchSize();
      if (census.planned <= size.files() && census.plannedBytes <= size.bytes()) {
        batches = names.planned();
        batchCount = census.planned == 0 ? 0 : 1;
      } else {
        batches = Partitions.of(cut(storage, request.options()));
        batchCount = batches.rdd().getNumPartitions();
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public int batchCount() {
    return batchCount;
  }

  /** Reads nothing yet, but refuses a misspelt band if no file is left to read. */
  public HeaderBatches headers() {
    return new HeaderBatches(this, request.selection());
  }

  Headers headers(int batch) {
    List<String> lines =
        batchCount == 1 ? batches.collect() : batches.rdd().collectPartitions(new int[] {batch})[0];
    // All batches are now in a shuffle. Cached blocks would keep idle executors from leaving.
    close();
    return read(lines);
  }

  /** The headers of those of these files that are listed, whether planned or not. */
  public Headers headersOf(Set<String> paths) {
    return read(names.all().filter(line -> paths.contains(ListedLine.file(line).path())).collect());
  }

  /** The headers of the listed files, planned or not, whose names tell something and pass. */
  public Headers headersNamed(NameFilter filter, Set<String> exceptPaths) {
    return read(
        names
            .all()
            .filter(line -> SortedNames.hint(line).filter(filter::mayKeep).isPresent())
            .filter(line -> !exceptPaths.contains(ListedLine.file(line).path()))
            .collect());
  }

  private Headers read(List<String> lines) {
    return Headers.read(workers, storage, lines, request.selection(), request.options());
  }

  /** The fates of the listed files that are in no batch. */
  public JavaRDD<FileFate> unopened() {
    return names.unopened();
  }

  /** The files of all batches. */
  public JavaRDD<InputFile> planned() {
    return names.planned().rdd().map(ListedLine::file);
  }

  /** A file under two of the inputs counts once. */
  public long listedFiles() {
    return census.unselected + census.finished + census.planned;
  }

  /** Files whose names put them outside the selection. */
  public long unselectedFiles() {
    return census.unselected;
  }

  public long finishedFiles() {
    return census.finished;
  }

  public long plannedFiles() {
    return census.planned;
  }

  public long plannedBytes() {
    return census.plannedBytes;
  }

  /** The first ten minutes that the planned files' names tell of. */
  public Optional<Instant> earliest() {
    return startOf(census.firstSlot);
  }

  public Optional<Instant> latest() {
    return startOf(census.lastSlot);
  }

  private Optional<Instant> startOf(long slot) {
    return census.planned > census.unnamed ? Optional.of(BatchCuts.start(slot)) : Optional.empty();
  }

  /** The bands and channels that the names of the unfinished files tell of. */
  SortedSet<String> bandNames() {
    return census.bandNames;
  }

  /** Frees what is cached. The plan can still be used, more slowly. */
  @Override
  public void close() {
    releases.forEach(Runnable::run);
    releases.clear();
  }

  private JavaRDD<String> cut(Storage storage, ReadOptions options) {
    JavaRDD<String> planned = names.planned().rdd();
    JavaPairRDD<Long, String> slotted =
        planned.flatMapToPair(
            line ->
                SortedNames.hint(line)
                    .map(hint -> new Tuple2<>(BatchCuts.slot(hint.slot()), line))
                    .stream()
                    .iterator());
    if (census.unnamed > 0) {
      JavaPairRDD<Long, String> opened =
          planned
              .filter(line -> SortedNames.hint(line).isEmpty())
              .repartition(workers.parallelism())
              .mapToPair(line -> new Tuple2<>(slotInHeader(storage, line, options), line))
              .persist(StorageLevel.DISK_ONLY());
      releases.add(() -> opened.unpersist(false));
      slotted = slotted.union(opened);
    }
    return NameShuffles.fast(slotted.partitionBy(new BatchCuts(slotted, request.batchSize())))
        .values();
  }

  // Files without a time are spread over slots before any real one, and rejected in their batch.
  private static long slotInHeader(Storage storage, String line, ReadOptions options) {
    InputFile file = ListedLine.file(line);
    return Headers.of(storage, file, options, part -> false).parts().stream()
        .mapToLong(part -> BatchCuts.slot(part.scan().slot()))
        .min()
        .orElse(-1L - Math.floorMod(file.path().hashCode(), 4096));
  }
}
