package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Schemas;
import org.fixedgrid.store.schema.TileRow;

/** A dataset, open for reading. Files that the product did not write are passed over. */
public final class DatasetFolder {
  private static final String MONTH_FOLDER = "month=\\d{4}-(0[1-9]|1[0-2])";

  private final Storage storage;
  private final Path root;
  private final DatasetInfo info;

  private DatasetFolder(Storage storage, Path root, DatasetInfo info) {
    this.storage = storage;
    this.root = root;
    this.info = info;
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

  /** In order. */
  public List<YearMonth> months() throws IOException {
    return months(storage, root);
  }

  static List<YearMonth> months(Storage storage, Path root) throws IOException {
    return storage.list(root).stream()
        .map(status -> status.getPath().getName())
        .filter(name -> name.matches(MONTH_FOLDER))
        .map(name -> YearMonth.parse(name.substring("month=".length())))
        .toList();
  }

  /** In order of place. A file never changes, so the same names mean the same rows. */
  public List<DataFile> files(YearMonth month) throws IOException {
    List<DataFile> files = new ArrayList<>();
    addFiles(month, "month=" + month, files);
    return files;
  }

  public List<DataFile> files() throws IOException {
    List<DataFile> files = new ArrayList<>();
    for (YearMonth month : months()) {
      files.addAll(files(month));
    }
    return files;
  }

  private void addFiles(YearMonth month, String folder, List<DataFile> files) throws IOException {
    for (FileStatus entry : storage.list(new Path(root, folder))) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && name.matches("tile_[xy]=\\d+")) {
        addFiles(month, folder + "/" + name, files);
      } else if (name.matches(DataFile.NAME_PATTERN)) {
        files.add(new DataFile(month, folder + "/" + name, entry.getLen()));
      }
    }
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
