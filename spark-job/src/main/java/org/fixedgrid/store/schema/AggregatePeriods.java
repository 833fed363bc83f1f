package org.fixedgrid.store.schema;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.fixedgrid.error.JobException;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * What time the rows of an aggregate stand for, in the terms of CF's section 7.4. A row's {@code
 * time} is the start of its bounds.
 *
 * @param step the length of a time of day in the diurnal cycle
 * @param years the base of a climatology or an anomaly
 */
public record AggregatePeriods(
    TimeProduct product, Duration step, @Nullable YearRange years, boolean isLocalTime)
    implements Serializable {

  // Names in the dataset's settings. The step is in minutes, as in "60m".
  public static final String PRODUCT = "product";
  public static final String STEP = "step";
  public static final String YEARS = "base-years";

  public static final String LOCAL_TIME = "local-time";

  /** Follows the units of a trend. */
  public static final String PER_DECADE = "/decade";

  private static final String CLASS_MARK = "_class_";

  /** Empty unless aggregate wrote the dataset. */
  public static Optional<AggregatePeriods> of(DatasetInfo info) {
    if (info.kind() != DatasetKind.MEANS) {
      return Optional.empty();
    }
    try {
      TimeProduct product = Words.choice(PRODUCT, TimeProduct.class, setting(info, PRODUCT));
      return Optional.of(
          new AggregatePeriods(
              product,
              product == TimeProduct.DIURNAL
                  ? Duration.ofMinutes(Long.parseLong(setting(info, STEP).replace("m", "")))
                  : Duration.ofDays(1),
              product.hasBaseYears() ? YearRange.parse(setting(info, YEARS)) : null,
              info.settings().containsKey(LOCAL_TIME)));
    } catch (IllegalArgumentException e) {
      throw new JobException(
          "Cannot read the aggregate's " + DatasetInfo.FILE + ": " + e.getMessage(), e);
    }
  }

  private static String setting(DatasetInfo info, String name) {
    String value = info.settings().get(name);
    if (value == null) {
      throw new IllegalArgumentException("it lacks the setting " + name);
    }
    return value;
  }

  /** The time of the row whose period holds a moment. */
  public Instant start(Instant moment) {
    OffsetDateTime at = moment.atOffset(ZoneOffset.UTC);
    OffsetDateTime day = at.truncatedTo(ChronoUnit.DAYS);
    OffsetDateTime month = day.withDayOfMonth(1);
    OffsetDateTime start =
        switch (product) {
          case DAILY -> day;
          case MONTHLY, ANOMALY, SEASONAL, ANNUAL ->
              product.spanAround(TileLabel.monthOf(moment)).from().atOffset(ZoneOffset.UTC);
          case TREND -> month.withMonth(1).withYear(Objects.requireNonNull(years).first());
          case DIURNAL -> month.plus(step.multipliedBy(Duration.between(day, at).dividedBy(step)));
          case CLIMATOLOGY -> month.withYear(Objects.requireNonNull(years).first());
        };
    return start.toInstant();
  }

  /** The end of the bounds that start at a row's time; it is not part of them. */
  public Instant end(Instant time) {
    OffsetDateTime start = time.atOffset(ZoneOffset.UTC);
    OffsetDateTime end =
        switch (product) {
          case DAILY -> start.plusDays(1);
          case MONTHLY, ANOMALY, SEASONAL, ANNUAL ->
              start.plusMonths(product.monthsAround(TileLabel.monthOf(time)).size());
          case TREND -> start.withYear(Objects.requireNonNull(years).last() + 1);
          case DIURNAL -> start.plusMonths(1).minusDays(1).plus(step);
          case CLIMATOLOGY -> start.withYear(Objects.requireNonNull(years).last()).plusMonths(1);
        };
    return end.toInstant();
  }

  /** Whether CF names the bounds in the time's {@code climatology}, and not its {@code bounds}. */
  public boolean isClimatological() {
    return product == TimeProduct.DIURNAL || product == TimeProduct.CLIMATOLOGY;
  }

  /** CF's {@code cell_methods} for a layer, or for the mean itself if that is null. */
  public String cellMethods(@Nullable RasterLayer layer) {
    String method =
        layer == null
            ? "mean"
            : switch (layer.name()) {
              case "count" -> "sum";
              case "stddev" -> "standard_deviation";
              case "minimum", "maximum" -> layer.name();
              case "p50" -> "median";
              default -> "";
            };
    if (method.isEmpty() || (product == TimeProduct.TREND && layer == null)) {
      // CF has no method for these, and without one a value is taken for a sample of its cell.
      return "time: point (comment: "
          + (layer == null ? "trend" : layer.name())
          + " over the bounds)";
    }
    return switch (product) {
      case DAILY, MONTHLY, ANOMALY, SEASONAL, ANNUAL, TREND -> "time: " + method;
      case DIURNAL -> "time: " + method + " within days time: " + method + " over days";
      case CLIMATOLOGY -> "time: mean within years time: " + method + " over years";
    };
  }

  /** The band, or channel, that holds the fraction of the time for which one had a class. */
  public static String fractionName(String band, int classValue) {
    return band + CLASS_MARK + (classValue < 0 ? "minus" : "") + Math.abs((long) classValue);
  }

  /** Whether a band of an aggregate came from {@link #fractionName}. */
  public static boolean isFraction(String band) {
    return !withoutClass(band).equals(band);
  }

  /** The name that {@link #fractionName} was given; any other name as it is. */
  public static String withoutClass(String band) {
    return band.replaceFirst(CLASS_MARK + "(minus)?\\d+$", "");
  }

  /** A row's period in words, such as "mean of 2024-02". */
  public String describe(Instant time) {
    OffsetDateTime start = time.atOffset(ZoneOffset.UTC);
    String month = TileLabel.monthOf(time).toString();
    String name = start.getMonth().toString();
    return switch (product) {
      case DAILY, MONTHLY, SEASONAL, ANNUAL -> "mean of " + product.label(time);
      case TREND -> "trend over " + years;
      case DIURNAL ->
          "mean of "
              + month
              + " at "
              + start.toLocalTime()
              + (isLocalTime ? " solar time" : " UTC");
      case CLIMATOLOGY ->
          "mean of " + name.charAt(0) + name.substring(1).toLowerCase(Locale.ROOT) + " " + years;
      case ANOMALY -> "anomaly of " + month + " against " + years;
    };
  }
}
