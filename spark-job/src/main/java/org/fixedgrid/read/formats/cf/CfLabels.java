package org.fixedgrid.read.formats.cf;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.scene.Scan;

/**
 * Whose scan a variable is. CF has no words for that, so these are the usual ones. Where a file is
 * silent, its place still tells one satellite from another, lest it pass for a copy.
 */
public final class CfLabels {
  private static final Map<String, String> PLATFORMS =
      Map.of(
          "MSG1", "Meteosat-8",
          "MSG2", "Meteosat-9",
          "MSG3", "Meteosat-10",
          "MSG4", "Meteosat-11",
          "MTI1", "Meteosat-12",
          "GEO-KOMPSAT-2A", "GK-2A",
          "GK2A", "GK-2A");
  private static final Map<String, String> INSTRUMENTS =
      Map.of(
          "Meteosat-(8|9|10|11)", "SEVIRI",
          "Meteosat-12", "FCI",
          "GOES-1[6-9]", "ABI",
          "Himawari-[89]", "AHI",
          "GK-2A", "AMI");

  private final Attributes globals;
  private final Attributes own;

  CfLabels(NcFile file, NcVariable variable) {
    globals = file.attributes();
    own = variable.attributes();
  }

  /** A platform's usual name, from any of its producers' spellings. */
  public static String platformNamed(String name) {
    return PLATFORMS
        .getOrDefault(name, name)
        .replaceFirst("^G(?:OES)?(\\d\\d)$", "GOES-$1")
        .replaceFirst("^(?:HIMA|G?H)0?(\\d+)$", "Himawari-$1")
        .replaceFirst("^FY(\\d[A-Z])$", "FY-$1");
  }

  /** A name for a platform of which only the place is known, such as GEO-75W. */
  public static String platformAt(FixedGrid grid) {
    double lonDeg = grid.viewpoint().lonDeg();
    String place = BigDecimal.valueOf(Math.abs(lonDeg)).stripTrailingZeros().toPlainString();
    return "GEO-" + place + (lonDeg < 0 ? "W" : "E");
  }

  /** A platform's imager, or "unknown". */
  public static String instrumentOf(String platform) {
    return INSTRUMENTS.entrySet().stream()
        .filter(entry -> platform.matches(entry.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("unknown");
  }

  Optional<String> platform() {
    return first("platform", "platform_name", "platform_ID", "satellite_identifier", "satellite_id")
        .map(CfLabels::platformNamed);
  }

  Scan scan(FixedGrid grid, Instant nominal) {
    String platform = platform().orElseGet(() -> platformAt(grid));
    // Satpy may write a Python set, as in {'seviri'}.
    String instrument =
        first("instrument")
            .or(
                () ->
                    first("sensor")
                        .map(name -> name.replaceAll("[{}']", "").toUpperCase(Locale.ROOT)))
            .orElseGet(() -> instrumentOf(platform));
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
