package org.fixedgrid.read.formats.cf;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.HeaderImage;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.Coordinate;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.PassedOverException;
import org.fixedgrid.read.scene.ReadOptions;
import org.jspecify.annotations.Nullable;

/**
 * NWC SAF GEO products, which are navigated by two PROJ-like strings and the whole image's edges.
 */
final class NwcSaf {
  private static final String GDAL = "gdal_projection";
  private static final String CGMS = "cgms_projection";
  private static final Pattern PARAMETER =
      Pattern.compile("\\+(\\w+)=([-+]?\\d+(?:\\.\\d*)?(?:[eE][-+]?\\d+)?)");
  private static final double EQUATORIAL_RADIUS_M = 6378137;
  // Early versions round the step to 3000 m, which moves the disk's edge by a quarter of a pixel.
  private static final double ROUNDING_PIXELS = 0.4;

  // Extrapolated products end in their lead time, in minutes.
  private static final Pattern FORECAST =
      Pattern.compile("S_NWC_.*T\\d{6}Z_(?!000)(\\d{3})(?:[._].*)?");

  private final Frame frame;
  private final Attributes globals;
  private final Map<String, Double> gdal;
  private final Map<String, Double> cgms;
  private final double metres;
  private final double edgeToRad;

  NwcSaf(Frame frame) {
    this.frame = frame;
    globals = frame.file().attributes();
    gdal = parameters(globals.text(GDAL));
    cgms = parameters(globals.findText(CGMS).orElse(""));
    double a = required(gdal, "a");
    // Lengths come in metres, in kilometres, or in heights of the satellite with edges in radians.
    metres = a > 1e6 ? 1 : a > 1e3 ? 1000 : EQUATORIAL_RADIUS_M / a;
    edgeToRad = 1 / (required(gdal, "h") * (a > 1e3 ? metres : 1));
  }

  static boolean navigates(Attributes globals) {
    return globals.findText(GDAL).orElse("").contains("+proj=geos");
  }

  /** What to say of a file from GDAL, which cuts an attribute short at its first "=". */
  static Optional<String> lostProjection(Attributes globals) {
    return globals
        .findText(GDAL)
        .filter("+proj"::equals)
        .map(
            text ->
                "The file's "
                    + GDAL
                    + " was cut short when GDAL saved it, so its pixels cannot be placed;"
                    + " crop the original with xarray, NCO or CDO");
  }

  static void passOverForecast(String fileName, Attributes globals) {
    for (String name : List.of(fileName, globals.findText("id").orElse(""))) {
      Matcher lead = FORECAST.matcher(name);
      if (lead.matches()) {
        throw PassedOverException.notSelected(
            "An NWC SAF forecast for "
                + Integer.parseInt(lead.group(1))
                + " minutes ahead, not an observation");
      }
    }
  }

  Placement place(ReadOptions options) throws IOException {
    frame.cols().requireDirection("x");
    frame.rows().requireDirection("y");
    ScanAxis x = edges("x");
    ScanAxis y = edges("y");
    if (frame.cols().coordinate().isEmpty() || frame.rows().coordinate().isEmpty()) {
      // The SAF's own software always writes them, so they were dropped, perhaps after a flip.
      boolean square = Math.abs(Math.abs(x.stepRad() / y.stepRad()) - 1) < 1e-3;
      if (!square || globals.findText("source").orElse("").startsWith("NWC/GEO")) {
        throw frame.lacksCoordinates(frame.cols().coordinate().isEmpty() ? "x" : "y");
      }
    }
    double equatorialM = required(gdal, "a") * metres;
    double heightM = required(gdal, "h") * metres;
    Viewpoint viewpoint =
        GridMapping.viewpoint(
            required(gdal, "lon_0"),
            equatorialM + heightM,
            equatorialM,
            required(gdal, "b") * metres);
    return new HeaderImage(
            definition(options),
            viewpoint,
            refined(x, cgms.get("coff"), cgms.get("cfac")),
            refined(y, cgms.get("loff"), cgms.get("lfac")),
            CfConvention.PRESETS)
        .place(
            frame,
            (coordinate, direction) ->
                Optional.of(pixels(coordinate, direction.equals("x") ? x : y, heightM)),
            options);
  }

