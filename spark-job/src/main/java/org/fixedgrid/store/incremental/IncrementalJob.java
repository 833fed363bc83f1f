package org.fixedgrid.store.incremental;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Meter;

/**
 * Brings a result up to date with some datasets, month by month. It decides which months are due,
 * and holds the one rule for loss:
 *
 * <ul>
 *   <li>An input file that is missing, empty or of the wrong size stops the run before it writes.
 *   <li>A month that is wholly absent from any input leaves its result as it is.
 *   <li>So does a month with less input than its result was made from, unless a commit took scans
 *       out of it.
 * </ul>
 *
 * <p>A month that has not changed costs a listing, and no manifest is read for it.
 *
 * @param <P> what the job means to do with a month
 */
public abstract class IncrementalJob<P extends IncrementalJob.Plan> {
  /** Small months share a commit, as each costs a few Spark jobs. */
  private static final int BATCH_MONTHS = 48;

  private final Engine engine;
  private final List<DatasetReader> inputs;
  private final String noun;
  private final long batchBytesPerCore;

  /** What a job has found in a month's input. */
  public interface Plan {
    /** All that the result could be made from. */
    ScanCounts offered();

    /** What it will be made from, and later runs must be offered again. */
    default ScanCounts used() {
      return offered();
    }
  }

  /** A month whose input or result has changed. The job commits {@code input} with its result. */
  public record Due<P>(YearMonth month, MonthInput input, P plan) {}

  /** The months that were not due. */
  public record Skipped(Set<YearMonth> unchanged, KeptMonths kept) {}

  /** The months of the inputs that one month of the result draws on. */
  private record Sources(String digest, List<MonthInput.Source> months) {}

  /**
   * Takes what the progress line counts, and the input of one batch, which bounds a crash's cost.
   */
  protected IncrementalJob(
      Engine engine, List<DatasetReader> inputs, String noun, long batchBytesPerCore) {
    this.engine = engine;
    this.inputs = List.copyOf(inputs);
    this.noun = noun;
    this.batchBytesPerCore = batchBytesPerCore;
  }

  /** Those of the result in which this run has a say, whether or not they have an input. */
  protected abstract SortedSet<YearMonth> months() throws IOException;

  /** The months of the inputs without which a month of the result cannot be made. */
  protected List<YearMonth> needs(YearMonth month) {
    return List.of(month);
  }

  /** Those that may add to it. The last scans of a month can count for the next. */
  protected List<YearMonth> borders(YearMonth month) {
    return List.of(month.minusMonths(1));
  }

  /** All that decides a month's result besides its input, and may differ between runs. */
  protected String options(YearMonth month) {
    return "";
  }

  /** Empty if the month has not been made. */
  protected abstract Optional<MonthInput> madeFrom(YearMonth month) throws IOException;

  /**
   * Whether all of the result is there, of a month that has been made, as far as a listing tells.
   */
  protected boolean isWhole(YearMonth month) throws IOException {
    return true;
  }

  /** What a person does to have a month made from less than before, as a clause. */
  protected String howToRemake(YearMonth month) {
    return "choose another --out";
  }

  /** Is told of all the months that may be due, before any of them is planned. */
  protected void foresee(List<YearMonth> stale) throws IOException {}

  /** Of input, for the next batch. */
  protected long batchBytes() {
    return batchBytesPerCore * engine.context().defaultParallelism();
  }

  protected abstract P plan(YearMonth month) throws IOException;

  /** Makes and commits some months. A plan may have found that only {@link Due#input} changes. */
  protected abstract void write(List<Due<P>> batch, Meter meter) throws IOException;

  /** The last commit may still be being published when this returns. */
  protected final Skipped update(PrintWriter progress) throws IOException {
    Skipped skipped = new Skipped(new TreeSet<>(), new KeptMonths());
    SortedMap<YearMonth, Long> stale = stale(skipped);
    if (stale.isEmpty()) {
      return skipped;
    }
    foresee(List.copyOf(stale.keySet()));

    long total = stale.values().stream().mapToLong(each -> each).sum();
    try (Meter meter = new Meter(engine.context(), progress, noun, total)) {
      List<Due<P>> batch = new ArrayList<>();
      long bytes = 0;
      for (Map.Entry<YearMonth, Long> month : stale.entrySet()) {
        long more = month.getValue();
        if (batch.size() == BATCH_MONTHS
            || (more > 0 && bytes > 0 && bytes + more > batchBytes())) {
          write(batch, bytes, meter);
          batch = new ArrayList<>();
          bytes = 0;
        }
        due(month.getKey(), skipped.kept).ifPresent(batch::add);
        bytes += more;
      }
      write(batch, bytes, meter);
    }
    return skipped;
  }

