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
import org.apache.hadoop.fs.Path;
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
 *   <li>A month that is absent from any input, has expired or waits for lost scans leaves its
 *       result as it is.
 *   <li>So does a month with less input than its result was made from. Scans that a commit took out
 *       on purpose still count as input here, and so results follow such a commit.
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
    /** All that the result could be made from, by {@link Manifest#everHeld}. */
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
      List<String> digests =
          List.of(digest(sources(month, false), month), digest(sources(month, true), month));
      Optional<MonthInput> before = madeFrom(month);
      Optional<String> absent = absent(month);
      if (absent.isPresent()) {
        if (before.isPresent() || !hasExpired(month)) {
          skipped.kept.add(month, absent.get());
        }
      } else if (before.isPresent() && digests.contains(before.get().digest()) && isWhole(month)) {
        skipped.unchanged.add(month);
      } else if (before.isPresent() || !sources(month, false).isEmpty()) {
        stale.put(month, bytes(needs(month)));
      }
    }
    return stale;
  }

  private Optional<Due<P>> due(YearMonth month, KeptMonths kept) throws IOException {
    P plan = plan(month);
    Optional<String> lacking =
        madeFrom(month).flatMap(before -> before.used().lackingFrom(plan.offered()));

    if (lacking.isEmpty()) {
      List<String> ids =
          inputs.stream()
              .flatMap(input -> input.dataset().manifests().stream())
              .map(ManifestList::id)
              .toList();
      return Optional.of(
          new Due<>(
              month, new MonthInput(digest(sources(month, false), month), ids, plan.used()), plan));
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

  /** The months of the inputs that a month of the result draws on, each with its digest. */
  private List<String> sources(YearMonth month, boolean withAbsent) throws IOException {
    List<String> sources = new ArrayList<>();
    for (DatasetReader input : inputs) {
      for (YearMonth each : all(month)) {
        DatasetMonth source = input.month(each);
        if (source.recorded() == null
            ? !source.files().isEmpty()
            : withAbsent || !source.isAbsent()) {
          sources.add(each + " " + source.digest());
        }
      }
    }
    return sources;
  }

  private String digest(List<String> sources, YearMonth month) {
    return DigestUtils.sha256Hex(options(month) + "\n" + String.join("\n", sources));
  }

  private boolean hasExpired(YearMonth month) {
    return inputs.stream().allMatch(input -> input.dataset().hasExpired(month));
  }

  private Optional<String> absent(YearMonth month) throws IOException {
    for (DatasetReader input : inputs) {
      Path root = input.dataset().root();
      for (YearMonth each : needs(month)) {
        DatasetMonth source = input.month(each);
        if (source.hasExpired()) {
          return Optional.of("their scans have expired from " + root);
        } else if (source.isAbsent()) {
          return Optional.of("their scans are absent from " + root + ", deleted or not mounted");
        } else if (source.lostScans() > 0) {
          return Optional.of(
              root
                  + " has lost scans. Run "
                  + input.info().kind()
                  + " to restore them, or check --accept-loss to go on without them");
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
