package org.fixedgrid.read.formats.cf;

import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.read.scene.Scan;

/**
 * Whose scan a variable is. CF has no words for that, so these are the usual ones. Where a file is
 * silent, its place still tells one satellite from another, lest it pass for a copy.
 */
final class CfLabels {

  private final Attributes globals;
  private final Attributes own;

  CfLabels(NcFile file, NcVariable variable) {
    globals = file.attributes();
    own = variable.attributes();
  }

  Optional<String> platform() {
    return first("platform", "platform_name", "platform_ID", "satellite_identifier", "satellite_id")
        .map(Platforms::named);
  }

  Scan scan(FixedGrid grid, Instant nominal) {
    String platform = platform().orElseGet(() -> Platforms.at(grid));
    // Satpy may write a Python set, as in {'seviri'}.
    String instrument =
        first("instrument")
            .or(
                () ->
                    first("sensor")
                        .map(name -> name.replaceAll("[{}']", "").toUpperCase(Locale.ROOT)))
            .orElseGet(() -> Platforms.instrumentOf(platform));
    // Its C01 to C09 would be taken for the channels of FY-4A and FY-4B.
    if (instrument.equals("AGRI") && platform.matches("FY-4[C-Z]")) {
      throw new BadInputException(
          "The bands of " + platform + " are not known; AGRI is read on FY-4A and FY-4B");
    }
    Optional<String> named = first(CfNames.SECTOR, "region_id");
    Optional<String> noaas = first("scene_abbr").or(this::sectorOfTile).map(AbiFormat::sector);
    if (named.isEmpty() && noaas.isPresent() && instrument.equals(AbiFormat.INSTRUMENT)) {
      return new Scan(platform, instrument, noaas.get(), AbiFormat.slot(nominal, noaas.get()));
    }
    Optional<Scan> satpys = new SatpyScan(own).scan(platform, instrument, nominal);
    if (named.isEmpty() && satpys.isPresent()) {
      return satpys.get();
    }
    // Never by the window: two crops of an image are of one scan, and so is the whole.
    return new Scan(platform, instrument, named.or(() -> noaas).orElse(Scan.FULL_DISK), nominal);
  }

  // AWIPS cuts regions such as HIREGI from the disk, at a finer step than it sends the whole.
  private Optional<String> sectorOfTile() {
    Optional<String> region =
        globals
            .findText("product_name")
            .map(name -> name.replaceFirst("^G\\d\\d_", "").split("-", 2)[0])
            .filter(name -> name.matches("\\w+(REGI|CONUS)"));
    return globals
        .findText("source_scene")
        .map(scene -> scene.equals("FullDisk") ? region.orElse(scene) : scene);
  }

  private Optional<String> first(String... names) {
    return Stream.of(own, globals)
        .flatMap(attributes -> Stream.of(names).flatMap(name -> attributes.findText(name).stream()))
        .findFirst();
  }
}
