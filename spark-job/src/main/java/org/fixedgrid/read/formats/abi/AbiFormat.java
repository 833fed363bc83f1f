package org.fixedgrid.read.formats.abi;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.GriddedFormat;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.scene.EmbeddedGsics;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/** GOES-R ABI netCDF: L1b, CMIP, MCMIP and the other L2 products on the fixed grid. */
public final class AbiFormat extends GriddedFormat implements EmbeddedGsics {
  public static final String INSTRUMENT = "ABI";

  @Override
  public String name() {
    return "ABI netCDF";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    // A file of one band holds that band's flags too, and L2 band files hold other variables.
    return AbiName.parse(fileName)
        .filter(name -> AbiName.isUnchanged(fileName))
        .map(
            name ->
                new NameHint(
                    name.platform(),
                    INSTRUMENT,
                    slot(name.start(), name.sector()),
                    name.isOneBand() ? name.band() : null));
  }

  @Override
  public Optional<Instant> produced(String fileName) {
    return AbiName.produced(fileName);
  }

  @Override
  protected Optional<Convention> convention(Source source, NcFile group) {
    return Optional.of(new AbiConvention(source, group, AbiBands.Radiances.AS_STORED))
        .filter(AbiConvention::applies)
        .map(Convention.class::cast);
  }

  @Override
  public boolean carriesGsics(Part part) {
    return part.band().wavelengthUm() != null;
  }

  @Override
  public PartReader openWithGsics(Source source, Part part, ReadOptions options)
      throws IOException {
    return open(
        source,
        part,
        options,
        group -> new AbiConvention(source, group, AbiBands.Radiances.HARMONISED));
  }

  /** A scan's slot. Test timelines have scanned a mesoscale sector several times a minute. */
  public static Instant slot(Instant start, String sector) {
    return start.truncatedTo(sector.matches("(?i)m.*") ? ChronoUnit.SECONDS : ChronoUnit.MINUTES);
  }

  /** A sector's name, from any of the ways in which NOAA and Satpy spell it. */
  public static String sector(String spelling) {
    return switch (spelling) {
      case "Full Disk", "FullDisk", "F" -> Scan.FULL_DISK;
      case "C" -> "CONUS";
      case "Mesoscale" -> "mesoscale";
      default -> spelling.replaceFirst("^Mesoscale-", "M");
    };
  }
}
