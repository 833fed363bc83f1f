package org.fixedgrid.read.scene;

import java.io.Serializable;
import java.time.Instant;

/**
 * One sweep of an instrument over a sector.
 *
 * @param platform such as GOES-16, FY-4A or Himawari-8
 * @param sector {@link #FULL_DISK}, or the region's name
 * @param slot identifies the scan: from the content, and equal in all its files and segments
 */
public record Scan(String platform, String instrument, String sector, Instant slot)
    implements Serializable {
  public static final String FULL_DISK = "full disk";

  public Scan {
    platform = Platforms.named(platform);
  }
}
