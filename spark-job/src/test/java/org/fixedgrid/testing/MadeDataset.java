package org.fixedgrid.testing;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.parquet.RasterPages;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Workers;

/** Writes synthetic rows into a dataset as a command would, but on this thread. */
public final class MadeDataset {
  /** Starts Spark only if it is needed. */
  public static final Engine ENGINE =
      new Engine() {
        @Override
        public JavaSparkContext context() {
          return TestSpark.context();
        }

        @Override
        public SparkSession sql() {
          return TestSpark.sql();
        }

        @Override
        public Workers workers() {
          return Workers.local(TestSpark::context, 2, 2);
        }

        @Override
        public Storage storage() {
          return LocalFiles.STORAGE;
        }
      };

  public interface Change {
    void make(DatasetWriter writer) throws IOException;
  }

  private MadeDataset() {}

  /** Makes a dataset or changes one, in one commit. */
  public static void commit(Path root, DatasetInfo info, Change change) throws IOException {
    try (OutputFolder lock =
        OutputFolder.lock(LocalFiles.STORAGE, LocalFiles.STORAGE.qualify(root.toString()))) {
      DatasetWriter writer =
          new DatasetWriter(ENGINE, lock, "", info, new PrintWriter(new StringWriter()));
      change.make(writer);
      writer.commit();
    }
  }

  /** Adds rows as new files, one for each folder, and returns those. */
  public static List<Path> add(Path root, DatasetInfo info, List<TileRow> rows) throws IOException {
    List<Path> before = files(root);
    try (RasterPages pages = new RasterPages(info.encoding())) {
      Iterator<StoredTile<ParquetPage>> tiles =
          rows.stream()
              .filter(row -> !row.isEmpty())
              .sorted(Comparator.comparing(TileRow::label, TileLabel.ORDER))
              .map(pages::of)
              .iterator();
      commit(root, info, writer -> writer.add(DataFiles.write(tiles, writer.destination(info))));
    }
    return files(root).stream().filter(file -> !before.contains(file)).toList();
  }

  /** Takes files out on purpose, which is no loss. */
  public static void remove(Path root, List<Path> files) throws IOException {
    DatasetFolder dataset = open(root);
    List<DataFile> gone =
        dataset.files().stream()
            .filter(file -> files.contains(root.resolve(file.place())))
            .toList();
    commit(root, dataset.info(), writer -> writer.remove(gone));
  }

  public static DatasetFolder open(Path root) throws IOException {
    return DatasetFolder.open(LocalFiles.STORAGE, root.toString());
  }

  public static DatasetReader reader(Path root) throws IOException {
    return new DatasetReader(ENGINE, open(root));
  }

  /** The data files that are in a folder, in order of path. */
  public static List<Path> files(Path root) throws IOException {
    if (!Files.exists(root)) {
      return List.of();
    }
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(file -> file.getFileName().toString().startsWith("tiles-"))
          .sorted()
          .toList();
    }
  }

  /** Leaves a dataset as release 1.1.0 would have written it. */
  public static Path withoutManifests(Path root) throws IOException {
    FileUtils.deleteDirectory(root.resolve(ManifestList.FOLDER).toFile());
    Path info = root.resolve(DatasetInfo.FILE);
    Files.writeString(
        info, Files.readString(info).replace("\"format_version\" : 4", "\"format_version\" : 3"));
    return root;
  }
}
