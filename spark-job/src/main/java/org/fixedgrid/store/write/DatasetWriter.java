package org.fixedgrid.store.write;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.commit.InFlight;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.Absence;
import org.fixedgrid.store.dataset.Absences;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestBuilder;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;
import org.jspecify.annotations.Nullable;

/**
 * Changes a dataset, one commit at a time. Data files come and go only through it, so that every
 * commit carries the manifests of the months that it changes.
 */
public final class DatasetWriter {
  /** Bounds the work that a crash can lose while an older dataset gains its manifests. */
  private static final int SURVEYED_FILES_PER_COMMIT = 10_000;

  private final Engine engine;
  private final OutputFolder lock;
  private final String prefix;
  private final Path root;
  private DatasetInfo info;
  private @Nullable DatasetInfo described;
  private ManifestList list;
  private boolean isListStale;

  /** As it was after some commit, and so as it is in the months that were not written since. */
  private @Nullable DatasetFolder found;

  private final Set<YearMonth> writtenSince = new HashSet<>();

  /** Those of the last commit, which may not be in place yet. */
  private Map<YearMonth, Manifest> latest = Map.of();

  private @Nullable Absences absences;
  private @Nullable Transaction open;
  private ManifestBuilder added = new ManifestBuilder();
  private final SortedMap<YearMonth, Manifest> changed = new TreeMap<>();

  /** What the next commit changes in the list, once its months' manifests are there. */
  private final List<UnaryOperator<ManifestList>> listChanges = new ArrayList<>();

  /**
   * Opens a dataset or starts one. Months that have no manifest get theirs at once.
   *
   * @param prefix the dataset's folder within the locked one: empty, or ending in a slash
   * @param info describes the dataset from the next commit on
   */
  public DatasetWriter(
      Engine engine, OutputFolder lock, String prefix, DatasetInfo info, PrintWriter progress)
      throws IOException {
    this(engine, lock, prefix, info);
    if (found != null) {
      // The manifests are committed under the description that the dataset has.
      this.info = found.info();
      addManifests(new DatasetReader(engine, found), progress);
      this.info = info;
    }
  }

  /** Reads no month, as any may be damaged. */
  public static DatasetWriter forRepair(
      Engine engine, OutputFolder lock, String prefix, DatasetInfo info) throws IOException {
    return new DatasetWriter(engine, lock, prefix, info);
  }

  private DatasetWriter(Engine engine, OutputFolder lock, String prefix, DatasetInfo info)
      throws IOException {
    this.engine = engine;
    this.lock = lock;
    this.prefix = prefix;
    root = prefix.isEmpty() ? lock.root() : new Path(lock.root(), prefix);
    DatasetFolder existing = DatasetFolder.find(lock.storage(), root).orElse(null);
    found = existing;
    list =
        Optional.ofNullable(existing)
            .flatMap(DatasetFolder::manifests)
            .orElseGet(ManifestList::create);

    if (existing != null) {
      described =
          Release.VERSION.equals(existing.version().fixedgridVersion())
                  && existing.manifests().isPresent()
              ? existing.info()
              : null;
    }
    this.info = info;
  }

  private void addManifests(DatasetReader dataset, PrintWriter progress) throws IOException {
    Set<String> stored = new HashSet<>();
    for (FileStatus file : lock.storage().list(new Path(root, ManifestList.FOLDER))) {
      stored.add(ManifestList.FOLDER + "/" + file.getPath().getName());
    }
    List<YearMonth> lacking = new ArrayList<>();
    for (YearMonth month : dataset.months()) {
      if (!list.hasExpired(month)
          && list.month(month).filter(each -> stored.contains(each.manifest())).isEmpty()) {
        // A month that is not whole cannot be surveyed, and is refused when it is read.
        DatasetMonth listed = dataset.dataset().unchecked(month);
        if (!listed.files().isEmpty() && listed.isWhole()) {
          lacking.add(month);
        }
      }
    }
    AtomicInteger done = new AtomicInteger();
    try (Progress unused =
        new Progress(progress, "manifest", done::get, () -> (double) done.get() / lacking.size())) {
      int files = 0;
      for (YearMonth month : lacking) {
        Manifest manifest = dataset.storedManifest(month);
        stage(month, manifest);
        files += manifest.files().size();
        if (done.incrementAndGet() == lacking.size() || files >= SURVEYED_FILES_PER_COMMIT) {
          commit();
          files = 0;
        }
      }
    }
    lock.awaitCommit();
  }

