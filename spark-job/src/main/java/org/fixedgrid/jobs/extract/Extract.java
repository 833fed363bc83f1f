package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.Type;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.plan.Plan;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.table.TableRows;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Progress;
import org.fixedgrid.tasks.Rdds;

/** One run of extract. */
public final class Extract {
  private static final String CSV_START = "id,platform,sector,band,units,time,value";

  private final Engine engine;
  private final Storage storage;
  private final Request request;
  private final ExtractNotes notes = new ExtractNotes();

  /** What the user asked for. The inputs are one dataset, or the files of scenes. */
  public record Request(
      List<String> inputs,
      Places places,
      Selection selection,
      Expressions expressions,
      ReadOptions reading,
      String out) {}

  /** {@code scans} counts each band of each scan. */
  public record Summary(long rows, int places, long scans, List<String> notes) {}

  /** By the name of the file. */
  public enum Format {
    CSV,
    PARQUET;

    public static Format of(String out) {
      return Stream.of(values())
          .filter(each -> out.toUpperCase(Locale.ROOT).endsWith("." + each.name()))
          .findFirst()
          .orElseThrow(
              () ->
                  new UsageException(
                      "--out must name a .csv or a .parquet file, not '" + out + "'"));
    }
  }

  public Extract(Engine engine, Request request) {
    this.engine = engine;
    this.storage = engine.storage();
    this.request = request;
  }

  public Summary run(PrintWriter err) throws IOException {
    requireReplaceable(storage.qualify(request.out));
    Optional<DatasetFolder> folder = DatasetFolder.among(storage, request.inputs, request.reading);
    try (Rdds.Broadcasted<Places> places =
        new Rdds.Broadcasted<>(engine.context(), request.places)) {
      ExtractTable table =
          new ExtractTable(
              request.places,
              folder.filter(each -> each.info().kind() == DatasetKind.MEANS).isEmpty());
      if (folder.isPresent()) {
        folder.get().tellAbsent(err);
        DatasetReader dataset =
            new DatasetReader(engine, folder.get())
                .deriving(request.expressions, request.selection);
        write(
            table,
            new DatasetSampler(dataset, request.selection, places, notes).scans(),
            dataset::lackingScans,
            err);
      } else {
        FileSampler files = new FileSampler(engine, request, places, notes);
        try (Plan plan = files.plan()) {
          write(table, files.scans(plan), files::lackingScans, err);
        }
      }
      int count = request.places.ids.size();
      return new Summary(table.scans() * count, count, table.scans(), notes.lines(table.empty()));
    }
  }

  private void write(
      ExtractTable table,
      Iterator<ExtractedScan> scans,
      Supplier<List<String>> lacking,
      PrintWriter err)
      throws IOException {
    try (Progress unused = new Progress(err, "scene", table::scans, () -> 0)) {
      if (!scans.hasNext()) {
        notes.add(lacking.get());
        throw new JobException(
            Stream.concat(
                    Stream.of("No scan in the input has the bands and times asked for."),
                    notes.lines(List.of()).stream())
                .collect(Collectors.joining(" ")));
      }
      storage.replace(
          storage.qualify(request.out), out -> table.write(scans, out, Format.of(request.out)));
    }
    notes.add(lacking.get());
  }

  /** Only an earlier result is overwritten, and never the file of points. */
  private void requireReplaceable(Path file) throws IOException {
    if (storage.exists(file) && !(storage.isFile(file) && isOurs(file))) {
      throw new UsageException(
          file + " exists and was not written by extract; choose another --out");
    }
  }

  private boolean isOurs(Path file) throws IOException {
    if (Format.of(request.out) == Format.CSV) {
      try (InputStream in = storage.fileSystem(file).open(file)) {
        return new String(in.readNBytes(CSV_START.length()), StandardCharsets.UTF_8)
            .equals(CSV_START);
      }
    }
    try (Stream<Group> rows = TableRows.read(storage, file)) {
      return rows.limit(1)
          .anyMatch(
              row ->
                  row.getType().getFields().stream()
                      .map(Type::getName)
                      .collect(Collectors.joining(","))
                      .startsWith(CSV_START));
    } catch (RuntimeException notParquet) {
      return false;
    }
  }
}
