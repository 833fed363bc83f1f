package org.fixedgrid.store.dataset;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Serializable;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Partitions;
import org.fixedgrid.tasks.Rdds;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;

/**
 * What a dataset already holds, as gzipped JSON lines that are committed with each batch's rows.
 *
 * <p>The scenes decide what is written. The files only save opening inputs a second time.
 */
public final class Ledger implements Serializable {
  private static final long serialVersionUID = 1;
  public static final String FOLDER = "_ledger";
  private static final String SCENES = FOLDER + "/scenes";
  private static final String FILES = FOLDER + "/files";

  /** The first and last slot, in seconds, let a batch read only the pages that concern it. */
  private static final Pattern SCENE_PAGE =
      Pattern.compile("\\d{1,12}-\\d{1,12}-[0-9a-f-]{36}\\.json\\.gz");

  private static final Pattern FILE_PAGE = Pattern.compile("[0-9a-f-]{36}\\.json\\.gz");

  /** How far a part's start may lie from the time that release 1.0.0 gave its scene. */
  public static final Duration SAME_START = Duration.ofSeconds(1);

  /** And how far its slot may. */
  private static final long SLOT_DRIFT_SECONDS = 1800;

  private final Storage storage;
  private final Path root;
  private transient @Nullable List<ScenePage> scenePages;

  /** A cluster waits while the driver packs a page. */
  private static final class QuickGzip extends GZIPOutputStream {
    QuickGzip(OutputStream out) throws IOException {
      super(out, 1 << 16);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }

  private record ScenePage(String name, long modifiedMillis, long firstSecond, long lastSecond)
      implements Serializable {}

  /** {@code scenes} is the page of the same commit, if that has one. */
  private record FilePage(String name, long modifiedMillis, @Nullable ScenePage scenes)
      implements Serializable {}

  /**
   * An input with nothing more to give for a choice of bands; empty is the default choice.
   *
   * @param byPixels false from release 1.0.0, which took any file with a scene's key for a copy
   * @param modifiedMillis the file's when it was read or, from earlier releases, the time of the
   *     commit
   * @param compared false if it was taken for unchanged without a look at every pixel
   * @param recordedMillis tells the later of two entries of one path; 0 from releases before 1.2.0
   */
  public record FileEntry(
      String path,
      long bytes,
      String bands,
      boolean byPixels,
      long modifiedMillis,
      boolean compared,
      long recordedMillis)
      implements Serializable {
    public FileEntry(InputFile file, String bands, boolean compared) {
      this(
          file.path(),
          file.bytes(),
          bands,
          true,
          file.modifiedMillis(),
          compared,
          System.currentTimeMillis());
    }

    private FileEntry committedAt(long millis) {
      return recordedMillis > 0
          ? this
          : new FileEntry(path, bytes, bands, byPixels, millis, false, 0);
    }
  }

  /** Lists the pages of scenes once, so it sees no later commit but those that it stages. */
  public Ledger(Storage storage, Path root) {
    this.storage = storage;
    this.root = root;
  }

  public boolean isEmpty() throws IOException {
    return scenePages().isEmpty();
  }

  /** Empty if no file is recorded. Those that release 1.0.0 dropped as copies are left out. */
  public Optional<Partitions<FileEntry>> files(Workers workers) throws IOException {
    Map<String, ScenePage> scenes = new HashMap<>();
    for (ScenePage page : scenePages()) {
      scenes.put(page.name().replaceFirst("\\d+-\\d+-", ""), page);
    }
    List<FilePage> pages =
        list(FILES, FILE_PAGE).stream()
            .map(
                file ->
                    new FilePage(
                        file.getPath().getName(),
                        file.getModificationTime(),
                        scenes.get(file.getPath().getName())))
            .toList();
    return pages.isEmpty()
        ? Optional.empty()
        : Optional.of(spread(workers.reading(root), pages).flatMap(page -> files(page).iterator()));
  }

  private List<FileEntry> files(FilePage page) {
    List<FileEntry> files =
        readPage(FILES, page.name, FileEntry.class).stream()
            .map(file -> file.committedAt(page.modifiedMillis))
            .toList();
    if (files.stream().allMatch(FileEntry::byPixels)) {
      return files;
    }
    Set<String> used = new HashSet<>();
    if (page.scenes != null) {
      scenes(page.scenes).forEach(scene -> used.addAll(scene.paths()));
    }
    return files.stream().filter(file -> used.contains(file.path())).toList();
  }

  /** Every recorded scene, once. */
  public JavaRDD<SceneEntry> scenes(JavaSparkContext spark) throws IOException {
    return Rdds.reduceByKey(
            scenes(Workers.of(spark), scenePages()).rdd().keyBy(SceneEntry::key), SceneEntry::later)
        .values();
  }

  /** Those in which a recorded scene may start, and perhaps a few beside them. */
  public NavigableSet<YearMonth> months() throws IOException {
    NavigableSet<YearMonth> months = new TreeSet<>();
    for (ScenePage page : scenePages()) {
      YearMonth last = TileLabel.monthOf(Instant.ofEpochSecond(page.lastSecond));
      Stream.iterate(
              TileLabel.monthOf(Instant.ofEpochSecond(page.firstSecond)),
              month -> !month.isAfter(last),
              month -> month.plusMonths(1))
          .forEach(months::add);
    }
    return months;
  }

