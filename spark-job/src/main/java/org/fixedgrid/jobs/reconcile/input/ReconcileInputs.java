package org.fixedgrid.jobs.reconcile.input;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.jobs.reconcile.match.InputDataset;
import org.fixedgrid.jobs.reconcile.match.ReflectanceConversion;
import org.fixedgrid.jobs.reconcile.match.ScanChoice;
import org.fixedgrid.jobs.reconcile.match.Slots;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.ViewStacks;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Engine;

/** The datasets to reconcile, with the files that they had when the run began. */
public final class ReconcileInputs {

  /** {@code name} is the path as the user typed it. */
  public record Input(String name, DatasetReader reader) {
    public DatasetInfo info() {
      return reader.info();
    }

    /** The different values of one field in all the dataset's series. */
    public List<String> distinct(Function<SeriesKey, String> field) throws IOException {
      return reader.series(reader.months()).stream().map(field).distinct().sorted().toList();
    }
  }

  private final Engine engine;
  private final Slots slots;
  private final Channels channels;
  private final List<Input> all = new ArrayList<>();

  /** {@code channels} are the user's rows, which come before the channels in the datasets. */
  public ReconcileInputs(Engine engine, List<String> paths, Slots slots, Channels channels)
      throws IOException {
    this.engine = engine;
    this.slots = slots;
    this.channels = channels;
    Set<Path> seen = new HashSet<>();
    for (String path : paths) {
      DatasetFolder dataset = DatasetFolder.open(engine.storage(), path);
      DatasetKind kind = dataset.info().kind();
      if (kind != DatasetKind.SCANS) {
        throw new JobException(
            path + " is " + kind.noun() + "; give reconcile the datasets that harmonise wrote");
      }
      if (seen.add(dataset.root())) {
        DatasetReader reader = new DatasetReader(engine, dataset);
        if (reader.hasRows()) {
          all.add(new Input(path, reader));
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

  public List<DatasetReader> readers() {
    return all.stream().map(Input::reader).toList();
  }

  /** Those in which a scan began. */
  public SortedSet<YearMonth> months() {
    SortedSet<YearMonth> months = new TreeSet<>();
    all.forEach(input -> months.addAll(input.reader.months()));
    return months;
  }

  public long bytes(YearMonth month) throws IOException {
    long bytes = 0;
    for (Input input : all) {
      bytes += DataFile.totalBytes(input.reader.month(month).files());
    }
    return bytes;
  }

  /** The scans for the slots of a month. */
  public ScanChoice choose(YearMonth month) throws IOException {
    return ScanChoice.of(readers(), month, Manifest::scans, slots, channels);
  }

  /** The same, as if none had been taken out on purpose. */
  public ScanChoice chooseFromAllEverHeld(YearMonth month) throws IOException {
    return ScanChoice.of(readers(), month, Manifest::everHeld, slots, channels);
  }

  /** What an input's reflectances need, to be those of the mosaic. */
  public ReflectanceConversion conversion(int index, DatasetInfo mosaic) {
    return new ReflectanceConversion(
        all.get(index).info().hasSunDistance(), mosaic.hasSunDistance());
  }

  /** As in {@link ViewStacks}. */
  public ViewStacks stacks(
      Grid grid, DatasetInfo mosaic, List<SourceScan> chosen, Predicate<Measure> together)
      throws IOException {
    List<InputDataset> sources =
        IntStream.range(0, all.size())
            .mapToObj(i -> new InputDataset(all.get(i).reader.rows(), conversion(i, mosaic)))
            .toList();
    return new ViewStacks(engine.context(), grid, slots, readers(), sources, chosen, together);
  }
}
