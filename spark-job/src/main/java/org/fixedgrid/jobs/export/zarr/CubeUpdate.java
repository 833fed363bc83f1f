package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportSource;
import org.fixedgrid.jobs.export.image.Exported;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ListedImage;
import org.fixedgrid.jobs.export.stac.Stac;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.incremental.IncrementalJob;
import org.fixedgrid.store.incremental.MonthInput;
import org.fixedgrid.store.incremental.MonthPages;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.ReadPlan;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Meter;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Brings a cube up to date with a dataset, in commits that each leave a whole cube. */
public final class CubeUpdate extends IncrementalJob<CubeUpdate.MonthImages> {
  private static final long BATCH_BYTES_PER_CORE = 1L << 30;

  /** The driver holds the name of each chunk until the commit, and as many images. */
  private static final long CHUNKS_PER_COMMIT = 100_000;

  private final ExportSource source;
  private final ZarrStore store;
  private final long chunksPerCommit;
  private final @Nullable ChunkShape shape;
  private final Storage storage;
  private final Path root;
  private final MonthPages<Inputs> pages;
  private final SortedMap<YearMonth, Inputs> inputs;

  /** Tells this run's dataset and bands from others that go into the same cube. */
  private final String feed;

  private final SortedSet<YearMonth> sharedRemovals = new TreeSet<>();
  private Cube layout;
  private boolean hasImages;
  private long written;
  private long bytes;
  private long removed;

  // Each commit of early times moves the later ones again. It is made as large as what the last one
  // moved, which keeps that to half the work.
  private long movedChunks;
  private long movedBytes;

  /** What a month of the cube was last written from, by the {@link #feed}. */
  record Inputs(SortedMap<String, MonthInput> feeds) {
    static MonthPages<Inputs> pages(Storage storage, Path root) {
      return new MonthPages<>(storage, root, Cube.PAGES, "-inputs.json", Inputs.class);
    }

    /** Such that every feed looks at the month again. */
    Inputs forgotten() {
      SortedMap<String, MonthInput> unknown = new TreeMap<>(feeds);
      unknown.replaceAll((feed, input) -> MonthInput.unknown(input.used()));
      return new Inputs(unknown);
    }
  }

  /** How many images of a month are selected. A cube needs no counts, as it keeps what it has. */
  record MonthImages(int count, ScanCounts offered) implements IncrementalJob.Plan {}

  private CubeUpdate(
      ExportSource source,
      ZarrStore store,
      Path root,
      @Nullable ChunkShape asked,
      long chunksPerCommit)
      throws IOException {
    super(source.dataset().engine(), List.of(source.dataset()), "image", BATCH_BYTES_PER_CORE);
    this.source = source;
    this.store = store;
    this.root = root;
    this.chunksPerCommit = chunksPerCommit;
    storage = source.dataset().rows().storage();
    pages = Inputs.pages(storage, root);
    inputs = pages.all();
    layout = store.cube();
    shape = layout.chunksFor(asked, root);
    feed =
        String.join(
            " ",
            source.dataset().dataset().manifests().map(ManifestList::id).orElse(""),
            source.dataset().info().box().toString(),
            source.selection().bandsKey());
  }

  /** {@code chunks} is null for those that the cube has, or the usual ones. */
  public static Exported run(
      ExportSource source, Path root, @Nullable ChunkShape chunks, Stac stac, PrintWriter progress)
      throws IOException {
    return run(source, root, chunks, stac, progress, CHUNKS_PER_COMMIT);
  }

  static Exported run(
      ExportSource source,
      Path root,
      @Nullable ChunkShape chunks,
      Stac stac,
      PrintWriter progress,
      long chunksPerCommit)
      throws IOException {
    Storage storage = source.dataset().rows().storage();
    if (source.months().isEmpty() && !storage.exists(new Path(root, Cube.FILE))) {
      return new Exported(0, 0, 0, false, List.of(), List.of());
    }
    try (ZarrStore store = ZarrStore.lock(storage, root, source.dataset().info())) {
      Exported done = new CubeUpdate(source, store, root, chunks, chunksPerCommit).run(progress);
      if (stac.isWanted() && !store.cube().groups().isEmpty()) {
        CubeItems.write(source.dataset().engine(), root, store.cube(), stac);
      }
      return done;
    }
  }

