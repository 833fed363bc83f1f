package org.fixedgrid.jobs.reconcile.input;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Encoders;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.jobs.reconcile.match.InputDataset;
import org.fixedgrid.jobs.reconcile.match.ReflectanceConversion;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/** The datasets to reconcile, with the files that they had when the run began. */
public final class ReconcileInputs {

  /** {@code name} is the path as the user typed it. */
  public record Input(String name, DatasetFolder dataset, Map<YearMonth, List<DataFile>> files) {
    List<DataFile> files(Collection<YearMonth> months) {
      return months.stream()
          .flatMap(month -> files.getOrDefault(month, List.of()).stream())
          .toList();
    }

    /** The different values in a column of text. This reads that column of the whole dataset. */
    public List<String> distinct(Engine engine, String column) {
      return distinct(engine, column, null);
    }

    /** The same, or only some of them if one is {@code sought}, in upper or lower case. */
    public List<String> distinct(Engine engine, String column, @Nullable String sought) {
      if (dataset.info().layout() == Layout.TILES) {
        // Without Spark SQL, which takes seconds to start.
        DatasetRows rows = DatasetRows.of(engine.storage(), dataset);
        return engine
            .context()
            .parallelize(files(files.keySet()))
            .mapPartitions(
                some -> {
                  PageReader pages = DatasetRows.taskReader(rows.storage());
                  Set<String> texts = new HashSet<>();
                  while (some.hasNext()
                      && texts.stream().noneMatch(text -> text.equalsIgnoreCase(sought))) {
                    texts.addAll(rows.distinct(pages, some.next(), column));
                  }
                  return texts.iterator();
                })
            .collect()
            .stream()
            .distinct()
            .toList();
      }
      return dataset
          .read(engine.sql(), files(files.keySet()))
          .select(column)
          .distinct()
          .as(Encoders.STRING())
          .collectAsList();
    }
  }

  private final Storage storage;
  private final List<Input> all = new ArrayList<>();

  public ReconcileInputs(Engine engine, List<String> paths) throws IOException {
    storage = engine.storage();
    Set<Path> seen = new HashSet<>();
    for (String path : paths) {
      DatasetFolder dataset = DatasetFolder.open(storage, path);
      DatasetKind kind = dataset.info().kind();
      if (kind != DatasetKind.SCANS) {
        throw new JobException(
            path + " is " + kind.noun() + "; give reconcile the datasets that harmonise wrote");
      }
      if (seen.add(dataset.root())) {
        List<DataFile> files = dataset.files();
        if (!files.isEmpty()) {
          all.add(
              new Input(
                  path, dataset, files.stream().collect(Collectors.groupingBy(DataFile::month))));
        }
      }
    }
    if (all.isEmpty()) {
      throw new JobException("There are no rows in " + String.join(", ", paths));
    }
  }

  public List<Input> all() {
    return all;
  }

  /** Those in which a scan began. */
  public SortedSet<YearMonth> months() {
    SortedSet<YearMonth> months = new TreeSet<>();
    all.forEach(input -> months.addAll(input.files.keySet()));
    return months;
  }

  public long bytes(YearMonth month) {
    return all.stream()
        .flatMap(input -> input.files(List.of(month)).stream())
        .mapToLong(DataFile::bytes)
        .sum();
  }

  /**
   * All that the slots of some months can draw on: the first slot reaches into the month before.
   */
  public List<InputDataset> sources(Collection<YearMonth> months, DatasetInfo mosaic) {

    List<InputDataset> sources = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      List<DataFile> files = all.get(i).files(reach(months));
      if (!files.isEmpty()) {
        DatasetFolder dataset = all.get(i).dataset;
        ReflectanceConversion conversion =
            new ReflectanceConversion(dataset.info().hasSunDistance(), mosaic.hasSunDistance());
        sources.add(new InputDataset(i, DatasetRows.of(storage, dataset), files, conversion));
      }
    }
    return sources;
  }

  private static SortedSet<YearMonth> reach(Collection<YearMonth> months) {
    SortedSet<YearMonth> reach = new TreeSet<>(months);
    months.forEach(month -> reach.add(month.minusMonths(1)));
    return reach;
  }

  /** Of a month's sources. A data file never changes, so the same names mean the same rows. */
  public String filesDigest(YearMonth month) {
    return Hashes.digest(
        all.stream()
            .flatMap(input -> input.files(reach(List.of(month))).stream())
            .map(file -> file.place() + " " + file.bytes()));
  }
}
