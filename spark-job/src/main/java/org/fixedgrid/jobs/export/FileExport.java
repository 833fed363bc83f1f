package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FilenameUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.Exported;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.jobs.export.stac.Stac;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.store.incremental.IncrementalJob;
import org.fixedgrid.store.incremental.MonthInput;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.text.Words;

/** Writes each selected image as files. It keeps no state, so every run writes them all. */
final class FileExport extends IncrementalJob<IncrementalJob.Plan> {
  private static final long BATCH_BYTES_PER_CORE = 1L << 30;

  private final ExportSource source;
  private final ExportTask task;
  private final Set<String> removedNames = new HashSet<>();
  private long files;
  private long empty;
  private long bytes;

  FileExport(ExportSource source, ExportTask task) {
    super(source.dataset().engine(), List.of(source.dataset()), "image", BATCH_BYTES_PER_CORE);
    this.source = source;
    this.task = task;
  }

  Exported run(PrintWriter progress) throws IOException {
    List<String> notes = new ArrayList<>(update(progress).kept().lines());
    if (empty > 0) {
      notes.add(
          "No file was written for "
              + Words.count(empty, "image")
              + " in which the expressions leave no value.");
    }
    List<String> stale = staleFiles();
    if (!stale.isEmpty()) {
      notes.add(
          "The dataset no longer has the scans of "
              + Words.count(stale.size(), "file")
              + " in the folder. Export deletes no file, so delete these yourself"
              + (task.stac().isWanted() ? ", with their items in " + Stac.ITEMS + ":" : ":"));
      stale.forEach(name -> notes.add("  " + name));
    }
    if (task.stac().isWanted()) {
      task.stac()
          .putCollection(source.dataset().engine().workers(), source.publication().attributes());
    }
    return new Exported(files, bytes, 0, files > 0, notes, List.of());
  }

  /** Those of scans that were taken out on purpose. */
  private List<String> staleFiles() throws IOException {
    return removedNames.isEmpty()
        ? List.of()
        : task.storage().list(new Path(task.folder())).stream()
            .map(file -> file.getPath().getName())
            .filter(name -> removedNames.contains(FilenameUtils.removeExtension(name)))
            .toList();
  }

  private void noteRemoved(Manifest manifest) {
    Set<String> held =
        manifest.former().isEmpty()
            ? Set.of()
            : manifest.scans().stream()
                .map(scan -> ImageId.of(scan.series(), scan.time()).nameKey())
                .collect(Collectors.toSet());
    for (StoredScan scan : manifest.former()) {
      ImageId id = ImageId.of(scan.series(), scan.time());
      if (source.keeps(scan) && !held.contains(id.nameKey())) {
        removedNames.add(id.fileName(1, ""));
        task.info().layers().forEach(layer -> removedNames.add(id.fileName(1, layer.toString())));
      }
    }
  }

  @Override
  protected SortedSet<YearMonth> months() throws IOException {
    return source.months();
  }

  @Override
  protected List<YearMonth> borders(YearMonth month) {
    return List.of();
  }

  @Override
  protected Optional<MonthInput> madeFrom(YearMonth month) {
    return Optional.empty();
  }

  @Override
  protected Plan plan(YearMonth month) {
    return ScanCounts::none;
  }

  @Override
  protected void write(List<Due<Plan>> batch, Meter meter) throws IOException {
    List<ListedImage> images = new ArrayList<>();
    for (Due<Plan> due : batch) {
      images.addAll(source.images(due.month()));
      noteRemoved(source.dataset().manifest(due.month()));
    }
    meter.expect(images.size());
    Map<ImageId, Integer> copies = copies(images);
    for (List<Long> sizes :
        source.write(images, image -> copies.getOrDefault(image.id(), 1), task::write, meter)) {
      files += sizes.size();
      empty += sizes.isEmpty() ? 1 : 0;
      bytes += sizes.stream().mapToLong(size -> size).sum();
    }
  }

  /** Numbers the images whose names would be equal. */
  private static Map<ImageId, Integer> copies(List<ListedImage> images) {
    Map<ImageId, Integer> copies = new HashMap<>();
    for (List<ImageId> namesakes :
        images.stream()
            .map(ListedImage::id)
            .collect(Collectors.groupingBy(ImageId::nameKey))
            .values()) {
      namesakes.sort(Comparator.comparing(FileExport::order));
      IntStream.range(1, namesakes.size()).forEach(i -> copies.put(namesakes.get(i), i + 1));
    }
    return copies;
  }

  // Decides which of two images keeps the plain name, and so must not change between releases.
  private static String order(ImageId id) {
    ImageSeries series = id.series();
    return String.join(
        ", ",
        series.platform(),
        series.instrument(),
        series.sector(),
        id.band(),
        id.units(),
        id.time().toString(),
        series.grid() + "]");
  }
}