  private void write(List<Due<P>> batch, long bytes, Meter meter) throws IOException {
    meter.startBatch(bytes);
    if (!batch.isEmpty()) {
      write(batch, meter);
    }
  }

  /** The months that may be due, with the bytes of their input. */
  private SortedMap<YearMonth, Long> stale(Skipped skipped) throws IOException {
    SortedSet<YearMonth> months = months();
    Set<YearMonth> read = new HashSet<>();
    months.forEach(month -> read.addAll(all(month)));
    for (DatasetReader input : inputs) {
      List<YearMonth> unused = input.present(read);
    }
    SortedMap<YearMonth, Long> stale = new TreeMap<>();
    for (YearMonth month : months) {
      // A month that borders on an absent one has not changed for that.
      List<String> digests = List.of(sources(month, false).digest, sources(month, true).digest);
      Optional<MonthInput> before = madeFrom(month);
      Optional<String> absent = absent(month);
      if (absent.isPresent()) {
        skipped.kept.add(month, absent.get());
      } else if (before.isPresent() && digests.contains(before.get().digest()) && isWhole(month)) {
        skipped.unchanged.add(month);
      } else if (before.isPresent() || !sources(month, false).months.isEmpty()) {
        stale.put(month, bytes(needs(month)));
      }
    }
    return stale;
  }

  private Optional<Due<P>> due(YearMonth month, KeptMonths kept) throws IOException {
    Sources sources = sources(month, false);
    P plan = plan(month);
    Optional<String> lacking =
        madeFrom(month)
            .filter(before -> !before.wasThinnedTo(sources.months))
            .flatMap(before -> before.used().lackingFrom(plan.offered()));
    if (lacking.isEmpty()) {
      return Optional.of(
          new Due<>(month, new MonthInput(sources.digest, sources.months, plan.used()), plan));
    }
    kept.add(
        month,
        bytes(needs(month)) == 0
            ? "the input no longer holds their scans"
            : lacking.get() + ". Bring the input back, or " + howToRemake(month));
    return Optional.empty();
  }

  private List<YearMonth> all(YearMonth month) {
    return Stream.concat(borders(month).stream(), needs(month).stream()).distinct().toList();
  }

  private Sources sources(YearMonth month, boolean withAbsent) throws IOException {
    StringBuilder text = new StringBuilder(options(month));
    List<MonthInput.Source> sources = new ArrayList<>();
    for (DatasetReader input : inputs) {
      for (YearMonth each : all(month)) {
        DatasetMonth source = input.month(each);
        ManifestList.Month recorded = source.recorded();
        if (recorded == null ? !source.files().isEmpty() : withAbsent || !source.isAbsent()) {
          text.append('\n').append(each).append(' ').append(source.digest());
          String id = input.dataset().manifests().map(ManifestList::id).orElse("");
          sources.add(
              recorded == null
                  ? new MonthInput.Source("", each.toString(), 0, 0)
                  : new MonthInput.Source(
                      id, each.toString(), recorded.revision(), recorded.removals()));
        }
      }
    }
    return new Sources(DigestUtils.sha256Hex(text.toString()), sources);
  }

  private Optional<String> absent(YearMonth month) throws IOException {
    for (DatasetReader input : inputs) {
      for (YearMonth each : needs(month)) {
        if (input.month(each).isAbsent()) {
          return Optional.of(
              "their scans are absent from " + input.dataset().root() + ", deleted or not mounted");
        }
      }
    }
    return Optional.empty();
  }

  private long bytes(List<YearMonth> months) throws IOException {
    long bytes = 0;
    for (DatasetReader input : inputs) {
      for (YearMonth month : months) {
        bytes += DataFile.totalBytes(input.month(month).files());
      }
    }
    return bytes;
  }
}
