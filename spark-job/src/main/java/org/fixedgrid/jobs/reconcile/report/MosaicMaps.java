package org.fixedgrid.jobs.reconcile.report;

import java.io.IOException;
import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.draw.picture.ColourScale;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.MapPicture;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.intercal.pair.Measure;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.ListedRow;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.read.TileHistory;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.tasks.Rdds;

/** Draws one slot of some channels of the mosaic, and who gave each pixel. */
final class MosaicMaps {
  private static final int MAX_CELLS = 1000;

  private MosaicMaps() {}

  /** A tile of the showcase with this place in the list. */
  private record Shown(int showcase, Raster values, Raster platformIds) implements Serializable {}

  static void draw(DatasetReader mosaic, List<Showcase> showcases, HtmlReport page)
      throws IOException {
    Set<Instant> slots = showcases.stream().map(Showcase::slot).collect(Collectors.toSet());
    TileHistories<YearMonth> histories = new TileHistories<>(mosaic);
    for (YearMonth month : slots.stream().map(TileLabel::monthOf).distinct().toList()) {
      // A month that has lost a file is refused to those who read it, and need not stop the report.
      if (mosaic.dataset().unchecked(month).isWhole()) {
        histories.add(month, month, scan -> slots.contains(scan.time()));
      }
    }
    // One reading of the labels serves all.
    try (Rdds.Persisted<Shown> all =
        new Rdds.Persisted<>(histories.visit((month, history) -> shown(history, showcases)))) {
      for (int i = 0; i < showcases.size(); i++) {
        int place = i;
        Showcase showcase = showcases.get(place);
        JavaRDD<Shown> tiles = all.rdd().filter(tile -> tile.showcase == place);
        RasterMap.of(tiles.map(Shown::values), showcase.measure().kind(), null, MAX_CELLS)
            .ifPresent(field -> drawValues(field, showcase, page));
        RasterMap.of(tiles.map(Shown::platformIds), Kind.CLASS, null, MAX_CELLS)
            .ifPresent(field -> drawPlatforms(field, showcase, page));
      }
    }
  }

  private static Iterator<Shown> shown(TileHistory history, List<Showcase> showcases) {
    SeriesKey series = history.series();
    Measure measure = new Measure(series.channel(), series.units(), Kind.parse(series.kind()));
    List<Shown> shown = new ArrayList<>();
    for (int i = 0; i < showcases.size(); i++) {
      if (showcases.get(i).measure().equals(measure)) {
        Instant slot = showcases.get(i).slot();
        for (ListedRow row : history.rows()) {
          if (row.time().equals(slot)) {
            shown.add(
                new Shown(i, history.raster(row), history.layer(row, RasterLayer.PLATFORM_ID)));
          }
        }
      }
    }
    return shown.iterator();
  }

  private static void drawValues(MapField field, Showcase showcase, HtmlReport page) {
    Measure measure = showcase.measure();
    page.figure(
        new MapPicture(field, ColourScale.suiting(measure.kind(), measure.units(), field.values()))
            .title("Mosaic of " + measure.channel())
            .subtitle(showcase.slot() + " on " + field.grid())
            .draw(),
        "The mosaic of " + measure + ", in the latest of the slots with the most satellites.");
  }

  private static void drawPlatforms(MapField field, Showcase showcase, HtmlReport page) {
    Map<Integer, String> names = new LinkedHashMap<>();
    showcase.platforms().forEach(platform -> names.put(Platforms.id(platform), platform));
    page.figure(
        new MapPicture(field, ColourScale.classes("Platform", names))
            .title("Who covers where")
            .subtitle(showcase.slot() + ", " + showcase.measure().channel())
            .draw(),
        "For each pixel of that slot, the satellite with the smallest view zenith angle among"
            + " those that have a value.");
  }
}
