package org.fixedgrid.jobs.aggregate.report;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.store.schema.TimeSpan;

/** On how many of each period's days there were scans, and what to say where those were few. */
public final class ThinPeriods {
  /** WMO asks for this completeness in a climate normal. */
  private static final double LEAST_SHARE = 0.8;

  private static final int MAX_NAMED = 3;

  private final TimeProduct product;
  private final NavigableMap<Instant, Map<String, Integer>> days = new TreeMap<>();

  /** For a product with base years, the periods are the months that it was made from. */
  public ThinPeriods(TimeProduct product) {
    this.product = product.hasBaseYears() ? TimeProduct.MONTHLY : product;
  }

  /** {@code present} is by the title of a series. */
  public void put(Instant start, Map<String, Integer> present) {
    days.put(start, present);
  }

  /** Of the period of a row; empty if an earlier release made it. */
  public OptionalInt present(SeriesKey series, Instant time) {
    Instant start =
        product == TimeProduct.DAILY ? time : TimeSpan.of(TileLabel.monthOf(time)).from();
    Integer present =
        days.getOrDefault(start, Map.of()).get(AggregatePeriods.withoutClass(series.title()));
    return present == null ? OptionalInt.empty() : OptionalInt.of(present);
  }

  public int length(Instant time) {
    TimeSpan period = product.spanAround(TileLabel.monthOf(time));
    return product == TimeProduct.DAILY
        ? 1
        : (int) Duration.between(period.from(), period.until()).toDays();
  }

  /** Empty if no period is thin. */
  public Optional<String> warning() {
    List<String> thin = new ArrayList<>();
    days.forEach(
        (start, own) ->
            own.forEach(
                (title, present) -> {
                  if (present < LEAST_SHARE * length(start)) {
                    thin.add(
                        title
                            + ", "
                            + product.label(start)
                            + " has scans on "
                            + present
                            + " of its "
                            + length(start)
                            + " days");
                  }
                }));
    return thin.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Thin: "
                + String.join("; ", thin.subList(0, Math.min(MAX_NAMED, thin.size())))
                + (thin.size() > MAX_NAMED ? "; and " + (thin.size() - MAX_NAMED) + " more" : "")
                + ". --min-share leaves such means out.");
  }
}