  private Exported run(PrintWriter progress) throws IOException {
    Skipped skipped = update(progress);
    store.describe(source.publication());
    List<String> notes = new ArrayList<>(skipped.kept().lines());
    if (!sharedRemovals.isEmpty()) {
      notes.add(
          "Images that were taken out of "
              + Words.months(sharedRemovals)
              + " also had pixels of another dataset. Export that one again to bring its part"
              + " back.");
    }
    return new Exported(
        written,
        bytes,
        removed,
        hasImages || removed > 0 || !skipped.unchanged().isEmpty(),
        notes,
        layout.groups().stream()
            .map(group -> StringUtils.chop(group.path()))
            .filter(path -> !path.isEmpty())
            .toList());
  }

  @Override
  protected SortedSet<YearMonth> months() throws IOException {
    SortedSet<YearMonth> months = source.months();
    // A month may have lost all of its selected images.
    Stream.concat(
            inputs.keySet().stream().filter(month -> madeFrom(month).isPresent()),
            layout.months().stream().filter(source.dataset().months()::contains))
        .filter(month -> source.times().overlaps(TimeSpan.of(month)))
        .forEach(months::add);
    return months;
  }

  @Override
  protected List<YearMonth> borders(YearMonth month) {
    return List.of();
  }

  // Another feed may have written other pixels since, even if the rows are again what they were.
  @Override
  protected String options(YearMonth month) {
    return source.times().intersection(TimeSpan.of(month))
        + " "
        + source
            .dataset()
            .dataset()
            .manifests()
            .flatMap(list -> list.month(month))
            .map(ManifestList.Month::revision)
            .orElse(0L);
  }

  @Override
  protected Optional<MonthInput> madeFrom(YearMonth month) {
    return Optional.ofNullable(inputs.get(month)).map(page -> page.feeds.get(feed));
  }

  @Override
  protected long batchBytes() {
    return Math.max(super.batchBytes(), movedBytes);
  }

  // The layout is settled first, so that no commit has to move what an earlier one wrote.
  @Override
  protected void foresee(List<YearMonth> stale) throws IOException {
    for (YearMonth month : stale) {
      layout = CubeLayout.makeRoom(layout, source.images(month), shape);
    }
    layout = CubeLayout.named(layout);
  }

  @Override
  protected MonthImages plan(YearMonth month) throws IOException {
    Manifest manifest = source.dataset().manifest(month);
    return new MonthImages(
        (int) manifest.scans().stream().filter(source::keeps).count(),
        ScanCounts.none().add("months", month, manifest.everHeld().isEmpty() ? 0 : 1));
  }

  @Override
  protected void write(List<Due<MonthImages>> batch, Meter meter) throws IOException {
    meter.expect(batch.stream().mapToLong(due -> due.plan().count).sum());
    hasImages |= batch.stream().anyMatch(due -> due.plan().count > 0);
    List<Due<MonthImages>> months =
        batch.stream()
            .filter(
                due ->
                    due.plan().count > 0
                        || layout.months().contains(due.month())
                        || madeFrom(due.month()).isPresent())
            .toList();
    for (List<Due<MonthImages>> run :
        ReadPlan.pack(months, due -> due.plan().count, CHUNKS_PER_COMMIT)) {
      CubeGrowth growth = new CubeGrowth(source, run.stream().map(Due::month).toList());
      CubeState state = store.state(growth.pageMonths());
      recordOldChunks(state);
      List<ListedImage> missing = growth.missingFrom(state.images());
      meter
          .counter()
          .add(Math.max(0, run.stream().mapToInt(due -> due.plan().count).sum() - missing.size()));
      do {
        List<ListedImage> images = first(missing);
        missing = missing.subList(images.size(), missing.size());
        state = commit(growth, state, images, missing.isEmpty() ? run : List.of(), meter);
      } while (!missing.isEmpty());
    }
  }

  // Release 1.1.0 did not list an image's chunks. From here on the loss of one shows.
  private void recordOldChunks(CubeState state) {
    for (ImageFiles.Found found :
        ImageFiles.survey(
            source.dataset().engine(), root, state, image -> image.chunks() == null, false)) {
      CubeImage image = Objects.requireNonNull(state.images().get(found.id())).with(found.sound());
      state
          .images()
          .put(CubeImages.Band.of(found.id()), found.faults().isEmpty() ? image : image.lost());
    }
  }

