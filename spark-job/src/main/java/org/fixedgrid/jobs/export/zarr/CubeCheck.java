package org.fixedgrid.jobs.export.zarr;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.Checked;
import org.fixedgrid.store.dataset.Faults;
import org.fixedgrid.store.incremental.MonthPages;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** Checks a cube, month by month. A repair marks images as lost, and export writes them again. */
public final class CubeCheck implements Checked {
  private final Engine engine;
  private final Storage storage;
  private final Path root;

  /** A cube of version 1 has no pages, so it is read whole. */
  private @Nullable CubeImages oldImages;

  public CubeCheck(Engine engine, String path) throws IOException {
    this.engine = engine;
    storage = engine.storage();
    root = storage.qualify(path);
  }

  public static boolean isCube(Storage storage, String path) throws IOException {
    Path root = storage.qualify(path);
    return !storage.isFile(root)
        && (storage.exists(new Path(root, Cube.FILE))
            || storage.exists(new Path(root, Cube.PAGES)));
  }

  @Override
  public DatasetKind kind() throws IOException {
    return Cube.read(storage, root).command();
  }

  @Override
  public Faults check(Predicate<YearMonth> deep, Remedy remedy, PrintWriter progress)
      throws IOException {
    Faults faults = new Faults();
    if (OutputFolder.isMidCommit(storage, root)) {
      if (remedy == Remedy.NONE) {
        throw new JobException(
            root
                + " is in the middle of a commit. If a run is writing to it, try again in a moment;"
                + " if one died, run it again to finish");
      }
      OutputFolder.lock(storage, root).close();
    }
    Cube cube;
    try {
      cube = open();
      for (YearMonth month : cube.months()) {
        CubeImages unused = images(cube, List.of(month));
      }
    } catch (Cube.Damage e) {
      faults.addLostList(e.place(root), "restore it from a copy, or export to another --out");
      return faults;
    }
    // Taking the lock writes the metadata again, so these are looked at first.
    List<String> documents = unreadableDocuments(cube);
    documents.forEach(
        place ->
            faults.add(new Faults.Fault(place, "is missing or damaged", remedy != Remedy.NONE)));
    if (remedy == Remedy.NONE) {
      checkChunks(cube, deep, null, faults, progress);
    } else {
      try (ZarrStore store = ZarrStore.lock(storage, root, cube.info())) {
        oldImages = null;
        checkChunks(store.cube(), deep, store, faults, progress);
      }
    }
    return faults;
  }

  private Cube open() throws IOException {
    Cube cube = Cube.read(storage, root);
    oldImages = null;
    if (cube.version() < Cube.VERSION) {
      CubeState state = FirstVersion.read(storage, root, cube);
      oldImages = state.images();
      return state.cube();
    }
    return cube;
  }

  private CubeImages images(Cube cube, List<YearMonth> months) throws IOException {
    return oldImages == null
        ? CubeImages.read(storage, root, cube, months)
        : oldImages.only(months);
  }

  private List<String> unreadableDocuments(Cube cube) throws IOException {
    List<String> places = new ArrayList<>();
    for (String place :
        new ZarrMetadata(cube)
            .files().keySet().stream()
                .filter(name -> !name.endsWith(ZarrMetadata.GDAL_NOTES))
                .toList()) {
      try {
        Object unused = Json.read(storage.readText(new Path(root + "/" + place)), Object.class);
      } catch (FileNotFoundException | JsonProcessingException e) {
        places.add(place);
      }
    }
    return places;
  }

