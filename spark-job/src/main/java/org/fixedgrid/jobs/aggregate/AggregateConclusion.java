package org.fixedgrid.jobs.aggregate;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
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
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.jobs.aggregate.area.AreaSeries;
import org.fixedgrid.jobs.aggregate.area.BandSums;
import org.fixedgrid.jobs.aggregate.report.AggregateReport;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.incremental.MonthPages;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.text.Json;

/** Writes the series and the report of the whole result, reading only the months that are new. */
final class AggregateConclusion {

  private final AggregateSettings settings;
  private final OutputFolder lock;
  private final AggregateFolder output;
  private final DatasetReader dataset;

  /** Of each month, even one that is absent now. */
  private final SortedMap<YearMonth, String> digests = new TreeMap<>();

  /** A month's sums, and the digest of the rows that they are of. */
  private record MonthAreas(@JsonProperty("files_digest") String digest, List<BandSums> periods) {}

  private record Concluded(String digest, List<String> withoutMean) {}

  AggregateConclusion(Engine engine, AggregateSettings settings, OutputFolder lock)
      throws IOException {
    this.settings = settings;
    this.lock = lock;
    output = new AggregateFolder(lock.storage(), lock.root());
    dataset = new DatasetReader(engine, DatasetFolder.open(lock.storage(), lock.root().toString()));
    for (YearMonth month : dataset.months()) {
      Optional<String> recorded =
          dataset
              .dataset()
              .manifests()
              .flatMap(list -> list.month(month))
              .map(ManifestList.Month::digest);
      recorded.ifPresent(digest -> digests.put(month, digest));
    }
  }

  /** Returns each series and period that has scans and no mean. */
  List<String> commit() throws IOException {
    SortedMap<YearMonth, MonthRecord> records = expected();
    String digest =
        DigestUtils.sha256Hex(
            digests + Json.text(records.values().stream().map(MonthRecord::periods).toList()));
    Optional<Concluded> before = output.read(AggregateFolder.CONCLUDED, Concluded.class);
    if (before.isPresent()
        && before.get().digest.equals(digest)
        && output.has(AggregateFolder.SERIES)
        && output.has(AggregateFolder.REPORT)) {
      return before.get().withoutMean;
    }
    Transaction transaction = lock.begin();
    List<BandSums> sums = sums(transaction);
    List<String> withoutMean = withoutMean(records, sums);
    AreaSeries series = new AreaSeries(dataset.info().box());
    stageSeries(transaction, series, sums);
    transaction.put(
        AggregateFolder.REPORT,
        new AggregateReport(dataset.info(), series, sums)
            .page(dataset, withoutMean, settings.advice()));
    transaction.put(AggregateFolder.CONCLUDED, Json.bytes(new Concluded(digest, withoutMean)));
    transaction.commit();
    return withoutMean;
  }

  /** An anomaly is due for every month with scans, even one that gave no monthly mean. */
  private SortedMap<YearMonth, MonthRecord> expected() throws IOException {
    SortedMap<YearMonth, MonthRecord> records = output.records().all();
    if (settings.product() == TimeProduct.ANOMALY) {
      new AggregateFolder(lock.storage(), new Path(lock.root(), AggregateFolder.MONTHLY))
          .records()
          .all()
          .forEach(
              (month, record) -> {
                if (records.containsKey(month) || settings.span().overlaps(TimeSpan.of(month))) {
                  records.put(month, record);
                }
              });
    }
    return records;
  }

  private List<BandSums> sums(Transaction transaction) throws IOException {
    MonthPages<MonthAreas> pages = output.pages("areas", MonthAreas.class);
    SortedMap<YearMonth, MonthAreas> months = pages.all();
    SortedSet<YearMonth> stale = new TreeSet<>(digests.keySet());
    months.keySet().retainAll(stale);
    months.forEach(
        (month, page) -> {
          if (page.digest.equals(digests.get(month))) {
            stale.remove(month);
          }
        });
    // The sums of an absent month are all that is left of it.
    List<YearMonth> present = dataset.present(stale);
    for (YearMonth month : stale) {
      if (!dataset.month(month).isAbsent()) {
        months.remove(month);
      }
    }
    Map<YearMonth, List<BandSums>> found =
        BandSums.of(dataset, present).stream()
            .collect(Collectors.groupingBy(each -> TileLabel.monthOf(each.start())));
    for (YearMonth month : present) {
      MonthAreas page =
          new MonthAreas(dataset.month(month).digest(), found.getOrDefault(month, List.of()));
      months.put(month, page);
      pages.put(transaction, month, page);
    }
    return months.values().stream().flatMap(month -> month.periods.stream()).toList();
  }

  private List<String> withoutMean(Map<YearMonth, MonthRecord> records, List<BandSums> sums) {
    Set<String> made = new HashSet<>();
    sums.forEach(each -> made.add(name(each.series().title(), each.start())));
    List<String> lacking = new ArrayList<>();
    for (MonthRecord record : records.values()) {
      record
          .periods()
          .forEach(
              (day, period) -> {
                Instant start = TimeSpan.of(LocalDate.parse(day)).from();
                period.series().forEach(title -> lacking.add(name(title, start)));
              });
    }
    return lacking.stream().filter(name -> !made.contains(name)).distinct().toList();
  }

  private String name(String title, Instant time) {
    return AggregatePeriods.withoutClass(title)
        + ", "
        + (settings.product() == TimeProduct.DAILY
            ? LocalDate.ofInstant(time, ZoneOffset.UTC)
            : TileLabel.monthOf(time));
  }

  private static void stageSeries(Transaction transaction, AreaSeries series, List<BandSums> sums)
      throws IOException {
    AreaSeries.TABLE.stage(
        transaction,
        AggregateFolder.SERIES,
        sums.stream().flatMap(period -> series.points(period).stream()));
  }
}
