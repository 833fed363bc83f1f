package org.fixedgrid.jobs.extract;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.fixedgrid.store.derive.PixelFact;
import org.fixedgrid.store.table.ResultTable;
import org.fixedgrid.tasks.Flattened;

/** The rows that extract writes: one for each place, band and scan. */
final class ExtractTable {
  private final Places places;
  private final boolean hasTimes;
  private final BitSet withValue = new BitSet();
  private final AtomicLong scans = new AtomicLong();

  private record Row(ExtractedScan scan, PlaceSums sums, int place) {}

  /** {@code hasTimes} is false for means, whose pixels were seen at no one time. */
  ExtractTable(Places places, boolean hasTimes) {
    this.places = places;
    this.hasTimes = hasTimes;
  }

  /** Closes the stream. */
  void write(Iterator<ExtractedScan> all, OutputStream out, Extract.Format format)
      throws IOException {
    Iterator<Row> rows = new Flattened<>(all, this::rows);
    if (format == Extract.Format.CSV) {
      columns().writeCsv(out, rows);
    } else {
      columns().writeParquet(out, rows);
    }
  }

  long scans() {
    return scans.get();
  }

  /** The ids of the places that have had no value so far. */
  List<String> empty() {
    return IntStream.range(0, places.ids.size())
        .filter(place -> !withValue.get(place))
        .mapToObj(places.ids::get)
        .toList();
  }

  private Iterator<Row> rows(ExtractedScan scan) {
    scans.incrementAndGet();
    PlaceSums sums = PlaceSums.of(places.ids.size(), scan.parts());
    IntStream.range(0, places.ids.size())
        .filter(place -> sums.count(place) > 0)
        .forEach(withValue::set);
    return IntStream.range(0, places.ids.size())
        .mapToObj(place -> new Row(scan, sums, place))
        .iterator();
  }

  private ResultTable<Row> columns() {
    ResultTable<Row> table =
        new ResultTable<Row>()
            .text("id", row -> places.ids.get(row.place))
            .text("platform", row -> row.scan.id().platform())
            .text("sector", row -> row.scan.id().sector())
            .text("band", row -> row.scan.id().band())
            .text("units", row -> row.scan.id().units())
            .time("time", row -> row.scan.id().time())
            .single("value", row -> row.sums.mean(row.place))
            .index("count", row -> row.sums.count(row.place))
            .single("stddev", row -> row.sums.stddev(row.place));
    if (places instanceof Regions regions) {
      double[] areas = regions.areas();
      return table.single(
          "covered_share", row -> Math.min(1, row.sums.weight(row.place) / areas[row.place]));
    }
    return withPoints(table, (Points) places);
  }

  private ResultTable<Row> withPoints(ResultTable<Row> table, Points points) {
    Function<Row, Optional<Instant>> seen =
        row -> row.sums.time(row.place).filter(time -> hasTimes);
    ToDoubleBiFunction<Row, PixelFact> fact =
        (row, which) ->
            seen.apply(row)
                .or(() -> Optional.of(Instant.EPOCH).filter(any -> which == PixelFact.VIEW_ZENITH))
                .map(
                    time ->
                        which
                            .at(time, row.scan.satellite())
                            .applyAsDouble(points.lonsDeg[row.place], points.latsDeg[row.place]))
                .orElse(Double.NaN);
    table
        .requiredNumber("lon", row -> points.lonsDeg[row.place])
        .requiredNumber("lat", row -> points.latsDeg[row.place])
        .optionalTime("pixel_time", seen)
        .single("local_hour", row -> fact.applyAsDouble(row, PixelFact.LOCAL_HOUR))
        .single(
            "view_zenith",
            row ->
                Float.isNaN(row.sums.viewZenithDeg(row.place))
                    ? fact.applyAsDouble(row, PixelFact.VIEW_ZENITH)
                    : row.sums.viewZenithDeg(row.place))
        .single("solar_zenith", row -> fact.applyAsDouble(row, PixelFact.SOLAR_ZENITH));
    for (int i = 0; i < points.otherColumns.size(); i++) {
      int column = i;
      String name = points.otherColumns.get(i);
      while (table.columns().stream().anyMatch(name::equalsIgnoreCase)) {
        name = "point_" + name;
      }
      table.text(name, row -> points.others.get(row.place).get(column));
    }
    return table;
  }
}
