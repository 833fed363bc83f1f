package org.fixedgrid.jobs.aggregate;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.jobs.aggregate.area.AreaSeries;
import org.fixedgrid.jobs.aggregate.area.BandSums;
import org.fixedgrid.jobs.aggregate.report.AggregateReport;
import org.fixedgrid.jobs.aggregate.report.ThinPeriods;
import org.fixedgrid.jobs.aggregate.report.Thumbnail;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.incremental.MonthPages;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;

/** Writes the series and the report of the whole result, reading only the months that are new. */
final class AggregateConclusion {

  private static final int MAX_THUMBNAILS = 400;

  private final AggregateSettings settings;
  private final OutputFolder lock;
  private final AggregateFolder output;
  private final DatasetReader dataset;

  /** Of each month, even one that is absent now. */
  private final SortedMap<YearMonth, String> digests = new TreeMap<>();

  /** A month's sums, and the digest of the rows that they are of. */
  private record MonthAreas(@JsonProperty("files_digest") String digest, List<BandSums> periods) {}

  /** {@code withoutMean} has each series and period that has scans and no mean. */
  record Concluded(String digest, List<String> withoutMean, List<String> warnings) {}

  private record Thumbnails(List<Thumbnail> periods) {}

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

  Concluded commit() throws IOException {
    SortedMap<YearMonth, MonthRecord> records = expected();
    ThinPeriods thin = thinPeriods(records);
    List<String> warnings = Stream.concat(thin.warning().stream(), baseWarning().stream()).toList();
    String digest =
        DigestUtils.sha256Hex(
            Release.VERSION
                + warnings
                + digests
                + Json.text(records.values().stream().map(MonthRecord::periods).toList()));
    Optional<Concluded> before = output.read(AggregateFolder.CONCLUDED, Concluded.class);
    if (before.isPresent()
        && before.get().digest.equals(digest)
        && output.has(AggregateFolder.SERIES)
        && output.has(AggregateFolder.REPORT)) {
      return before.get();
    }
    Transaction transaction = lock.begin();
    Map<YearMonth, List<Thumbnail>> fresh = new HashMap<>();
    List<BandSums> sums = sums(transaction, fresh);
    List<String> withoutMean = withoutMean(records, sums);
    AreaSeries series = new AreaSeries(dataset.info().box());
    stageSeries(transaction, series, sums, thin);
    transaction.put(
        AggregateFolder.REPORT,
        new AggregateReport(dataset.info(), series, sums, thin)
            .page(dataset, withoutMean, warnings, thumbnails(fresh), settings.advice()));
    Concluded concluded = new Concluded(digest, withoutMean, warnings);
    transaction.put(AggregateFolder.CONCLUDED, Json.bytes(concluded));
    transaction.commit();
    return concluded;
  }

  private ThinPeriods thinPeriods(Map<YearMonth, MonthRecord> records) throws IOException {
    ThinPeriods thin = new ThinPeriods(settings.product());
    for (MonthRecord record : (settings.product().isOverYears() ? monthly() : records).values()) {
      record
          .periods()
          .forEach(
              (day, period) ->
                  thin.put(
                      TimeSpan.of(LocalDate.parse(day)).from(),
                      Objects.requireNonNullElse(period.days(), Map.of())));
    }
    return thin;
  }

  private Optional<String> baseWarning() {
    return AggregatePeriods.of(dataset.info())
        .map(AggregatePeriods::years)
        .filter(years -> years.count() == 1)
        .map(
            years ->
                "The base is the one year "
                    + years.first()
                    + (settings.product() == TimeProduct.ANOMALY
                        ? ", so every anomaly in that year is 0."
                        : ", which is weather and not climate."));
  }

  private SortedMap<YearMonth, MonthRecord> monthly() throws IOException {
    return new AggregateFolder(lock.storage(), new Path(lock.root(), AggregateFolder.MONTHLY))
        .records()
        .all();
  }

  private MonthPages<Thumbnails> thumbnailPages() {
    return output.pages("thumbnails", Thumbnails.class);
  }

  /** The latest that there is room for, in order of time. */
  private List<Thumbnail> thumbnails(Map<YearMonth, List<Thumbnail>> fresh) throws IOException {
    Set<YearMonth> stored = thumbnailPages().months();
    List<Thumbnail> latest = new ArrayList<>();
    for (YearMonth month : new TreeSet<>(digests.keySet()).descendingSet()) {
      if (latest.size() < MAX_THUMBNAILS) {
        latest.addAll(
            0,
            fresh.containsKey(month) || !stored.contains(month)
                ? fresh.getOrDefault(month, List.of())
                : thumbnailPages().read(month).periods);
      }
    }
    return latest;
  }

  /** An anomaly is due for every month with scans, even one that gave no monthly mean. */
  private SortedMap<YearMonth, MonthRecord> expected() throws IOException {
    SortedMap<YearMonth, MonthRecord> records = output.records().all();
    if (settings.product() == TimeProduct.ANOMALY) {
      monthly()
          .forEach(
              (month, record) -> {
                if (records.containsKey(month) || settings.span().overlaps(TimeSpan.of(month))) {
                  records.put(month, record);
                }
              });
    }
    return records;
  }

  /** {@code thumbnails} gains those of the months that are read. */
  private List<BandSums> sums(Transaction transaction, Map<YearMonth, List<Thumbnail>> thumbnails)
      throws IOException {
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
    List<BandSums> all = months.values().stream().flatMap(month -> month.periods.stream()).toList();
    Optional<SeriesKey> first =
        all.stream().map(BandSums::series).distinct().min(AggregateReport.ORDER);
    if (first.isPresent() && !present.isEmpty()) {
      List<Thumbnail> drawn = Thumbnail.of(dataset, present, first.get());
      for (YearMonth month : present) {
        List<Thumbnail> own =
            drawn.stream().filter(each -> each.time().startsWith(month.toString())).toList();
        thumbnails.put(month, own);
        thumbnailPages().put(transaction, month, new Thumbnails(own));
      }
    }
    return all;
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
    return AggregatePeriods.withoutClass(title) + ", " + settings.product().label(time);
  }

  private void stageSeries(
      Transaction transaction, AreaSeries series, List<BandSums> sums, ThinPeriods thin)
      throws IOException {
    boolean hasDays = !settings.product().isOverYears();
    AreaSeries.table()
        .optionalIndex(
            "days_present",
            point -> hasDays ? thin.present(point.series(), point.time()) : OptionalInt.empty())
        .optionalIndex(
            "days",
            point -> hasDays ? OptionalInt.of(thin.length(point.time())) : OptionalInt.empty())
        .stage(
            transaction,
            AggregateFolder.SERIES,
            sums.stream().flatMap(period -> series.points(period).stream()));
  }
}
