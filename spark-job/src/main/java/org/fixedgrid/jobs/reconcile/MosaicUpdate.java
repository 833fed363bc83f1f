package org.fixedgrid.jobs.reconcile;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.JobException;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.jobs.reconcile.correct.FrozenFits;
import org.fixedgrid.jobs.reconcile.match.ScanChoice;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.store.dataset.DatasetMonth;
import org.fixedgrid.store.incremental.IncrementalJob;
import org.fixedgrid.store.incremental.MonthInput;
import org.fixedgrid.store.incremental.ScanCounts;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Meter;
import org.jspecify.annotations.Nullable;

/** Brings each month of the mosaic and the pairs up to date with the inputs. */
final class MosaicUpdate extends IncrementalJob<MosaicUpdate.MonthScans> {
  private static final long BATCH_BYTES_PER_CORE = 1L << 30;
  private static final String USED = "scans that fill a slot";

  private final ReconcileRun run;
  private final ReconcileTally tally;
  private final SortedMap<YearMonth, MonthState> states;

  /**
   * A month's scans.
   *
   * @param choice null if the result was made from the same, and is whole
   */
  record MonthScans(@Nullable ScanChoice choice, ScanCounts offered, ScanCounts used)
      implements IncrementalJob.Plan {}

  MosaicUpdate(ReconcileRun run, ReconcileTally tally) throws IOException {
    super(run.engine(), run.inputs().readers(), "tile", BATCH_BYTES_PER_CORE);
    this.run = run;
    this.tally = tally;
    states = run.output().states().all();
  }

  void run(PrintWriter progress) throws IOException {
    run.writer().list(states.keySet());
    Skipped skipped = update(progress);
    skipped.unchanged().stream().filter(month -> scans(month) > 0).forEach(tally.unchanged::add);
    tally.kept.plus(skipped.kept());
    if (run.writer().isNew()) {
      throw new JobException(
          String.join(" ", tally.kept.lines()) + " No month is left to reconcile");
    }
    run.lock().awaitCommit();
  }

  private long scans(YearMonth month) {
    MonthState state = states.get(month);
    return state == null ? 0 : state.scans();
  }

  @Override
  protected SortedSet<YearMonth> months() {
    SortedSet<YearMonth> months = new TreeSet<>(states.keySet());
    run.inputs().months().forEach(month -> months.addAll(List.of(month, month.plusMonths(1))));
    return months;
  }

  @Override
  protected Optional<MonthInput> madeFrom(YearMonth month) throws IOException {
    MonthState state = states.get(month);
    if (state == null || state.input() != null) {
      return Optional.ofNullable(state).map(MonthState::input);
    }
    // Releases before 1.2.0 did not record their input, but their results show the least it had.
    ScanCounts least = ScanCounts.none().add(USED, month, state.scans());
    if (run.inputs().bytes(month) > 0 && isWhole(month)) {
      run.output().findings().read(month).bands().stream()
          .map(band -> bandOf(band.platform(), band.measure()))
          .distinct()
          .forEach(band -> least.add(band, month, 1));
      for (StoredScan slot : run.writer().reader().manifest(month).scans()) {
        least.add(tilesOf(slot.series().channel()), month, slot.tiles());
      }
    }
    return Optional.of(MonthInput.unknown(least));
  }

  private static String bandOf(String platform, Measure measure) {
    return "scans of " + platform + " in " + measure;
  }

  private static String tilesOf(String channel) {
    return "tiles in " + channel;
  }

  @Override
  protected boolean isWhole(YearMonth month) throws IOException {
    MonthState state = states.get(month);
    DatasetMonth mosaic = run.writer().month(month);
    return state != null
        && mosaic.isIntact()
        && (state.scans() == 0 || !mosaic.files().isEmpty())
        && run.output().hasPairsAndFindings(month, state);
  }

  @Override
  protected String howToRemake(YearMonth month) {
    return "delete "
        + run.output().states().path(month)
        + " to have the month made from what is left";
  }

  @Override
  protected MonthScans plan(YearMonth month) throws IOException {
    ScanChoice choice = run.inputs().choose(month);
    ScanChoice fullest = run.inputs().chooseFromAllEverHeld(month);
    ScanCounts offered = ScanCounts.none().add(USED, month, fullest.chosen().size());
    for (SourceScan scan : fullest.chosen()) {
      offered
          .add(bandOf(scan.platform(), scan.measure()), month, 1)
          .add(tilesOf(scan.measure().channel()), month, scan.tiles());
    }
    ScanCounts used = ScanCounts.none();
    Set<SourceScan.Id> chosen =
        choice.chosen().stream().map(SourceScan::id).collect(Collectors.toSet());
    for (SourceScan scan :
        Stream.concat(fullest.chosen().stream(), fullest.others().stream()).toList()) {
      count(scan, offered);
      // The month before may be deleted, and then only what it gave to this one is missed.
      if (TileLabel.monthOf(scan.id().time()).equals(month) || chosen.contains(scan.id())) {
        count(scan, used);
      }
    }
    MonthState state = states.get(month);
    boolean isSame =
        state != null
            && state.scansDigest().equals(MonthBatch.digest(choice.chosen()))
            && isWhole(month);
    return new MonthScans(isSame ? null : choice, offered, used);
  }

  private static void count(SourceScan scan, ScanCounts into) {
    SourceScan.Id id = scan.id();
    String series = String.join(" ", id.platform(), id.sector(), id.band());
    into.add("scans of " + series, LocalDate.ofInstant(id.time(), ZoneOffset.UTC), 1)
        .add("tiles of " + series, TileLabel.monthOf(id.time()), scan.tiles());
  }

  @Override
  protected void write(List<Due<MonthScans>> due, Meter meter) throws IOException {
    DatasetWriter writer = run.writer();
    MonthBatch batch = new MonthBatch(run, tally, meter);
    for (Due<MonthScans> each : due) {
      ScanChoice choice = each.plan().choice();
      if (choice != null) {
        batch.add(each.month(), choice, each.input());
      } else {
        run.output()
            .states()
            .put(
                writer.transaction(),
                each.month(),
                Objects.requireNonNull(states.get(each.month())).with(each.input()));
        if (scans(each.month()) > 0) {
          tally.unchanged.add(each.month());
        }
      }
    }
    batch.stage();
    if (writer.isNew() && run.fits() != null) {
      writer.transaction().put(FrozenFits.FILE, run.fits().text().getBytes(StandardCharsets.UTF_8));
    }
    writer.commit();
  }
}
