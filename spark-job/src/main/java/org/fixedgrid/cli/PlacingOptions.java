package org.fixedgrid.cli;

import java.io.IOException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.Placing;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that move pixels to where they truly lie. */
final class PlacingOptions {
  @Option(
      names = "--terrain",
      paramLabel = "DEM",
      description =
          "Places the ground at its height, by this elevation model. It is netCDF or GeoTIFF on"
              + " a lat/lon grid, in metres above sea level.")
  private @Nullable String terrain;

  @Option(
      names = "--cloud-height",
      paramLabel = "BAND|estimate",
      description =
          "Places clouds above their ground. It names a height product of the same scan among"
              + " the inputs, or is estimate to use the window band.")
  private @Nullable String cloudHeight;

  @Option(
      names = "--navigation",
      paramLabel = "DIR",
      description = "Takes out the offsets that verify wrote to this folder.")
  private @Nullable String navigation;

  Placing placing(Storage storage, String out) throws IOException {
    return new Placing.Given(terrain, cloudHeight, navigation)
        .read(storage)
        .identified(storage, storage.qualify(out));
  }
}