  /** The recorded scenes that start in a month, each once. */
  public List<SceneEntry> scenes(Workers workers, YearMonth month) throws IOException {
    TimeSpan span = TimeSpan.of(month);
    TimeSpan slots =
        new TimeSpan(
            span.from().minusSeconds(SLOT_DRIFT_SECONDS),
            span.until().plusSeconds(SLOT_DRIFT_SECONDS));
    List<ScenePage> pages =
        scenePages().stream()
            .filter(
                page ->
                    page.lastSecond >= span.from().getEpochSecond()
                        && page.firstSecond < span.until().getEpochSecond())
            .toList();
    Map<String, SceneEntry> latest = new HashMap<>();
    scenes(workers, pages)
        .filter(entry -> slots.contains(Instant.parse(entry.time())))
        .collect()
        .forEach(entry -> latest.merge(entry.key(), entry, SceneEntry::later));
    return latest.values().stream()
        .filter(entry -> span.contains(Instant.parse(entry.time())))
        .toList();
  }

  private Partitions<SceneEntry> scenes(Workers workers, List<ScenePage> pages) {
    return spread(workers.reading(root), pages).flatMap(page -> scenes(page).iterator());
  }

  private List<SceneEntry> scenes(ScenePage page) {
    return readPage(SCENES, page.name, SceneEntry.class).stream()
        .map(entry -> entry.committedAt(page.modifiedMillis))
        .toList();
  }

  /** The entries with these parts' keys, and those of release 1.0.0 with their times. */
  public List<SceneEntry> find(JavaSparkContext spark, List<Part> parts) throws IOException {
    NavigableSet<Long> slots = new TreeSet<>();
    NavigableSet<Instant> starts = new TreeSet<>();
    Set<String> keys = new HashSet<>();
    for (Part part : parts) {
      slots.add(part.scan().slot().getEpochSecond());
      starts.add(part.start());
      keys.add(part.sceneKey());
    }
    List<ScenePage> relevant =
        scenePages().stream()
            .filter(page -> hasBetween(slots, page.firstSecond(), page.lastSecond()))
            .toList();
    return relevant.isEmpty()
        ? List.of()
        : scenes(Workers.of(spark), relevant)
            .filter(entry -> keys.contains(entry.key()) || mayHaveOtherKey(entry, starts))
            .collect();
  }

  private static boolean mayHaveOtherKey(SceneEntry entry, NavigableSet<Instant> starts) {
    Instant time = Instant.parse(entry.time());
    return entry.fromFirstRelease()
        && hasBetween(starts, time.minus(SAME_START), time.plus(SAME_START));
  }

  private static <T> boolean hasBetween(NavigableSet<T> values, T first, T last) {
    return !values.subSet(first, true, last, true).isEmpty();
  }

  /** The caller commits before it uses this ledger again. */
  public void stage(Transaction transaction, List<SceneEntry> scenes, List<FileEntry> files)
      throws IOException {
    String suffix = transaction.id() + ".json.gz";
    if (!scenes.isEmpty()) {
      LongSummaryStatistics slots =
          scenes.parallelStream()
              .mapToLong(scene -> scene.keyFields().scan().slot().getEpochSecond())
              .summaryStatistics();
      String name = slots.getMin() + "-" + slots.getMax() + "-" + suffix;
      transaction.put(SCENES + "/" + name, page(scenes));
      scenePages().add(new ScenePage(name, 0, slots.getMin(), slots.getMax()));
    }
    if (!files.isEmpty()) {
      transaction.put(FILES + "/" + suffix, page(files));
    }
  }

  private static byte[] page(Collection<?> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Writer out = new OutputStreamWriter(new QuickGzip(bytes), StandardCharsets.UTF_8)) {
      for (Object entry : entries) {
        out.write(Json.line(entry));
      }
    }
    return bytes.toByteArray();
  }

  private List<ScenePage> scenePages() throws IOException {
    List<ScenePage> pages = scenePages;
    if (pages == null) {
      pages = new ArrayList<>();
      for (FileStatus file : list(SCENES, SCENE_PAGE)) {
        String name = file.getPath().getName();
        String[] seconds = name.split("-", 3);
        pages.add(
            new ScenePage(
                name,
                file.getModificationTime(),
                Long.parseLong(seconds[0]) - SLOT_DRIFT_SECONDS,
                Long.parseLong(seconds[1]) + SLOT_DRIFT_SECONDS));
      }
      scenePages = pages;
    }
    return pages;
  }

  private List<FileStatus> list(String folder, Pattern name) throws IOException {
    return storage.list(new Path(root, folder)).stream()
        .filter(page -> name.matcher(page.getPath().getName()).matches())
        .toList();
  }

  private static <T> Partitions<T> spread(Workers workers, List<T> pages) {
    return workers.partition(pages, Math.max(1, Math.min(pages.size(), workers.parallelism())));
  }

  private <T> List<T> readPage(String folder, String name, Class<T> type) {
    Path page = new Path(root, folder + "/" + name);
    List<T> entries = new ArrayList<>();
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(storage.fileSystem(page).open(page)),
                StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        entries.add(Json.read(line, type));
      }
    } catch (IOException e) {
      throw new JobException("Cannot read the ledger page " + page + ": " + e.getMessage(), e);
    }
    return entries;
  }
}
