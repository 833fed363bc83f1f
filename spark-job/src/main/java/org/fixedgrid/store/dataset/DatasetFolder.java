package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.store.commit.InFlight;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Schemas;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * A dataset, open for reading. Its files are given only once they are known to be those of its
 * manifests. Files whose names are not the product's are passed over.
 */
public final class DatasetFolder {

  private static final String MONTH_FOLDER = "month=\\d{4}-(0[1-9]|1[0-2])";

  private final Storage storage;
  private final Path root;
  private final DatasetInfo info;
  private final DatasetInfo.Version version;
  private final @Nullable ManifestList manifests;
  private final Map<YearMonth, DatasetMonth> listed = new ConcurrentHashMap<>();

  private DatasetFolder(Storage storage, Path root, DatasetInfo info) throws IOException {
    this.storage = storage;
    this.root = root;
    this.info = info;
    version = DatasetInfo.version(storage, root);
    manifests = version.hasManifests() ? ManifestList.read(storage, root) : null;
  }

  /** Empty if the path is not a dataset. One that is in the middle of a commit is refused. */
  public static Optional<DatasetFolder> find(Storage storage, Path root) throws IOException {
    Optional<DatasetInfo> info = DatasetInfo.read(storage, root);
    if (info.isEmpty()) {
      return Optional.empty();
    }
    // A mosaic is committed with its neighbours, from the folder above.
    boolean inParent = info.get().kind() == DatasetKind.MOSAIC && root.getParent() != null;
    if (OutputFolder.isMidCommit(storage, root)
        || (inParent && OutputFolder.isMidCommit(storage, root.getParent()))) {
      throw new JobException(
          root
              + " is in the middle of a commit. If a run is writing to it, try again in a moment;"
              + " if one died, run it again to finish");
    }
    return Optional.of(new DatasetFolder(storage, root, info.get()));
  }

  /** For a command that takes scenes too, whose folders may hold its output. */
  public static void requireOutside(Storage storage, String out, List<String> inputs)
      throws IOException {
    for (String input : inputs) {
      Path root = storage.qualify(input);
      if (storage.isInside(out, root) && DatasetInfo.read(storage, root).isPresent()) {
        storage.requireOutside(out, root);
      }
    }
  }

  /** For a command that takes either one dataset or scenes: empty if these are scenes. */
  public static Optional<DatasetFolder> among(
      Storage storage, List<String> inputs, ReadOptions options) throws IOException {
    for (String input : inputs) {
      Optional<DatasetFolder> found = find(storage, storage.qualify(input));
      if (found.isPresent()) {
        if (inputs.size() > 1) {
          throw new UsageException(input + " is a dataset, which must be the only input");
        }
        if (!options.equals(ReadOptions.DEFAULT)) {
          throw new UsageException(
              input
                  + " is a dataset, and --quality, --assume-definition and --xrit-decompress apply"
                  + " only to a scene's files");
        }
        return found;
      }
    }
    return Optional.empty();
  }

  /** From the path as the user typed it. */
  public static DatasetFolder open(Storage storage, String path) throws IOException {
    Path root = storage.qualify(path);
    Optional<DatasetFolder> found = find(storage, root);
    if (found.isEmpty()) {
      throw new JobException(
          storage.exists(root)
              ? path + " is not a dataset: it has no " + DatasetInfo.FILE + "; harmonise makes one"
              : "Cannot read " + path + ": no such folder");
    }
    return found.get();
  }

  public Path root() {
    return root;
  }

  public DatasetInfo info() {
    return info;
  }

  public DatasetInfo.Version version() {
    return version;
  }

  /** Empty for a dataset that only earlier releases have written to. */
  public Optional<ManifestList> manifests() {
    return Optional.ofNullable(manifests);
  }

  /** Those that have a folder or a manifest, in order. */
  public List<YearMonth> months() throws IOException {
    return Stream.concat(
            storage.list(root).stream()
                .map(status -> status.getPath().getName())
                .filter(name -> name.matches(MONTH_FOLDER))
                .map(name -> name.substring("month=".length())),
            manifests().stream().flatMap(list -> list.months().keySet().stream()))
        .map(YearMonth::parse)
        .distinct()
        .sorted()
        .toList();
  }

  /** Lists many months at once, which on an object store is much sooner than one by one. */
  public void list(Collection<YearMonth> months) throws IOException {
    InFlight.forEach(
        months.stream().filter(month -> !listed.containsKey(month)).toList(), this::unchecked);
  }

  /** A month as it is, whole or not. It is listed only once. */
  public DatasetMonth unchecked(YearMonth month) throws IOException {
    DatasetMonth found = listed.get(month);
    if (found == null) {
      found = DatasetMonth.list(storage, root, month, manifests);
      listed.put(month, found);
    }
    return found;
  }

  /** A month that is whole or wholly absent. Any other is refused, with the files at fault. */
  public DatasetMonth month(YearMonth month) throws IOException {
    if (hasExpired(month)) {
      return DatasetMonth.withoutFiles(month, manifests);
    }
    DatasetMonth found = unchecked(month);
    if (found.isAbsent() || found.isWhole()) {
      return found;
    }
    // Another command may have committed since the list of manifests was read.
    DatasetFolder now = open(storage, root.toString());
    if (Objects.equals(now.manifests, manifests)) {
      throw found.loss(storage, root, info.kind());
    }
    found = now.month(month);
    listed.put(month, found);
    return found;
  }

  public boolean hasExpired(YearMonth month) {
    return manifests != null && manifests.hasExpired(month);
  }

  /** Those that should have rows, and have gone as a whole without having expired. */
  public SortedSet<YearMonth> absentMonths() throws IOException {
    SortedSet<YearMonth> absent = new TreeSet<>();
    List<YearMonth> months = months();
    list(months);
    for (YearMonth month : months) {
      if (!hasExpired(month) && unchecked(month).isAbsent()) {
        absent.add(month);
      }
    }
    return absent;
  }

  /** For a command that goes on without those months. */
  public void tellAbsent(PrintWriter err) throws IOException {
    SortedSet<YearMonth> absent = absentMonths();
    if (!absent.isEmpty()) {
      err.println("Absent from " + root + ", deleted or not mounted: " + Words.months(absent));
    }
  }

  /** In order of place; none if the month is absent. */
  public List<DataFile> files(YearMonth month) throws IOException {
    return month(month).files();
  }

  public List<DataFile> files() throws IOException {
    List<YearMonth> months = months();
    list(months);
    List<DataFile> files = new ArrayList<>();
    for (YearMonth month : months) {
      files.addAll(files(month));
    }
    return files;
  }

  /** All rows, with the columns of {@link Schemas#of}. */
  public Dataset<Row> read(SparkSession spark) throws IOException {
    return read(spark, files());
  }

  public Dataset<Row> read(SparkSession spark, Collection<DataFile> files) {
    if (files.isEmpty()) {
      return spark.createDataFrame(List.of(), Schemas.of(info));
    }
    // Spark takes every path for a glob.
    String base = root.toString().replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0");
    return spark
        .read()
        .schema(Schemas.of(info))
        .option("basePath", root.toString())
        .parquet(files.stream().map(file -> base + "/" + file.place()).toArray(String[]::new));
  }

  /**
   * The tiles in rows from {@link #read}, perhaps filtered. Pixels are gathered back into tiles.
   */
  public JavaRDD<TileRow> tiles(Dataset<Row> rows) {
    return info.layout() == Layout.TILES
        ? RowReading.tiles(rows, info.layers())
        : RowReading.gatherPixels(rows);
  }
}
