package org.fixedgrid.store.schema;

import java.util.Locale;
import org.fixedgrid.error.UsageException;

/** How a dataset stores {@code raster.data}. The pixels are the same either way. */
public enum Encoding {
  PLAIN,
  COMPACT;

  /** Among a dataset's settings only if compact, so that older releases take up a plain one. */
  public static final String SETTING = "encoding";

  public void requireSuits(Layout layout) {
    if (this == COMPACT && layout != Layout.TILES) {
      throw new UsageException("--encoding compact is for rasters, and --layout pixels has none");
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
