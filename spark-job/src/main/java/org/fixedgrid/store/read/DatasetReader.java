package org.fixedgrid.store.read;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestBuilder;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A dataset, month by month from its manifests. A month without one is surveyed when it is asked
 * for, which gives the same and takes longer.
 */
public final class DatasetReader {
  /** A month is planned with the one before it, and then read. */
  private static final int CACHED_MONTHS = 3;

  /** More months are kept while they have no more scans than this, in about 50 MB. */
  private static final int CACHED_SCANS = 300_000;

  private static final int SURVEYS_PER_CORE = 2;

  private final Engine engine;
  private final DatasetFolder dataset;
  private final DatasetRows rows;
  private final List<YearMonth> months;
  private final DatasetInfo info;
  private final @Nullable DerivedScans derived;
  private final Map<YearMonth, Manifest> manifests = new LinkedHashMap<>();
  private final Map<YearMonth, List<SeriesKey>> surveyedSeries = new HashMap<>();

  public DatasetReader(Engine engine, DatasetFolder dataset) throws IOException {
    this.engine = engine;
    this.dataset = dataset;
    info = dataset.info();
    derived = null;
    rows = DatasetRows.of(engine.storage(), dataset);
    months = dataset.months();
  }

  private DatasetReader(DatasetReader stored, Derivation derivation) {
    engine = stored.engine;
    dataset = stored.dataset;
    months = stored.months;
    rows = stored.rows.deriving(derivation);
    info = stored.info.withSettings(derivation.settings());
    derived = new DerivedScans(stored, derivation);
  }

  /**
   * The same dataset, seen through some expressions. Its manifests and rows are then those of the
   * selected bands, defined or stored, and its settings include the expressions.
   */
  public DatasetReader deriving(Expressions expressions, Selection selection) throws IOException {
    if (expressions.isEmpty()) {
      return this;
    }
    Derivation.Offer offer =
        Derivation.Offer.of(series(months), info.layers(), info.kind() != DatasetKind.MEANS);
    return new DatasetReader(this, new Derivation(engine.sql(), expressions, selection, offer));
  }

  /** Sentences on the scans that lacked a band of the expressions, in the months read so far. */
  public List<String> lackingScans() {
    return derived == null ? List.of() : derived.lacking();
  }

  public Engine engine() {
    return engine;
  }

  public DatasetFolder dataset() {
    return dataset;
  }

  public DatasetInfo info() {
    return info;
  }

  public DatasetRows rows() {
    return rows;
  }

  /** Those that had a folder or a manifest when the dataset was opened, in order. */
  public List<YearMonth> months() {
    return months;
  }

  /** Those of some months that have rows to read. A loss in any of them stops the run. */
  public List<YearMonth> present(Collection<YearMonth> within) throws IOException {
    dataset.list(months.stream().filter(within::contains).toList());
    List<YearMonth> present = new ArrayList<>();
    for (YearMonth month : within) {
      if (!month(month).files().isEmpty()) {
        present.add(month);
      }
    }
    return present;
  }

  /** Whether any month has rows, or had them once. */
  public boolean hasRows() throws IOException {
    for (YearMonth month : months) {
      if (dataset.manifests().flatMap(list -> list.month(month)).isPresent()
          || !dataset.unchecked(month).files().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** As in {@link DatasetFolder#month}. One that the dataset did not have is empty. */
  public DatasetMonth month(YearMonth month) throws IOException {
    return Collections.binarySearch(months, month) >= 0
        ? dataset.month(month)
        : DatasetMonth.withoutFiles(month, dataset.manifests().orElse(null));
  }

  /** Empty if the month is absent. A scan's digest changes whenever its pixels do. */
  public Manifest manifest(YearMonth month) throws IOException {
    if (derived != null) {
      return derived.manifest(month);
    }
    ManifestList.Month recorded = month(month).recorded();
    return storedManifest(month).salted(recorded == null ? 0 : recorded.salt());
  }

  /** With the digests that a survey of the rows gives. */
  public Manifest storedManifest(YearMonth month) throws IOException {
    DatasetMonth found = month(month);
    if (found.isAbsent() || (found.recorded() == null && found.files().isEmpty())) {
      return Manifest.EMPTY;
    }
    Manifest manifest = manifests.get(month);
    if (manifest == null) {
      manifest = read(found);
      while (manifests.size() >= CACHED_MONTHS
          && manifests.values().stream().mapToInt(each -> each.scans().size()).sum()
              > CACHED_SCANS) {
        manifests.remove(manifests.keySet().iterator().next());
      }
      manifests.put(month, manifest);
    }
    return manifest;
  }

  // A manifest goes when a later commit replaces it, while the files that were listed stay.
  private Manifest read(DatasetMonth month) throws IOException {
    ManifestList.Month recorded = month.recorded();
    if (recorded == null) {
      return survey(month.files()).build(month.month());
    }
    Path file = new Path(dataset.root(), recorded.manifest());
    Manifest manifest =
        Manifest.read(engine.storage(), file)
            .orElseGet(() -> survey(month.files()).build(month.month()));
    if (!manifest.digest().equals(recorded.digest())) {
      throw new JobException(
          "The rows of "
              + month.month()
              + " in "
              + dataset.root()
              + " are not those that "
              + ManifestList.FILE
              + " lists; restore the month and "
              + file
              + " from one copy");
    }
    return manifest;
  }

  /** What some files hold. It reads their labels, and in the tile layout no pixel. */
  public ManifestBuilder survey(List<DataFile> files) {
    if (files.isEmpty()) {
      return new ManifestBuilder();
    }
    DatasetRows where = rows;
    Workers workers = engine.workers().reading(dataset.root());
    return workers
        .partition(files, Math.min(files.size(), SURVEYS_PER_CORE * workers.parallelism()))
        .gather(where::survey)
        .reduce(ManifestBuilder::add)
        .orElseThrow();
  }

  /** Those of some months, each once. Where a month has a manifest, this opens no file. */
  public Set<SeriesKey> series(Collection<YearMonth> some) throws IOException {
    Set<SeriesKey> series = new LinkedHashSet<>();
    for (YearMonth month : some) {
      ManifestList.Month recorded = month(month).recorded();
      if (recorded == null && !surveyedSeries.containsKey(month)) {
        surveyedSeries.put(
            month,
            storedManifest(month).scans().stream().map(StoredScan::series).distinct().toList());
      }
      series.addAll(
          recorded == null ? surveyedSeries.getOrDefault(month, List.of()) : recorded.series());
    }
    return derived == null
        ? series
        : series.stream()
            .flatMap(derived::series)
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /**
   * The files of a month that have rows of the wanted scans.
   *
   * @param index the place of this dataset among those that are read together
   */
  public List<PlannedFile> files(int index, YearMonth month, Predicate<StoredScan> wanted)
      throws IOException {
    return derived == null
        ? PlannedFile.of(index, manifest(month), wanted)
        : derived.files(index, month, wanted);
  }
}
