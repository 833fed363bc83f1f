package org.fixedgrid.read.formats.agri;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.HeaderImage;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.read.scene.Scan;

/** What L1 and L2 files say alike of their scan and grid, in different words. */
final class AgriHeader {
  static final String INSTRUMENT = "AGRI";

  private static final Pattern PLATFORM = Pattern.compile("(?i)FY-?4([A-Z])");
  private static final Pattern KILOMETRES = Pattern.compile("(?i)^(\\d+(?:\\.\\d+)?)\\s*km");
  private static final Map<Integer, String> RESOLUTIONS =
      Map.of(500, "500m", 1000, "1km", 2000, "2km", 4000, "4km");
  private static final Map<String, String> FAMILIES = Map.of("FY-4A", "fy4a-", "FY-4B", "fy4b-");
  private static final int DISK_WIDTH_M = 2748 * 4000;
  private static final double URAD_PER_M = 0.028;
  // A scan starts within seconds of its nominal time, which may be a whole minute.
  private static final Duration EARLY_START = Duration.ofSeconds(10);

  private final Attributes globals;
  private final Optional<AgriName> ownName;
  private final Optional<AgriName> fileName;

  AgriHeader(Source source, Attributes globals) {
    this.globals = globals;
    ownName =
        Stream.of("File Name", "ProductName")
            .flatMap(name -> globals.findText(name).flatMap(AgriName::parse).stream())
            .findFirst();
    fileName = AgriName.parse(source.file().name());
  }

  /** Empty unless the content says that this is AGRI on an FY-4. */
  static Optional<String> platform(Attributes globals) {
    boolean agri =
        Stream.of("Sensor Name", "Sensor Identification Code", "instrument_ID")
            .anyMatch(name -> globals.findText(name).orElse("").equalsIgnoreCase(INSTRUMENT));
    return globals
        .findText("Satellite Name")
        .or(() -> globals.findText("platform_ID"))
        .map(PLATFORM::matcher)
        .filter(match -> agri && match.matches())
        .map(match -> "FY-4" + Character.toUpperCase(match.group(1).charAt(0)));
  }

  static Instant slot(Instant start) {
    return start.plus(EARLY_START).truncatedTo(ChronoUnit.MINUTES);
  }

  /** By the image as NSMC made it: a crop is still of the same scan. */
  Scan scan(HeaderImage image, Instant start) {
    int disk = image.known().get(0).cols();
    Optional<String> stated = globals.findText("OBIType").filter(type -> type.matches("[A-Z]{4}"));
    boolean whole = image.x().count() == disk && image.y().count() == disk;
    String region =
        stated
            .or(() -> ownName.or(() -> fileName).map(AgriName::region).filter(each -> !whole))
            .orElse(whole ? "DISK" : image.x().count() == disk ? "REGC" : "REGX");
    return new Scan(
        platform(globals).orElseThrow(),
        INSTRUMENT,
        region.equals("DISK") ? Scan.FULL_DISK : region,
        slot(start));
  }

  /**
   * The grid is NSMC's own. The files' heights, radii and steps are rounded or mislabelled, and
   * NSMC navigates without them.
   *
   * @param extent holds the attributes named in {@code ends}
   * @param ends the names of the first and last line, and of the first and last column
   */
  HeaderImage image(double lonDeg, Attributes extent, List<String> ends) {
    String family = FAMILIES.get(platform(globals).orElseThrow());
    if (family == null) {
      // FY-4C's AGRI has 19 channels, numbered anew.
      throw new BadInputException(
          "The bands of "
              + platform(globals).orElseThrow()
              + " are not known; AGRI is read on FY-4A and FY-4B");
    }
    int firstLine = extent.whole(ends.get(0));
    int firstCol = extent.whole(ends.get(2));
    long height = extent.whole(ends.get(1)) + 1L - firstLine;
    long width = extent.whole(ends.get(3)) + 1L - firstCol;
    Limits.checkImage(height, width);
    Window window = new Window(firstLine, firstCol, (int) height, (int) width);
    int resolutionM = resolutionM(window);
    if (!RESOLUTIONS.containsKey(resolutionM)) {
      throw new BadInputException(
          "The product has pixels of "
              + resolutionM
              + " m; AGRI's fixed grids have 500, 1000, 2000 or 4000 m");
    }
    FixedGrid preset = FixedGrid.parse(family + RESOLUTIONS.get(resolutionM));
    Viewpoint nominal = preset.viewpoint();
    Viewpoint viewpoint =
        GridMapping.viewpoint(
            lonDeg, nominal.distanceM(), nominal.equatorialRadiusM(), nominal.polarRadiusM());
    if (!window.intersection(preset.window()).equals(window)) {
      throw new BadInputException(
          "The header contradicts itself: its lines and columns do not fit in the grid " + preset);
    }
    ScanLattice lattice = preset.lattice();
    return new HeaderImage(
        Definition.CGMS,
        viewpoint,
        new ScanAxis(lattice.xRad(firstCol), lattice.colStepUrad() * 1e-6, window.width()),
        new ScanAxis(lattice.yRad(firstLine), -lattice.lineStepUrad() * 1e-6, window.height()),
        List.of(preset));
  }

  private int resolutionM(Window window) {
    Optional<Integer> ofFullWidth =
        RESOLUTIONS.keySet().stream()
            .filter(metres -> window.firstCol() == 0 && window.width() == DISK_WIDTH_M / metres)
            .findFirst();
    Optional<Integer> stated =
        globals
            .findText("spatial_resolution")
            .flatMap(text -> KILOMETRES.matcher(text).results().findFirst())
            .map(found -> (int) Math.round(Double.parseDouble(found.group(1)) * 1000))
            .or(() -> ownName.map(AgriName::resolutionM));
    if (stated.isPresent() && ofFullWidth.isPresent() && !stated.equals(ofFullWidth)) {
      throw new BadInputException(
          "The header contradicts itself: it gives pixels of "
              + stated.get()
              + " m, but "
              + window.width()
              + " columns are the disk at "
              + ofFullWidth.get()
              + " m");
    }
    return stated
        .or(() -> ofFullWidth)
        .or(this::resolutionOfStepM)
        .or(() -> fileName.map(AgriName::resolutionM))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file does not give its resolution; restore the name that NSMC gave it"));
  }

  private Optional<Integer> resolutionOfStepM() {
    double metres = globals.findNumber("dSamplingAngle").orElse(0) / URAD_PER_M;
    return RESOLUTIONS.keySet().stream()
        .filter(each -> Math.abs(metres / each - 1) < 0.01)
        .findFirst();
  }
}
