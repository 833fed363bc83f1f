package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportMeter;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.RowFilters;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.TileLabel;

/** Brings a cube up to date with a dataset, in batches that each leave a whole cube. */
public final class ZarrExport {
  /** The driver holds the name of each until the commit. */
  private static final long CHUNKS_PER_BATCH = 100_000;

  /** The images that were new or had changed, and the bytes of all the chunks written. */
  public record Written(long images, long bytes) {}

  private final ExportSource source;
  private final Storage storage;
  private final Path root;
  private final ExportMeter meter;
  private final ZarrStore store;

  private ZarrExport(
      ExportSource source, Storage storage, Path root, ExportMeter meter, ZarrStore store) {
    this.source = source;
    this.storage = storage;
    this.root = root;
    this.meter = meter;
    this.store = store;
  }

  /** Empty if the selection has no image. */
  public static Optional<Written> run(
      ExportSource source, Storage storage, Path root, ExportMeter meter) throws IOException {
    return run(source, storage, root, meter, CHUNKS_PER_BATCH);
  }

  static Optional<Written> run(
      ExportSource source, Storage storage, Path root, ExportMeter meter, long chunksPerBatch)
      throws IOException {
    if (source.months().isEmpty()) {
      return Optional.empty();
    }
    try (ZarrStore store = ZarrStore.lock(storage, root, source.dataset().info())) {
      return new ZarrExport(source, storage, root, meter, store).run(chunksPerBatch);
    }
  }

  private Optional<Written> run(long chunksPerBatch) throws IOException {
    Map<String, String> digests = new TreeMap<>();
    List<SurveyedImage> images = new ArrayList<>();
    boolean anyUnchanged = false;
    for (Map.Entry<YearMonth, List<DataFile>> month : source.months().entrySet()) {
      String digest = digest(month.getValue());
      if (digest.equals(store.cube().months().get(month.getKey().toString()))) {
        anyUnchanged = true;
      } else if (images.addAll(SurveyedImage.in(source, month.getValue()))) {
        digests.put(month.getKey().toString(), digest);
      }
    }
    if (images.isEmpty()) {
      return anyUnchanged ? Optional.of(new Written(0, 0)) : Optional.empty();
    }
    CubeGrowth growth = new CubeGrowth(images, source.selection().until());
    List<SurveyedImage> missing = growth.missingFrom(store.cube());
    // The layout is settled first, so that no batch has to move what an earlier one wrote.
    Cube next = CubeGrowth.makeRoom(store.cube(), missing);
    long bytes = 0;
    long limit = chunksPerBatch;
    int first = 0;
    do {
      List<SurveyedImage> batch = batch(missing.subList(first, missing.size()), next, limit);
      first += batch.size();
      // A run that dies leaves its months unmarked, whatever an earlier one wrote from.
      next =
          growth.add(next, batch).withMonths(first == missing.size() ? digests : unmarked(digests));
      CubeChange change = new CubeChange(store.cube(), next);
      bytes +=
          write(
              batch, next, change, meter.next((double) batch.size() / Math.max(1, missing.size())));
      // Each batch of early times moves the later ones again; this keeps that to half the work.
      limit =
          Math.max(
              chunksPerBatch,
              change.moves().stream().mapToLong(move -> move.to().chunks().size()).sum());
    } while (first < missing.size());
    return Optional.of(new Written(missing.size(), bytes));
  }

  private String digest(List<DataFile> files) {
    String text = source.selection() + files.stream().map(DataFile::name).toList().toString();
    return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
  }

  private static Map<String, String> unmarked(Map<String, String> digests) {
    return digests.keySet().stream().collect(Collectors.toMap(month -> month, month -> ""));
  }

  /** The first of some images, up to the end of a time. */
  private static List<SurveyedImage> batch(List<SurveyedImage> images, Cube cube, long maxChunks) {
    long chunks = 0;
    int end = 0;
    while (end < images.size()
        && (chunks < maxChunks
            || images.get(end).id().time().equals(images.get(end - 1).id().time()))) {
      SurveyedImage image = images.get(end++);
      Cube.Group group = cube.group(image.id().series()).orElseThrow();
      ZarrArray array = group.array(group.band(image.label()).orElseThrow(), 0);
      chunks +=
          (long) new ZarrArray.Slice(array, 0).chunks(image.window()).size()
              * image.packings().size();
    }
    return images.subList(0, end);
  }

  private long write(List<SurveyedImage> batch, Cube next, CubeChange change, ExportMeter.Step step)
      throws IOException {
    Transaction transaction = store.begin();
    long bytes = 0;
    if (!batch.isEmpty()) {
      ChunkStaging staging = new ChunkStaging(storage, root.toString(), transaction.area(), step);
      for (StagedFile chunk : staging.stage(source, rows(batch), change)) {
        transaction.add(chunk);
        bytes += chunk.bytes();
      }
    }
    store.commit(transaction, next, change);
    step.done().add(batch.size());
    return bytes;
  }

  /** Those of the batch's months, times and bands. */
  private Dataset<Row> rows(List<SurveyedImage> batch) {
    Set<YearMonth> months = new HashSet<>();
    batch.forEach(image -> months.add(TileLabel.monthOf(image.id().time())));
    Instant until = batch.get(batch.size() - 1).id().time().plusMillis(1);
    return source
        .rows(source.files().stream().filter(file -> months.contains(file.month())).toList())
        .where(RowFilters.times(batch.get(0).id().time(), until))
        .where(
            RowFilters.bands(batch.stream().map(image -> image.id().band()).distinct().toList()));
  }
}
