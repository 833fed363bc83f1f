package org.fixedgrid.jobs.aggregate;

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
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.jobs.aggregate.area.AreaSeries;
import org.fixedgrid.jobs.aggregate.area.BandSums;
import org.fixedgrid.jobs.aggregate.report.AggregateReport;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.MonthRecord;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.text.Json;

/** Writes the series and the report of the whole result, reading only the months that are new. */
final class AggregateConclusion {
  private static final GeoBox GLOBE = new GeoBox(-180, -90, 180, 90);
  private static final int MONTHS_PER_JOB = 48;

  private final AggregateSettings settings;
  private final OutputFolder lock;
  private final AggregateFolder output;
  private final DatasetFolder dataset;
  private final TileHistories histories;
  private final SortedMap<YearMonth, List<DataFile>> files;

  /** A month's sums, and the files that they are of. */
  private record MonthAreas(String filesDigest, List<BandSums> periods) {}

  private record Concluded(String digest, List<String> withoutMean) {}

  AggregateConclusion(Engine engine, AggregateSettings settings, OutputFolder lock)
      throws IOException {
    this.settings = settings;
    this.lock = lock;
    output = new AggregateFolder(lock.storage(), lock.root());
    dataset = output.dataset();
    histories = new TileHistories(engine.context(), lock.storage(), dataset);
    files = AggregateFolder.files(dataset);
  }

  /** Returns each series and period that has scans and no mean. */
  List<String> commit() throws IOException {
    SortedMap<YearMonth, MonthRecord> records = expected();
    String digest =
        DigestUtils.sha256Hex(
            DataFile.digest(files.values().stream().flatMap(List::stream).toList())
                + Json.text(List.copyOf(records.values())));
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
    String box = dataset.info().settings().get(AggregateSettings.BOX);
    AreaSeries series = new AreaSeries(box == null ? GLOBE : GeoBox.parse(box));
    stageSeries(transaction, series, sums);
    transaction.put(
        AggregateFolder.REPORT,
        new AggregateReport(dataset.info(), series, sums)
            .page(histories, files, withoutMean, settings.advice()));
    AggregateFolder.put(transaction, AggregateFolder.CONCLUDED, new Concluded(digest, withoutMean));
    transaction.commit();
    return withoutMean;
  }

  /** An anomaly is due for every month with scans, even one that gave no monthly mean. */
  private SortedMap<YearMonth, MonthRecord> expected() throws IOException {
    SortedMap<YearMonth, MonthRecord> records =
        output.pages(AggregateFolder.RECORDS, MonthRecord.class);
    if (settings.product() == TimeProduct.ANOMALY) {
      new AggregateFolder(lock.storage(), new Path(lock.root(), AggregateFolder.MONTHLY))
          .pages(AggregateFolder.RECORDS, MonthRecord.class)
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
    SortedMap<YearMonth, MonthAreas> months = output.pages(AggregateFolder.AREAS, MonthAreas.class);
    months
        .entrySet()
        .removeIf(each -> !each.getValue().filesDigest.equals(filesDigest(each.getKey())));
    List<YearMonth> needed = new ArrayList<>(files.keySet());
    needed.removeAll(months.keySet());
    for (int first = 0; first < needed.size(); first += MONTHS_PER_JOB) {
      Map<YearMonth, List<DataFile>> some = new TreeMap<>(files);
      some.keySet()
          .retainAll(needed.subList(first, Math.min(needed.size(), first + MONTHS_PER_JOB)));
      List<BandSums> found = BandSums.of(histories, some);
      for (YearMonth month : some.keySet()) {
        MonthAreas page =
            new MonthAreas(
                filesDigest(month),
                found.stream()
                    .filter(each -> TileLabel.monthOf(each.start()).equals(month))
                    .toList());
        months.put(month, page);
        AggregateFolder.put(transaction, AggregateFolder.page(AggregateFolder.AREAS, month), page);
      }
    }
    return months.values().stream().flatMap(month -> month.periods.stream()).toList();
  }

  private String filesDigest(YearMonth month) {
    return DataFile.digest(files.getOrDefault(month, List.of()));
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
