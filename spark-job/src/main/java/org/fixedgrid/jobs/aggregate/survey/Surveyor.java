package org.fixedgrid.jobs.aggregate.survey;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.api.java.JavaPairRDD;
import org.fixedgrid.error.JobException;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;
import scala.Tuple2;

/** Takes stock of months from their rows' labels. It reads pixels only to find their classes. */
public final class Surveyor {
  /** Each class costs a band of the result. More are bit fields, whose fractions mean little. */
  private static final int MAX_CLASSES = 256;

  private static final Duration DAY = Duration.ofDays(1);

  private static final class Findings implements Serializable {
    private static final long serialVersionUID = 1;

    final Map<Instant, Long> digests = new HashMap<>();
    final SortedSet<Integer> classes = new TreeSet<>();
    long tiles;

    Findings merge(Findings other) {
      other.digests.forEach((time, digest) -> digests.merge(time, digest, Long::sum));
      tiles += other.tiles;
      classes.addAll(other.classes);
      return this;
    }
  }

  private Surveyor() {}

  /** Classes are found only for the bands that are selected. */
  public static Map<YearMonth, MonthSurvey> survey(
      TileHistories input, Map<YearMonth, List<DataFile>> files, Selection bands) {
    List<Tuple2<YearMonth, MonthSurvey.Series>> found =
        JavaPairRDD.fromJavaRDD(
                input.visit(
                    List.copyOf(files.keySet()),
                    month -> files.getOrDefault(month, List.of()),
                    (month, tile) ->
                        List.of(new Tuple2<>(new Tuple2<>(month, tile.series()), read(tile, bands)))
                            .iterator()))
            .reduceByKey(Findings::merge, Math.min(files.size(), 16))
            .map(each -> new Tuple2<>(each._1()._1(), summarise(each._1()._2(), each._2())))
            .collect();
    Map<YearMonth, MonthSurvey> surveys = new TreeMap<>();
    files.forEach(
        (month, own) ->
            surveys.put(
                month,
                new MonthSurvey(
                    DataFile.digest(own),
                    found.stream()
                        .filter(each -> each._1().equals(month))
                        .map(Tuple2::_2)
                        .sorted(Comparator.comparing(MonthSurvey.Series::key, SeriesKey.ORDER))
                        .toList())));
    return surveys;
  }

  private static Findings read(TileHistory tile, Selection bands) {
    Findings findings = new Findings();
    findings.tiles = tile.rows().size();
    SeriesKey series = tile.series();
    boolean hasClasses = series.isClass() && bands.keepsBand(series.band(), series.channel());
    for (ListedRow row : tile.rows()) {
      if (findings.digests.put(row.time(), digest(tile, row)) != null) {
        throw new JobException(
            "The dataset holds a tile of "
                + series.title()
                + " at "
                + row.time()
                + " twice, which a mean would count twice; were files copied into it?");
      }
      if (hasClasses) {
        addClasses(tile.raster(row).values(), series, findings.classes);
      }
    }
    return findings;
  }

  private static long digest(TileHistory tile, ListedRow row) {
    TileStats stats = row.stats();
    long digest = MurmurHash3.hash128x64(row.source().getBytes(StandardCharsets.UTF_8))[0];
    for (long part :
        new long[] {
          row.time().toEpochMilli(),
          (long) tile.tileY() << Integer.SIZE | row.tileX(),
          stats.validCount(),
          Double.doubleToLongBits(stats.mean()),
          Double.doubleToLongBits(stats.stddev())
        }) {
      digest = new SplittableRandom(digest + part).nextLong();
    }
    return digest;
  }

  private static void addClasses(float[] values, SeriesKey series, SortedSet<Integer> classes) {
    float last = Float.NaN;
    for (float value : values) {
      if (value != last && !Float.isNaN(value)) {
        last = value;
        classes.add(Math.round(value));
      }
    }
    requireFew(series, classes.size());
  }

  static void requireFew(SeriesKey series, int classes) {
    if (classes > MAX_CLASSES) {
      throw new JobException(
          series.title()
              + " has more than "
              + MAX_CLASSES
              + " classes, too many to give the fraction of each; name the other bands in --bands");
    }
  }

  private static MonthSurvey.Series summarise(SeriesKey series, Findings findings) {
    Cadence cadence = Cadence.of(new TreeSet<>(findings.digests.keySet()));
    SortedMap<String, MonthSurvey.Day> days = new TreeMap<>();
    findings.digests.forEach(
        (start, digest) ->
            days.merge(
                LocalDate.ofInstant(cadence.nominal(start, DAY), ZoneOffset.UTC).toString(),
                new MonthSurvey.Day(1, digest),
                MonthSurvey.Day::plus));
    return new MonthSurvey.Series(
        series, findings.tiles, cadence, List.copyOf(findings.classes), days);
  }
}
