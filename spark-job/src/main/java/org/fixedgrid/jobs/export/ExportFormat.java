package org.fixedgrid.jobs.export;

import java.util.Locale;
import org.fixedgrid.jobs.export.image.Exported;

/** What an export writes. */
public enum ExportFormat {
  NETCDF3,
  NETCDF4,
  ZARR,
  COG;

  /** What {@link Exported#files} counts. */
  public String noun() {
    return this == ZARR ? "image" : "file";
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
