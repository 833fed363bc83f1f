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
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.tasks.Partitions;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.text.Json;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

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

  private record ScenePage(String name, long firstSecond, long lastSecond) {}

  /**
   * An input with nothing more to give for a choice of bands; empty is the default choice.
   *
   * @param byPixels false from release 1.0.0, which took any file with a scene's key for a copy
   */
  public record FileEntry(String path, long bytes, String bands, boolean byPixels)
      implements Serializable {
    public FileEntry(String path, long bytes, String bands) {
      this(path, bytes, bands, true);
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
    List<String> names = names(FILES, FILE_PAGE);
    if (names.isEmpty()) {
      return Optional.empty();
    }
    Map<String, String> sceneNames = new HashMap<>();
    for (ScenePage page : scenePages()) {
      sceneNames.put(page.name().replaceFirst("\\d+-\\d+-", ""), page.name());
    }
    List<Tuple2<String, String>> ofEachCommit =
        names.stream().map(name -> new Tuple2<>(name, sceneNames.getOrDefault(name, ""))).toList();
    return Optional.of(
        spread(workers.reading(root), ofEachCommit)
            .flatMap(pages -> files(pages._1(), pages._2()).iterator()));
  }

  private List<FileEntry> files(String filePage, String scenePage) {
    List<FileEntry> files = readPage(FILES, filePage, FileEntry.class);
    if (files.stream().allMatch(FileEntry::byPixels)) {
      return files;
    }
    Set<String> used = new HashSet<>();
    if (!scenePage.isEmpty()) {
      readPage(SCENES, scenePage, SceneEntry.class).forEach(scene -> used.addAll(scene.paths()));
    }
    return files.stream().filter(file -> used.contains(file.path())).toList();
  }

  /** Every recorded scene, once. */
  public JavaRDD<SceneEntry> scenes(JavaSparkContext spark) throws IOException {
    return scenes(spark, scenePages())
        .keyBy(SceneEntry::key)
        .reduceByKey(SceneEntry::later)
        .values();
  }

  private JavaRDD<SceneEntry> scenes(JavaSparkContext spark, List<ScenePage> pages) {
    return spread(Workers.of(spark), pages.stream().map(ScenePage::name).toList())
        .rdd()
        .flatMap(name -> readPage(SCENES, name, SceneEntry.class).iterator());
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
    List<SceneEntry> found = new ArrayList<>();
    if (!relevant.isEmpty()) {
      // As text, because the user's session may serialise with Kryo, which fails on records.
      for (String line :
          scenes(spark, relevant)
              .filter(entry -> keys.contains(entry.key()) || mayHaveOtherKey(entry, starts))
              .map(Json::line)
              .collect()) {
        found.add(Json.read(line, SceneEntry.class));
      }
    }
    return found;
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
      scenePages().add(new ScenePage(name, slots.getMin(), slots.getMax()));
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
      for (String name : names(SCENES, SCENE_PAGE)) {
        String[] seconds = name.split("-", 3);
        pages.add(
            new ScenePage(
                name,
                Long.parseLong(seconds[0]) - SLOT_DRIFT_SECONDS,
                Long.parseLong(seconds[1]) + SLOT_DRIFT_SECONDS));
      }
      scenePages = pages;
    }
    return pages;
  }

  private List<String> names(String folder, Pattern name) throws IOException {
    return storage.list(new Path(root, folder)).stream()
        .map(page -> page.getPath().getName())
        .filter(name.asMatchPredicate())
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
