package org.fixedgrid.jobs.check;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.check.suspects.Suspect;
import org.fixedgrid.jobs.check.suspects.SuspectSection;
import org.fixedgrid.jobs.check.suspects.Suspects;
import org.fixedgrid.store.commit.ResultFolder;
import org.fixedgrid.store.dataset.Checked;
import org.fixedgrid.store.dataset.Faults;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.tasks.Flattened;
import org.fixedgrid.text.Durations;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** One run of check: the faults of a dataset or cube, and the scans that it lacks. */
public final class Check {
  public static final String GAPS = "gaps.csv";
  public static final String SUSPECTS = "suspects.csv";
  public static final String REPORT = "report.html";

  private final Storage storage;
  private final Checked subject;
  private final Request request;

  /** When there should be scans. What is null follows from each series' own. */
  public record Expected(
      @Nullable Instant from, @Nullable Instant until, @Nullable Duration every) {}

  /** What the user asked of check. The paths are as they were typed. */
  public record Request(
      String path, boolean deep, Checked.Remedy remedy, Expected expected, @Nullable String out) {}

  /** {@code findings} are sentences on the gaps and suspects, if those were asked for. */
  public record Outcome(Faults faults, List<String> findings) {}

  public Check(Storage storage, Checked subject, Request request) {
    this.storage = storage;
    this.subject = subject;
    this.request = request;
  }

  public Outcome run(PrintWriter progress) throws IOException {
    String out = request.out;
    if (out == null) {
      Faults faults = check(progress);
      return new Outcome(
          faults, request.expected.every == null ? List.of() : sentences(completeness(faults)));
    }
    storage.requireOutside(out, storage.qualify(request.path));
    try (ResultFolder results = ResultFolder.open(storage, out, "check", GAPS, SUSPECTS, REPORT)) {
      Faults faults = check(progress);
      List<Completeness> series = completeness(faults);
      writeGaps(results.stage(GAPS), series);
      HtmlReport page = CheckReport.page(request.path, faults);
      List<String> findings = new ArrayList<>(sentences(series));
      writeSuspects(results.stage(SUSPECTS), suspects(faults, page, findings));
      CheckReport.addCompleteness(page, series);
      results.write(REPORT, page.bytes());
      results.publish();
      return new Outcome(faults, findings);
    }
  }

  /** Adds what there is to say of them to the page and the findings. A cube has no statistics. */
  private List<Suspect> suspects(Faults faults, HtmlReport page, List<String> findings)
      throws IOException {
    if (!(subject instanceof DatasetCheck own)
        || faults.isListLost()
        || own.kind() == DatasetKind.MEANS) {
      return List.of();
    }
    DatasetReader dataset = own.reader();
    try {
      List<Suspect> suspects =
          Suspects.find(dataset, request.expected.from, request.expected.until);
      SuspectSection.add(dataset, suspects, SUSPECTS, page);
      findings.add(
          "Found "
              + Words.count(suspects.size(), "suspect")
              + (suspects.isEmpty() ? "." : ", listed in " + SUSPECTS + "."));
      return suspects;
    } catch (Exception e) {
      // Damage that was found is reported above, and must not cost the user that report.
      if (faults.unmended() == 0) {
        throw e;
      }
      findings.add("The damage prevents the search for suspects.");
      return List.of();
    }
  }

  private void writeSuspects(Path file, List<Suspect> suspects) throws IOException {
    new ResultTable<Suspect>()
        .text("platform", each -> each.series().platform())
        .text("sector", each -> each.series().sector())
        .text("band", each -> each.series().band())
        .time("time", Suspect::time)
        .text("test", Suspect::test)
        .text("score", SuspectSection::score)
        .writeCsv(storage.create(file), suspects.iterator());
  }

  private Faults check(PrintWriter progress) throws IOException {
    TimeSpan span = TimeSpan.between(request.expected.from, request.expected.until);
    return subject.check(
        month -> request.deep && span.overlaps(TimeSpan.of(month)), request.remedy, progress);
  }

  private List<Completeness> completeness(Faults faults) throws IOException {
    // Means are of periods, which no spacing of scans describes.
    if (faults.isListLost()
        || (request.expected.every == null && subject.kind() == DatasetKind.MEANS)) {
      return List.of();
    }
    Map<Completeness.Series, Completeness.Scans> scans = new HashMap<>();
    subject.forEachScan(
        (scan, cause) ->
            scans
                .computeIfAbsent(
                    new Completeness.Series(scan.platform(), scan.sector(), scan.band()),
                    unused -> new Completeness.Scans())
                .add(scan.time(), cause));
    Instant keptFrom = subject.keptFrom();
    return scans.entrySet().stream()
        .flatMap(
            each ->
                Completeness.of(each.getKey(), each.getValue(), request.expected, keptFrom)
                    .stream())
        .filter(each -> each.expected() > 0)
        .sorted(Comparator.comparing(each -> each.series.title()))
        .toList();
  }

  private static List<String> sentences(List<Completeness> series) {
    return series.stream()
        .map(
            each ->
                each.series.title()
                    + " lacks "
                    + String.format(Locale.ROOT, "%,d", each.missing())
                    + " of "
                    + Words.count(each.expected(), "scan")
                    + ", at one every "
                    + Durations.format(each.every())
                    + ".")
        .toList();
  }

  private record Gap(Completeness.Series series, Instant time, String cause) {}

  private void writeGaps(Path file, List<Completeness> all) throws IOException {
    new ResultTable<Gap>()
        .text("platform", gap -> gap.series.platform())
        .text("sector", gap -> gap.series.sector())
        .text("band", gap -> gap.series.band())
        .time("time", Gap::time)
        .text("cause", Gap::cause)
        .writeCsv(
            storage.create(file),
            new Flattened<>(
                all.iterator(),
                each -> each.gaps((time, cause) -> new Gap(each.series, time, cause)).iterator()));
  }
}
