package org.fixedgrid.jobs.aggregate;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.TestSpark;
import org.fixedgrid.text.Words;

/** What a run of aggregate printed, and its rows as Spark's own reader gives them. */
record Means(String out, List<TileRow> rows) {
  static Means of(Path dataset, String product, Path out, Object... options) throws IOException {
    Cli run = Cli.ok(words(dataset, product, out, options));
    DatasetFolder folder = DatasetFolder.open(LocalFiles.STORAGE, out.toString());
    return new Means(
        run.out(),
        folder.tiles(folder.read(TestSpark.sql())).collect().stream()
            .sorted(Comparator.comparing(TileRow::label, TileLabel.ORDER))
            .toList());
  }

  static Object[] words(Path dataset, String product, Path out, Object... options) {
    return Stream.concat(
            Stream.of("aggregate", dataset, "--product", product, "--out", out), Stream.of(options))
        .toArray();
  }

  /** The rows of one band. */
  Means band(String band) {
    return new Means(out, rows.stream().filter(row -> row.label().band().equals(band)).toList());
  }

  Means at(String time) {
    return new Means(
        out, rows.stream().filter(row -> row.label().time().equals(Words.time(time))).toList());
  }

  /** Of the only row. */
  float[] values(String raster) {
    if (rows.size() != 1) {
      throw new AssertionError(rows.size() + " rows after " + out);
    }
    int layer = RasterLayer.OF_MEANS.stream().map(RasterLayer::toString).toList().indexOf(raster);
    return (layer < 0 ? rows.get(0).raster() : rows.get(0).layers().get(layer)).values();
  }

  float first() {
    return values("raster")[0];
  }

  /** Of the first pixel, in each row. */
  List<Float> firsts() {
    return rows.stream().map(row -> row.raster().values()[0]).toList();
  }
}