  /** As many of some images as one commit takes, up to the end of a time. */
  private List<ListedImage> first(List<ListedImage> images) {
    double chunks = 0;
    int end = 0;
    while (end < images.size()
        && (chunks < Math.max(chunksPerCommit, movedChunks)
            || images.get(end).id().time().equals(images.get(end - 1).id().time()))) {
      ListedImage image = images.get(end++);
      Cube.Group group = layout.group(image.id().series()).orElseThrow();
      List<ZarrArray> arrays = group.arrays(group.band(image.label()).orElseThrow());
      chunks +=
          (double) new ZarrArray.Slice(arrays.get(0), 0).chunks(image.window()).size()
              * arrays.size()
              / group.shape().times();
    }
    return images.subList(0, end);
  }

  /** {@code concluded} are the months that lack nothing once these images are in. */
  private CubeState commit(
      CubeGrowth growth,
      CubeState old,
      List<ListedImage> images,
      List<Due<MonthImages>> concluded,
      Meter meter)
      throws IOException {
    CubeImages held = new CubeImages().addAll(old.images());
    Map<ImageId, Overlay> overlays = growth.add(held, images);
    List<CubeImage> gone = concluded.isEmpty() ? List.of() : growth.conclude(layout, held);
    CubeState next = CubeState.counted(layout, held);
    SortedSet<YearMonth> moving = CubeChange.monthsThatMove(old.cube(), next.cube());
    List<YearMonth> changing = Stream.concat(moving.stream(), held.months().stream()).toList();
    moving.addAll(CubeChange.monthsThatShareFiles(old.cube(), changing));
    moving.addAll(CubeChange.monthsThatShareFiles(next.cube(), changing));
    moving.removeAll(held.months());
    CubeImages later = store.state(moving).images();
    old.images().addAll(later);
    held.addAll(later);

    CubeChange change = new CubeChange(old, next, overlays);
    Transaction transaction = store.begin();
    stage(transaction, images, change, held, meter);
    gone.stream()
        .filter(image -> image.parts().size() > 1)
        .forEach(image -> sharedRemovals.add(TileLabel.monthOf(image.time())));
    for (Due<MonthImages> due : concluded) {
      SortedMap<String, MonthInput> feeds = new TreeMap<>();
      Inputs before = inputs.get(due.month());
      if (before != null) {
        feeds.putAll(
            sharedRemovals.contains(due.month()) ? before.forgotten().feeds : before.feeds);
      }
      feeds.put(feed, due.input());
      pages.put(transaction, due.month(), new Inputs(feeds));
    }
    store.commit(transaction, old, next, change);
    layout = next.cube();
    written += images.size();
    removed += gone.size();
    return next;
  }

  private void stage(
      Transaction transaction,
      List<ListedImage> images,
      CubeChange change,
      CubeImages held,
      Meter meter)
      throws IOException {
    JavaSparkContext spark = source.dataset().engine().context();
    ChunkStaging staging = new ChunkStaging(storage, root.toString(), transaction.area());
    boolean isDeep = shape != null && shape.times() > 1;
    List<ImageChunks.Staged> moved = isDeep ? List.of() : staging.moved(spark, change);
    movedChunks = moved.stream().mapToLong(image -> image.files().size()).sum();
    movedBytes =
        moved.stream().flatMap(image -> image.files().stream()).mapToLong(StagedFile::bytes).sum();
    for (List<ImageChunks.Staged> some :
        List.of(
            moved,
            isDeep
                ? new DeepChunks(storage, root.toString(), transaction.area())
                    .stage(source, images, change, meter)
                : staging.fresh(source, images, change, meter))) {
      for (ImageChunks.Staged image : some) {
        held.put(
            CubeImages.Band.of(image.id()),
            Objects.requireNonNull(held.get(image.id())).with(image.chunks()));
        image.files().forEach(transaction::add);
        bytes += image.files().stream().mapToLong(StagedFile::bytes).sum();
      }
    }
    staging.blanks(spark, change, transaction.places()).forEach(transaction::add);
  }
}
