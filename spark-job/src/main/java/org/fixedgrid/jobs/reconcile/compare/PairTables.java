package org.fixedgrid.jobs.reconcile.compare;

import java.util.function.Function;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.store.table.ResultTable;

/** What the tables of pairs and of biases have in common. */
public final class PairTables {
  private PairTables() {}

  /** A table that starts with the columns which name a series. */
  public static <T> ResultTable<T> of(Function<T, PlatformPair> series) {
    return new ResultTable<T>()
        .text("platform_a", series.andThen(PlatformPair::platformA))
        .text("platform_b", series.andThen(PlatformPair::platformB))
        .text("channel", series.andThen(each -> each.measure().channel()))
        .text("kind", series.andThen(each -> each.measure().kind().toString()))
        .text("units", series.andThen(each -> each.measure().units()));
  }
}
