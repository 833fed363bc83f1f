package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.jobs.aggregate.area.Coarsening;
import org.fixedgrid.jobs.aggregate.mean.TileMeans;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.store.write.DatasetWriter;
import org.fixedgrid.tasks.Meter;

/**
 * Makes months of the result, and puts them in the place of what they held.
 *
 * @param grids all those of the input
 */
record MonthWriter(DatasetReader input, List<Grid> grids, DatasetWriter output, DatasetInfo info) {

  SortedTiles.Written stage(List<MonthPlan> plans, Meter meter) throws IOException {
    JavaRDD<TileMeans> means = made(plans.stream().map(MonthPlan::work).toList(), meter);
    if (plans.stream().anyMatch(plan -> !plan.kept().isEmpty())) {
      means = means.union(kept(plans));
    }
    for (MonthPlan plan : plans) {
      output.clear(plan.month());
    }
    return SortedTiles.of(means.map(TileMeans::row), extent(plans), info).stage(output, Set.of());
  }

  private JavaRDD<TileMeans> made(List<MonthWork> works, Meter meter) throws IOException {
    TileHistories<MonthWork> histories = new TileHistories<>(input);
    for (MonthWork work : works) {
      histories.add(
          work,
          work.folders(),
          work::needs,
          (tileY, tileX, files) -> grids.stream().anyMatch(grid -> work.needs(grid, tileY, tileX)));
    }
    histories.report(meter);
    Coarsening coarsening = works.get(0).settings().coarsening();
    if (coarsening == null) {
      return histories.visit(MonthWork::means);
    }
    return coarsening.join(
        histories.visit(
            (work, tile) ->
                work.needs(tile)
                    ? coarsening.pieces(tile, work.means(tile), work.gridShare(tile.series()))
                    : Collections.emptyIterator()));
  }

  /** The days that have not changed, copied so that a month's days stay in a few files. */
  private JavaRDD<TileMeans> kept(List<MonthPlan> plans) throws IOException {
    TileHistories<HashSet<LocalDate>> histories = new TileHistories<>(output.reader());
    for (MonthPlan plan : plans) {
      HashSet<LocalDate> days = new HashSet<>(plan.kept());
      if (!days.isEmpty()) {
        histories.add(days, plan.month(), scan -> days.contains(day(scan.time())));
      }
    }
    List<RasterLayer> further = plans.get(0).work().settings().further();
    return histories.visit(
        (days, tile) ->
            tile.rows().stream()
                .filter(row -> days.contains(day(row.time())))
                .map(row -> TileMeans.read(tile, row, further))
                .iterator());
  }

  private static LocalDate day(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC);
  }

  private TileExtent extent(List<MonthPlan> plans) {
    Coarsening coarsening = plans.get(0).work().settings().coarsening();
    List<Grid> written = coarsening == null ? grids : List.of(coarsening.target());
    return new TileExtent(
        plans.stream().map(MonthPlan::month).toList(),
        written.stream().mapToInt(Grid::tileRows).max().orElse(1),
        written.stream().mapToInt(Grid::tileCols).max().orElse(1));
  }
}