  /** Whether nothing has been committed to it yet. */
  public boolean isNew() {
    return found == null && described == null;
  }

  /** Changes the description, with the next commit. */
  public void describe(DatasetInfo other) {
    info = other;
  }

  /** The dataset, with all that has been committed in place. It must not be new. */
  public DatasetReader reader() throws IOException {
    if (found == null || !writtenSince.isEmpty()) {
      lock.awaitCommit();
      found = DatasetFolder.open(lock.storage(), root.toString());
      writtenSince.clear();
    }
    return new DatasetReader(engine, found);
  }

  /** Lists many months at once, for {@link #month}. */
  public void list(Collection<YearMonth> months) throws IOException {
    if (found != null) {
      found.list(months);
    }
  }

  /** A month with all that has been committed to it, whether or not it is whole. */
  public DatasetMonth month(YearMonth month) throws IOException {
    if (writtenSince.contains(month)) {
      return reader().dataset().unchecked(month);
    }
    return found == null ? DatasetMonth.withoutFiles(month, null) : found.unchecked(month);
  }

  /** The transaction that the next commit ends, for what is committed beside the rows. */
  public Transaction transaction() {
    if (open == null) {
      open = lock.begin();
    }
    return open;
  }

  /**
   * For files that are written as {@code rows} says, which in a conversion is the encoding to be.
   */
  public DataFiles.Destination destination(DatasetInfo rows) {
    return new DataFiles.Destination(transaction().area(), prefix, rows);
  }

  /** Adds files that were written to the {@link #destination}. */
  public void add(DataFiles files) {
    files.staged.forEach(transaction()::add);
    added.add(files.manifest);
  }

  /** Removes some of the files that have been committed, each once. */
  public void remove(List<DataFile> files) throws IOException {
    DatasetReader dataset = reader();
    for (Map.Entry<YearMonth, List<DataFile>> month :
        files.stream().collect(Collectors.groupingBy(DataFile::month)).entrySet()) {
      Manifest before = manifest(month.getKey());
      ManifestBuilder rest = new ManifestBuilder();
      if (!Set.copyOf(month.getValue()).containsAll(before.dataFiles())) {
        rest.add(before).remove(dataset.survey(month.getValue()).build(month.getKey()));
      }
      changed.put(month.getKey(), rest.build(month.getKey()));
    }
    files.forEach(file -> transaction().remove(prefix + file.place()));
  }

  /** Removes what has been committed to a month, whole or not. */
  public void clear(YearMonth month) throws IOException {
    DatasetMonth before = month(month);
    before.files().forEach(file -> transaction().remove(prefix + file.place()));
    if (before.recorded() != null || !before.files().isEmpty()) {
      changed.put(month, Manifest.EMPTY);
    }
    if (before.lostScans() > 0) {
      recordLost(month, 0);
    }
  }

  /** Has a month's manifest list only some of its files, and deletes those that are damaged. */
  public void keepOnly(YearMonth month, Manifest before, Manifest sound, List<DataFile> damaged) {
    latest = Map.of(month, before);
    damaged.forEach(file -> transaction().remove(prefix + file.place()));
    changed.put(month, sound);
  }

  /** The tables of a dataset of scans, with all that this writer has staged. */
  public Absences absences() throws IOException {
    if (absences == null) {
      absences = new Absences(lock.storage(), root);
    }
    return absences;
  }

  /** As {@link Absences#stage}. A month that has lost scans must be listed by this commit. */
  public void changeAbsences(YearMonth month, Collection<ScanId> ended, Collection<Absence> begun)
      throws IOException {
    int before = absences().of(month, Absence.State.LOST).size();
    absences().stage(transaction(), month, ended, begun);
    int after = absences().of(month, Absence.State.LOST).size();
    if (after != before) {
      recordLost(month, after);
    }
  }

  /** While a listed month has lost scans, nothing is made from it. */
  public void recordLost(YearMonth month, int scans) {
    changeList(month, now -> now.withLostScans(month, scans));
  }

