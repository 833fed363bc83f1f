package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.LongAccumulator;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.jobs.aggregate.area.Coarsening;
import org.fixedgrid.jobs.aggregate.mean.TileMeans;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.dataset.MonthRecord;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.shuffle.SortedTiles;
import org.fixedgrid.store.shuffle.TileExtent;
import org.fixedgrid.tasks.Engine;

/** Makes months of the result, and puts them in the place of what they held. */
final class MonthWriter {
  private final InputReview input;
  private final DatasetFolder output;
  private final TileHistories oldRows;
  private final Map<YearMonth, List<DataFile>> oldFiles;
  private final LongAccumulator tilesRead;

  MonthWriter(
      Engine engine,
      InputReview input,
      DatasetFolder output,
      Map<YearMonth, List<DataFile>> oldFiles) {
    this.input = input;
    this.output = output;
    this.oldRows = new TileHistories(engine.context(), engine.storage(), output);
    this.oldFiles = oldFiles;
    this.tilesRead = engine.context().sc().longAccumulator();
  }

  /** Of the input, in all batches so far. It may be called from any thread. */
  double tilesRead() {
    return tilesRead.value();
  }

  AggregateTally stage(List<MonthPlan> plans, Transaction transaction) throws IOException {
    JavaRDD<TileMeans> means = made(plans.stream().map(MonthPlan::work).toList());
    if (plans.stream().anyMatch(plan -> !plan.kept().isEmpty())) {
      means = means.union(kept(plans));
    }
    SortedTiles.Written written =
        SortedTiles.of(means.map(TileMeans::row), extent(plans), output.info())
            .stage(transaction, "", Set.of());
    AggregateTally tally = new AggregateTally(0, 0, 0, written.rows(), written.bytes());
    for (MonthPlan plan : plans) {
      old(plan.month()).forEach(file -> transaction.remove(file.place()));
      String folder = "month=" + plan.month() + "/";
      long files = transaction.places().stream().filter(place -> place.startsWith(folder)).count();
      AggregateFolder.put(
          transaction,
          AggregateFolder.page(AggregateFolder.RECORDS, plan.month()),
          new MonthRecord(plan.periods(), files));
      tally = tally.plus(new AggregateTally(plan.made().size(), 0, plan.removed(), 0, 0));
    }
    return tally;
  }

  private List<DataFile> old(YearMonth month) {
    return oldFiles.getOrDefault(month, List.of());
  }

  private JavaRDD<TileMeans> made(List<MonthWork> works) {
    Coarsening coarsening = works.get(0).settings().coarsening();
    TileHistories histories = input.histories();
    LongAccumulator read = tilesRead;
    if (coarsening == null) {
      return histories.visit(
          works,
          work -> input.files(work.folders()),
          (work, tile) -> {
            read.add(tile.rows().size());
            return work.means(tile);
          });
    }
    return coarsening.join(
        histories.visit(
            works,
            work -> input.files(work.folders()),
            (work, tile) -> {
              read.add(tile.rows().size());
              return work.needs(tile)
                  ? coarsening.pieces(tile, work.means(tile), work.gridShare(tile.series()))
                  : Collections.emptyIterator();
            }));
  }

  /** The days that have not changed, copied so that a month's days stay in a few files. */
  private JavaRDD<TileMeans> kept(List<MonthPlan> plans) {
    Map<YearMonth, List<LocalDate>> days = new TreeMap<>();
    plans.stream()
        .filter(plan -> !plan.kept().isEmpty())
        .forEach(plan -> days.put(plan.month(), plan.kept()));
    return oldRows.visit(
        List.copyOf(days.keySet()),
        this::old,
        (month, tile) ->
            tile.rows().stream()
                .filter(
                    row ->
                        days.getOrDefault(month, List.of())
                            .contains(LocalDate.ofInstant(row.time(), ZoneOffset.UTC)))
                .map(row -> TileMeans.read(tile, row))
                .iterator());
  }

  private TileExtent extent(List<MonthPlan> plans) {
    Coarsening coarsening = plans.get(0).work().settings().coarsening();
    List<Grid> grids =
        coarsening == null
            ? input.series().stream().map(series -> Grid.parse(series.grid())).toList()
            : List.of(coarsening.target());
    return new TileExtent(
        plans.stream().map(MonthPlan::month).toList(),
        grids.stream().mapToInt(Grid::tileRows).max().orElse(1),
        grids.stream().mapToInt(Grid::tileCols).max().orElse(1));
  }
}
