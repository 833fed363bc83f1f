package org.fixedgrid.jobs.export.image;

import static org.fixedgrid.jobs.export.image.ImageSeries.safe;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;

/** What the tiles of one band of one scan share. */
public record ImageId(ImageSeries series, String band, String units, Instant time)
    implements Serializable {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

  public static ImageId of(TileRow tile) {
    TileLabel label = tile.label();
    return new ImageId(
        new ImageSeries(label.platform(), label.instrument(), label.sector(), tile.raster().grid()),
        label.band(),
        label.units(),
        label.time());
  }

  public static ImageId of(SeriesKey series, Instant time) {
    return new ImageId(ImageSeries.of(series), series.band(), series.units(), time);
  }

  /**
   * Without an extension, in the pattern that Satpy's CF reader requires. Its second stamp repeats
   * the first, so that a scan that has gained tiles keeps its name.
   *
   * @param copy tells apart images whose names would be equal; from 1
   * @param layer the further raster that the file holds alone, or the empty string
   */
  public String fileName(int copy, String layer) {
    String stamp = STAMP.format(time);
    String name =
        safe(band) + (copy > 1 ? "_" + copy : "") + (layer.isEmpty() ? "" : "_" + safe(layer));
    String subject =
        series.hasOneName()
            ? name
            : safe(series.instrument()) + "-" + safe(series.sector()) + "_" + name;
    return String.join("-", safe(series.platform()), subject, stamp, stamp);
  }

  /** Equal for images whose names would be equal on a file system that ignores case. */
  public String nameKey() {
    return fileName(1, "").toLowerCase(Locale.ROOT);
  }
}
