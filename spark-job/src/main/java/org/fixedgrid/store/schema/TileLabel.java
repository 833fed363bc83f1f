package org.fixedgrid.store.schema;

import static java.util.Comparator.comparing;

import java.io.Serializable;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Comparator;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Platforms;
import org.jspecify.annotations.Nullable;

/** The columns that say what a row's raster is. */
public record TileLabel(
    String platform,
    String instrument,
    String sector,
    String band,
    String channel,
    Kind kind,
    String units,
    @Nullable Double wavelengthUm,
    Instant time,
    Instant tileTime,
    String source,
    String sourceGrid,
    int tileY,
    int tileX,
    GeoBox bbox)
    implements Serializable {

  /** The order of rows in a dataset. */
  public static final Comparator<TileLabel> ORDER =
      comparing(TileLabel::month)
          .thenComparingInt(TileLabel::tileY)
          .thenComparingInt(TileLabel::tileX)
          .thenComparing(TileLabel::channel)
          .thenComparing(TileLabel::time)
          .thenComparing(TileLabel::platform)
          .thenComparing(TileLabel::sector)
          .thenComparing(TileLabel::band);

  public TileLabel {
    platform = Platforms.named(platform);
  }

  public YearMonth month() {
    return monthOf(time);
  }

  public static YearMonth monthOf(Instant time) {
    return YearMonth.from(time.atOffset(ZoneOffset.UTC));
  }
}
