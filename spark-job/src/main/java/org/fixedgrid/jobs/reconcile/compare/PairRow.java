package org.fixedgrid.jobs.reconcile.compare;

import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.intercal.pair.Moments;
import org.fixedgrid.intercal.pair.PlatformPair;
import org.fixedgrid.jobs.reconcile.match.SatelliteView;
import org.fixedgrid.store.table.ResultTable;

/** One row of {@code pairs/}: two satellites' collocations in one tile and slot. */
record PairRow(
    PlatformPair series, Side a, Side b, Instant slot, int tileY, int tileX, Moments moments)
    implements Serializable {

  static final Comparator<PairRow> ORDER =
      Comparator.comparing(PairRow::series)
          .thenComparing(PairRow::slot)
          .thenComparingInt(PairRow::tileY)
          .thenComparingInt(PairRow::tileX);

  record Side(Definition definition, String band) implements Serializable {
    static Side of(SatelliteView view) {
      return new Side(view.first().sourceGrid().definition(), view.first().scan().id().band());
    }
  }

  static ResultTable<PairRow> table() {
    return PairTables.of(PairRow::series)
        .text("definition_a", row -> row.a.definition.toString())
        .text("definition_b", row -> row.b.definition.toString())
        .text("band_a", row -> row.a.band)
        .text("band_b", row -> row.b.band)
        .time("time", PairRow::slot)
        .index("tile_y", PairRow::tileY)
        .index("tile_x", PairRow::tileX)
        .count("n", row -> row.moments.n())
        .number("mean_diff", row -> row.moments.meanDiff())
        .number("rms_diff", row -> row.moments.rmsDiff())
        .number("mean_a", row -> row.moments.meanA())
        .number("mean_b", row -> row.moments.meanB())
        .number("var_a", row -> row.moments.varA())
        .number("var_b", row -> row.moments.varB())
        .number("cov_ab", row -> row.moments.covariance());
  }
}