  /** For a month whose pixels change in a way that no scan's digest shows. */
  public void salt(YearMonth month) {
    changeList(month, now -> now.withNewSalt(month));
  }

  /** Deletes a month for good. Those before it must have expired. */
  public void expire(DatasetMonth month) {
    month.files().forEach(file -> transaction().remove(prefix + file.place()));
    changeList(month.month(), now -> now.expiring(month.month()));
  }

  public boolean hasExpired(YearMonth month) {
    return list.hasExpired(month);
  }

  private void changeList(YearMonth month, UnaryOperator<ManifestList> change) {
    listChanges.add(
        now -> {
          writtenSince.add(month);
          return change.apply(now);
        });
  }

  /** What the open transaction leaves of a month, before its new files. */
  public Manifest manifest(YearMonth month) throws IOException {
    Manifest known = changed.getOrDefault(month, latest.get(month));
    if (known != null) {
      return known;
    }
    DatasetMonth listed = month(month);
    if (listed.isAbsent()) {
      throw new JobException(
          "Cannot add to "
              + new Path(root, "month=" + month)
              + ": the month has a manifest, but is not there."
              + " Mount or restore it. If it is gone for good, run check --repair");
    }
    if (listed.recorded() == null && listed.files().isEmpty()) {
      return Manifest.EMPTY;
    }
    // The files of a month that is not whole are named only once no commit is in the way.
    lock.awaitCommit();
    return reader().storedManifest(month);
  }

  /** As {@link Transaction#commitInBackground}. */
  public void commit() throws IOException {
    SortedMap<YearMonth, Manifest> next = new TreeMap<>(changed);
    for (YearMonth month : added.months()) {
      next.put(
          month, new ManifestBuilder().add(manifest(month)).add(added.build(month)).build(month));
    }
    for (Map.Entry<YearMonth, Manifest> month : next.entrySet()) {
      month.setValue(month.getValue().after(committed(month.getKey())));
      stage(month.getKey(), month.getValue());
    }
    for (UnaryOperator<ManifestList> change : listChanges) {
      list = change.apply(list);
      isListStale = true;
    }
    if (!info.equals(described)) {
      transaction().put(prefix + DatasetInfo.FILE, info.json());
    }
    if (described == null || isListStale) {
      transaction().put(prefix + ManifestList.FILE, Json.gzipped(list));
    }
    transaction().commitInBackground();
    described = info;
    isListStale = false;
    latest = next;
    open = null;
    added = new ManifestBuilder();
    changed.clear();
    listChanges.clear();
  }

  /** Empty if the month's manifest has been lost. */
  private Manifest committed(YearMonth month) throws IOException {
    Optional<ManifestList.Month> recorded = list.month(month);
    if (latest.containsKey(month) || recorded.isEmpty()) {
      return latest.getOrDefault(month, Manifest.EMPTY);
    }
    lock.awaitCommit();
    return Manifest.read(lock.storage(), new Path(root, recorded.get().manifest()))
        .orElse(Manifest.EMPTY);
  }

  private void stage(YearMonth month, Manifest manifest) throws IOException {
    String place = ManifestList.FOLDER + "/" + month + "-" + UUID.randomUUID() + ".json.gz";
    transaction().add(transaction().area().write(prefix + place, manifest.bytes()));
    list.month(month).ifPresent(old -> transaction().remove(prefix + old.manifest()));
    list = list.with(month, manifest, place);
    isListStale = true;
    writtenSince.add(month);
  }

  /** Once the last commit is in place, deletes the folders of some months that it left empty. */
  public void dropEmptyFolders(Collection<YearMonth> months) throws IOException {
    lock.awaitCommit();
    InFlight.forEach(months, month -> dropIfEmpty(new Path(root, "month=" + month)));
  }

  private boolean dropIfEmpty(Path folder) throws IOException {
    boolean isEmpty = true;
    for (FileStatus entry : lock.storage().list(folder)) {
      isEmpty &= entry.isDirectory() && dropIfEmpty(entry.getPath());
    }
    if (isEmpty) {
      lock.storage().delete(folder);
    }
    return isEmpty;
  }
}
