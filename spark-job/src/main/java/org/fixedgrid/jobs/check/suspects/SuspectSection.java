package org.fixedgrid.jobs.check.suspects;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.draw.picture.ColourScale;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.MapPicture;
import org.fixedgrid.draw.picture.Picture;
import org.fixedgrid.draw.picture.RasterMap;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.store.read.TileHistories;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.text.Words;

/** The part of check's report that shows the suspects. */
public final class SuspectSection {
  private static final int MAX_LISTED = 100;
  private static final int MAX_DRAWN = 6;
  private static final int CELLS = 330;

  private SuspectSection() {}

  /** {@code suspects} come with the worst first. */
  public static void add(
      DatasetReader dataset, List<Suspect> suspects, String file, HtmlReport page)
      throws IOException {
    page.heading("Suspects");
    if (suspects.isEmpty()) {
      page.paragraph("No scan departs from those before and after it.");
      return;
    }
    page.paragraph(
            file
                + " lists "
                + Words.count(suspects.size(), "suspect")
                + ". Delete the lines of the scans that are sound, and give the rest to remove"
                + " --scans. The score is how far a scan departs, in robust deviations for its time"
                + " of day.")
        .table(
            List.of("Series", "Time", "Test", "Score"),
            suspects.stream()
                .limit(MAX_LISTED)
                .map(
                    each ->
                        List.of(
                            each.series().title(),
                            each.time().toString(),
                            each.test(),
                            score(each)))
                .toList());
    for (Suspect suspect : suspects.subList(0, Math.min(suspects.size(), MAX_DRAWN))) {
      draw(dataset, suspect, page);
    }
  }

  public static String score(Suspect suspect) {
    return String.format(Locale.ROOT, "%.1f", suspect.score());
  }

  private static void draw(DatasetReader dataset, Suspect suspect, HtmlReport page)
      throws IOException {
    Map<String, Instant> times = new LinkedHashMap<>();
    Optional.ofNullable(suspect.before()).ifPresent(time -> times.put("Before", time));
    times.put("Suspect", suspect.time());
    Optional.ofNullable(suspect.after()).ifPresent(time -> times.put("After", time));
    SeriesKey series = suspect.series();
    List<Picture> pictures = new ArrayList<>();
    ColourScale scale = null;
    for (Map.Entry<String, Instant> each : times.entrySet()) {
      MapField field =
          RasterMap.of(
                  TileHistories.rasters(dataset, series, each.getValue()),
                  Kind.parse(series.kind()),
                  null,
                  CELLS)
              .orElse(null);
      if (field != null) {
        scale =
            scale == null
                ? ColourScale.suiting(Kind.parse(series.kind()), series.units(), field.values())
                : scale;
        pictures.add(
            new MapPicture(field, scale)
                .magnifiedTo(CELLS)
                .title(each.getKey())
                .subtitle(each.getValue().truncatedTo(ChronoUnit.SECONDS).toString())
                .draw());
      }
    }
    page.figure(
        Picture.sideBySide(pictures),
        series.title()
            + " at "
            + suspect.time()
            + ", whose "
            + suspect.test()
            + " has the score "
            + score(suspect)
            + ", on one colour scale with its neighbours.");
  }
}