  Window linesOn(FixedGrid grid) {
    return refined(edges("y"), cgms.get("loff"), cgms.get("lfac")).linesOn(grid);
  }

  // The coordinates are rounded as the edges are, so the edges number them.
  private static Coordinate pixels(Coordinate coordinate, ScanAxis whole, double heightM) {
    boolean metric = coordinate.units().isEmpty() && Double.isNaN(coordinate.step());
    double toRad =
        coordinate.reach() < 1 ? 1 : metric ? 1 / heightM : coordinate.radiansPerUnit(heightM);
    Coordinate pixels =
        new Coordinate(
            coordinate.path(),
            "",
            (coordinate.first() * toRad - whole.firstRad()) / whole.stepRad(),
            coordinate.step() * toRad / whole.stepRad(),
            coordinate.count());
    if (!(Math.min(pixels.first(), pixels.last()) > -1 && pixels.reach() < whole.count())) {
      throw new BadInputException(
          "The header contradicts itself: the coordinate "
              + coordinate.path()
              + " lies outside the edges in gdal_xgeo and gdal_ygeo");
    }
    return pixels;
  }

  // CGMS navigation states its sweep axis by its name. That cannot be meant of GOES-R.
  private Definition definition(ReadOptions options) {
    boolean goes = globals.findText("satellite_identifier").orElse("").startsWith("GOES");
    return GridMapping.sweepIn(globals.text(GDAL))
        .or(() -> globals.has(CGMS) && !goes ? Optional.of(Definition.CGMS) : Optional.empty())
        .orElseGet(options::requireAssumed);
  }

  /** The whole image's axis. The header gives its edges and its step, but not its size. */
  private ScanAxis edges(String direction) {
    boolean across = direction.equals("x");
    double firstEdgeRad = globals.number("gdal_" + direction + "geo_up_left") * edgeToRad;
    double spanRad =
        globals.number("gdal_" + direction + "geo_low_right") * edgeToRad - firstEdgeRad;
    double[] table = globals.numbers("gdal_geotransform_table");
    double statedStepRad =
        table.length == 6
            ? table[across ? 1 : 5] * edgeToRad
            : ScanLattice.stepUradOf(cgms.getOrDefault(across ? "cfac" : "lfac", Double.NaN))
                * 1e-6;
    double pixels = Math.abs(spanRad / statedStepRad);
    int size = (across ? frame.cols() : frame.rows()).size();
    int count = Math.abs(pixels - size) > 0.6 ? (int) Math.round(pixels) : size;
    return new ScanAxis(firstEdgeRad + spanRad / count / 2, spanRad / count, count);
  }

  /** The CGMS factors are exact, so they are used wherever the edges are their rounding. */
  private static ScanAxis refined(
      ScanAxis edges, @Nullable Double offset, @Nullable Double factor) {
    if (offset == null || factor == null) {
      return edges;
    }
    double stepRad = Math.copySign(ScanLattice.stepUradOf(factor) * 1e-6, edges.stepRad());
    double firstRad = (1 - offset) * stepRad;
    double atFirst = firstRad - edges.firstRad();
    double atLast = atFirst + (edges.count() - 1) * (stepRad - edges.stepRad());
    double apartPixels = Math.max(Math.abs(atFirst), Math.abs(atLast)) / Math.abs(stepRad);
    return apartPixels < ROUNDING_PIXELS ? new ScanAxis(firstRad, stepRad, edges.count()) : edges;
  }

  private static Map<String, Double> parameters(String text) {
    Map<String, Double> parameters = new HashMap<>();
    PARAMETER
        .matcher(text)
        .results()
        .forEach(found -> parameters.put(found.group(1), Double.parseDouble(found.group(2))));
    return parameters;
  }

  private static double required(Map<String, Double> parameters, String name) {
    Double value = parameters.get(name);
    if (value == null) {
      throw new BadInputException("The file's " + GDAL + " lacks +" + name);
    }
    return value;
  }
}
