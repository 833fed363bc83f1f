package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.PlannedFile;
import org.fixedgrid.store.read.ReadBlock;
import org.fixedgrid.store.read.ReadPlan;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.tasks.Rdds;

/** The images of a dataset that are to be exported. Executors read them in place. */
public record ExportSource(DatasetReader dataset, Selection selection, Publication publication) {
  /** Of pixels that are not compressed, which a task keeps in its scratch file. */
  private static final long MAX_TASK_BYTES = 256 << 20;

  /** What a task does with an image that it has gathered. */
  public interface Action<W, R> extends Serializable {
    R write(ExportImage image, W work) throws IOException;
  }

  /** Refuses a band that the selected months do not hold. */
  public static ExportSource of(
      DatasetReader dataset, Selection selection, SortedMap<String, Object> attributes)
      throws IOException {
    ExportSource source = new ExportSource(dataset, selection, Publication.of(dataset, attributes));
    List<YearMonth> present = dataset.present(source.monthsInRange());
    if (!selection.bands().isEmpty() && !present.isEmpty()) {
      TreeSet<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
      dataset
          .series(source.monthsInRange())
          .forEach(series -> known.addAll(Band.namesOf(series.band(), series.channel())));
      for (String name : selection.bands()) {
        if (!known.contains(name) && !source.wasRemoved(name)) {
          throw new UsageException(Suggestions.unknown("band", name, List.copyOf(known)));
        }
      }
    }
    return source;
  }

  private boolean wasRemoved(String band) throws IOException {
    Selection one = new Selection(List.of(band), null, null);
    for (YearMonth month : monthsInRange()) {
      if (dataset.manifest(month).former().stream()
          .anyMatch(scan -> one.keepsBand(scan.series().band(), scan.series().channel()))) {
        return true;
      }
    }
    return false;
  }

  public TimeSpan times() {
    return TimeSpan.between(selection.from(), selection.until());
  }

  private List<YearMonth> monthsInRange() {
    return dataset.months().stream().filter(month -> times().overlaps(TimeSpan.of(month))).toList();
  }

  /** Those that have a selected band, even if they are absent. */
  public SortedSet<YearMonth> months() throws IOException {
    SortedSet<YearMonth> months = new TreeSet<>();
    for (YearMonth month : monthsInRange()) {
      if (selection.bands().isEmpty()
          || dataset.series(List.of(month)).stream().anyMatch(this::keeps)) {
        months.add(month);
      }
    }
    return months;
  }

  private boolean keeps(SeriesKey series) {
    return selection.keepsBand(series.band(), series.channel());
  }

  public boolean keeps(StoredScan scan) {
    return selection.keepsTime(scan.time()) && keeps(scan.series());
  }

  /** The selected images of a month, in order of time. */
  public List<ListedImage> images(YearMonth month) throws IOException {
    Map<ImageId, StoredScan> scans = new HashMap<>();
    dataset.manifest(month).scans().stream()
        .filter(this::keeps)
        .forEach(
            scan -> scans.merge(ImageId.of(scan.series(), scan.time()), scan, StoredScan::plus));
    Map<ImageSeries, CfDescription> descriptions = new HashMap<>();
    return scans.values().stream()
        .map(
            scan ->
                ListedImage.of(
                    scan,
                    descriptions.computeIfAbsent(
                        ImageSeries.of(scan.series()),
                        series -> new CfDescription(dataset.info(), series, publication))))
        .sorted(
            Comparator.comparing((ListedImage image) -> image.id().time())
                .thenComparing(image -> image.id().toString()))
        .toList();
  }

  /** Has each of some images gathered from its tiles and written, and counts it on the meter. */
  public <W extends Serializable, R> List<R> write(
      List<ListedImage> images, Function<ListedImage, W> work, Action<W, R> action, Meter meter)
      throws IOException {
    return images.isEmpty() ? List.of() : Rdds.collect(gather(images, work, action, meter));
  }

  /** The same, with the results left on the executors. */
  public <W extends Serializable, R> JavaRDD<R> gather(
      List<ListedImage> images, Function<ListedImage, W> work, Action<W, R> action, Meter meter)
      throws IOException {
    JavaSparkContext spark = dataset.engine().context();
    double taskBytes =
        ReadPlan.partitionBytes(
            images.stream().mapToDouble(ListedImage::rawBytes).sum(),
            spark.defaultParallelism(),
            MAX_TASK_BYTES);
    List<Map.Entry<ReadBlock<HashMap<ImageId, W>>, Double>> blocks = new ArrayList<>();
    for (List<ListedImage> month :
        images.stream()
            .collect(Collectors.groupingBy(ListedImage::month, TreeMap::new, Collectors.toList()))
            .values()) {
      Set<ImageId> ids = month.stream().map(ListedImage::id).collect(Collectors.toSet());
      List<PlannedFile> files =
          dataset.files(
              0,
              month.get(0).month(),
              scan -> ids.contains(ImageId.of(scan.series(), scan.time())));
      // In this order neighbours share their row groups.
      month.sort(
          Comparator.comparing((ListedImage image) -> image.label().channel())
              .thenComparing(image -> image.id().time()));
      for (List<ListedImage> run : ReadPlan.pack(month, ListedImage::rawBytes, taskBytes)) {
        blocks.add(
            Map.entry(
                block(run, files, work), run.stream().mapToDouble(ListedImage::rawBytes).sum()));
      }
    }
    List<List<ReadBlock<HashMap<ImageId, W>>>> partitions =
        ReadPlan.pack(blocks, Map.Entry::getValue, taskBytes).stream()
            .map(own -> own.stream().map(Map.Entry::getKey).toList())
            .toList();
    ImageGathering<W, R> task =
        new ImageGathering<>(dataset.rows(), dataset.info(), publication, action, meter.counter());
    return Rdds.parallelize(spark, partitions, Math.max(1, partitions.size()))
        .flatMap(List::iterator)
        .flatMap(task::run);
  }

  private static <W extends Serializable> ReadBlock<HashMap<ImageId, W>> block(
      List<ListedImage> images, List<PlannedFile> files, Function<ListedImage, W> work) {
    HashMap<ImageId, W> works = new HashMap<>();
    images.forEach(image -> works.put(image.id(), work.apply(image)));
    return ReadBlock.of(
        works,
        files,
        images.stream().map(ListedImage::tileBox).reduce(Window.EMPTY, Window::union),
        images.stream()
            .map(image -> TimeSpan.at(image.id().time()))
            .reduce(TimeSpan::hull)
            .orElseThrow(),
        images.stream().map(image -> image.label().channel()).collect(Collectors.toSet()));
  }
}