  private void checkChunks(
      Cube cube,
      Predicate<YearMonth> deep,
      @Nullable ZarrStore store,
      Faults faults,
      PrintWriter progress)
      throws IOException {
    checkCoordinates(new ZarrMetadata(cube).coordinates(), Integer.MAX_VALUE, store, faults);
    for (Cube.Group group : cube.groups()) {
      for (int chunk = 0; chunk * ZarrMetadata.COORDINATE_CHUNK < group.length(); chunk++) {
        // Release 1.1.0 left zeros after the last time.
        int times = group.length() - chunk * ZarrMetadata.COORDINATE_CHUNK;
        checkCoordinates(
            TimeAxis.chunks(
                root,
                group,
                images(cube, group.monthsOf(chunk, ZarrMetadata.COORDINATE_CHUNK)),
                chunk),
            times,
            store,
            faults);
      }
    }
    AtomicInteger done = new AtomicInteger();
    int months = cube.months().size();
    long lost = 0;
    boolean hasOld = false;
    try (Progress unused =
        new Progress(progress, "month", done::get, () -> (double) done.get() / months)) {
      for (YearMonth month : cube.months()) {
        CubeState state = new CubeState(cube, images(cube, List.of(month)));
        checkMonth(state, month, deep.test(month), store, faults);
        lost += state.images().all().filter(CubeImage::isLost).count();
        hasOld |= state.images().all().anyMatch(image -> image.chunks() == null);
        done.incrementAndGet();
      }
    }
    if (lost > 0) {
      faults.note(
          "Run export to restore "
              + Words.count(lost, "image")
              + ". Until then the lost parts read as missing.");
    }
    if (hasOld) {
      faults.note(
          "Release 1.1.0 did not list an image's chunks, so the loss of some of them shows only"
              + " after the next export.");
    }
  }

  /** Only the first {@code rows} of each chunk of times are compared. */
  private void checkCoordinates(
      Map<String, byte[]> chunks, int rows, @Nullable ZarrStore store, Faults faults)
      throws IOException {
    for (Map.Entry<String, byte[]> chunk : chunks.entrySet()) {
      Path file = new Path(root + "/" + chunk.getKey());
      byte[] stored = storage.exists(file) ? storage.read(file) : new byte[0];
      byte[] wanted = chunk.getValue();
      int length =
          rows >= ZarrMetadata.COORDINATE_CHUNK
              ? wanted.length
              : wanted.length / ZarrMetadata.COORDINATE_CHUNK * rows;
      faults.looked(1, stored.length);
      if (stored.length != wanted.length || !Arrays.equals(stored, 0, length, wanted, 0, length)) {
        faults.add(new Faults.Fault(chunk.getKey(), "is missing or damaged", store != null));
        if (store != null) {
          Transaction transaction = store.begin();
          transaction.put(chunk.getKey(), wanted);
          transaction.commit();
        }
      }
    }
  }

  private void checkMonth(
      CubeState state, YearMonth month, boolean deep, @Nullable ZarrStore store, Faults faults)
      throws IOException {
    List<ImageFiles.Found> damaged = new ArrayList<>();
    for (ImageFiles.Found found : ImageFiles.survey(engine, root, state, image -> true, deep)) {
      faults.looked(found.files(), found.sound().bytes());
      found
          .faults()
          .forEach((place, cause) -> faults.add(new Faults.Fault(place, cause, store != null)));
      if (!found.faults().isEmpty()) {
        damaged.add(found);
      }
    }
    if (store == null || damaged.isEmpty()) {
      return;
    }
    Transaction transaction = store.begin();
    for (ImageFiles.Found found : damaged) {
      state
          .images()
          .put(
              CubeImages.Band.of(found.id()),
              Objects.requireNonNull(state.images().get(found.id())).with(found.sound()).lost());
      for (ZarrArray.Chunk chunk : found.spoilt()) {
        transaction.put(chunk.place(), ZarrArray.compress(chunk.blankTimes()));
      }
    }
    transaction.put(
        CubeImages.place(month),
        Json.gzipped(Objects.requireNonNull(state.images().pages().get(month))));
    MonthPages<CubeUpdate.Inputs> inputs = CubeUpdate.Inputs.pages(storage, root);
    for (YearMonth own :
        new TreeSet<>(
            damaged.stream().map(found -> TileLabel.monthOf(found.id().time())).toList())) {
      if (storage.exists(inputs.path(own))) {
        inputs.put(transaction, own, inputs.read(own).forgotten());
      }
    }
    transaction.commit();
  }

  @Override
  public void forEachScan(BiConsumer<ScanId, @Nullable String> action) throws IOException {
    Cube cube = open();
    for (YearMonth month : cube.months()) {
      for (CubeImages.Listing listing :
          Objects.requireNonNull(images(cube, List.of(month)).pages().get(month)).bands()) {
        CubeImages.Band band = listing.band();
        ImageSeries series = band.series();
        listing
            .images()
            .forEach(
                image ->
                    action.accept(
                        new ScanId(
                            series.platform(),
                            series.instrument(),
                            series.sector(),
                            band.band(),
                            band.units(),
                            image.time()),
                        image.isLost() ? "lost" : null));
      }
    }
  }
}
