package org.fixedgrid.jobs.export.image;

import java.io.Serializable;
import java.util.regex.Pattern;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.store.schema.SeriesKey;

/** What the images of one time series share, whatever their band. */
public record ImageSeries(String platform, String instrument, String sector, String grid)
    implements Serializable {
  private static final int MAX_FIELD_CHARS = 48;
  private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9.-]+");
  private static final Pattern HIDING = Pattern.compile("^[._-]+");

  public ImageSeries {
    platform = Platforms.named(platform);
  }

  public static ImageSeries of(SeriesKey series) {
    return new ImageSeries(series.platform(), series.instrument(), series.sector(), series.grid());
  }

  public String title() {
    return hasOneName() ? platform : String.join(" ", platform, instrument, sector);
  }

  // A mosaic has one word for all three.
  boolean hasOneName() {
    return platform.equals(instrument) && platform.equals(sector);
  }

  /** For a path. Names come from input files, and must neither leave the folder nor hide in it. */
  public static String safe(String text) {
    String safe = HIDING.matcher(UNSAFE.matcher(text).replaceAll("_")).replaceFirst("");
    return safe.isEmpty() ? "x" : safe.substring(0, Math.min(safe.length(), MAX_FIELD_CHARS));
  }
}
