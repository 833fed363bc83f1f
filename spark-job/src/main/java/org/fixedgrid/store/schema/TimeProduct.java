package org.fixedgrid.store.schema;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** What aggregate makes. */
public enum TimeProduct {
  DAILY,
  MONTHLY,
  /** December goes with the January and February that follow. */
  SEASONAL,
  ANNUAL,
  /** Each month's mean at each time of day. */
  DIURNAL,
  /** Each calendar month's mean over the base years. */
  CLIMATOLOGY,
  /** Each month less its climatology. */
  ANOMALY,
  /** The slope of the anomalies over the base years. */
  TREND;

  /** Whether it is made from monthly means, and not from scans. */
  public boolean hasBaseYears() {
    return isOverYears() || this == ANOMALY;
  }

  /** Whether each row is of all the base years, and stands in the first. */
  public boolean isOverYears() {
    return this == CLIMATOLOGY || this == TREND;
  }

  /** The months of the period that holds one. Its rows stand in the first. */
  public List<YearMonth> monthsAround(YearMonth month) {
    int length = this == SEASONAL ? 3 : this == ANNUAL ? 12 : 1;
    YearMonth first =
        month.minusMonths((month.getMonthValue() - (this == ANNUAL ? 1 : 0)) % length);
    return IntStream.range(0, length).mapToObj(first::plusMonths).toList();
  }

  /** The time that those months span. */
  public TimeSpan spanAround(YearMonth month) {
    return monthsAround(month).stream().map(TimeSpan::of).reduce(TimeSpan::hull).orElseThrow();
  }

  /** What a message calls one period. */
  public String noun() {
    return switch (this) {
      case DAILY -> "day";
      case SEASONAL -> "season";
      case ANNUAL -> "year";
      case TREND -> "trend";
      default -> "month";
    };
  }

  /** The period that starts at a time, such as 2024-02 or DJF 2024. */
  public String label(Instant start) {
    YearMonth month = TileLabel.monthOf(start);
    return switch (this) {
      case DAILY -> LocalDate.ofInstant(start, ZoneOffset.UTC).toString();
      case SEASONAL ->
          List.of("DJF", "MAM", "JJA", "SON").get(month.getMonthValue() / 3 % 4)
              + " "
              + month.plusMonths(1).getYear();
      case ANNUAL, TREND -> String.valueOf(month.getYear());
      default -> month.toString();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
