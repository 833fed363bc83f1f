package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.scene.ReadOptions;

/** A CF {@code geostationary} grid mapping (CF conventions, appendix F). */
public final class GridMapping {
  public static final String GEOSTATIONARY = "geostationary";

  private static final Pattern SWEEP_IN_TEXT =
      Pattern.compile("(?i)(?:\\+sweep=|\\(Sweep )([xy])\\b");

  private final NcVariable variable;
  private final Attributes attributes;

  public GridMapping(NcVariable variable) {
    this.variable = variable;
    this.attributes = variable.attributes();
  }

  /** The geostationary mapping that a variable names, if the file has it. */
  public static Optional<NcVariable> namedBy(NcFile file, NcVariable image) {
    return file.listedIn(image, "grid_mapping")
        .filter(each -> projectionOf(each).orElse("").equals(GEOSTATIONARY))
        .findFirst();
  }

  /** CF's name of the projection, if the variable is a grid mapping of any kind. */
  public static Optional<String> projectionOf(NcVariable variable) {
    return variable.attributes().findText("grid_mapping_name");
  }

  /** The sweep axis that the mapping states, or else the one that the user assumes. */
  public Definition definition(ReadOptions options) {
    Stream<Definition> named =
        Stream.concat(
            axis("sweep_angle_axis").stream(),
            axis("fixed_angle_axis").map(GridMapping::opposite).stream());
    Stream<Definition> inText =
        Stream.of("crs_wkt", "spatial_ref", "proj4")
            .flatMap(name -> attributes.findText(name).stream())
            .flatMap(text -> sweepIn(text).stream());
    List<Definition> stated = Stream.concat(named, inText).distinct().toList();
    if (stated.size() > 1 && options.assumed() == null) {
      throw new BadInputException(
          "The header contradicts itself: "
              + variable.path()
              + " names both x and y as the sweep axis; if you know which it is, give"
              + " --assume-definition cgms (sweep y) or goes (sweep x)");
    }
    return stated.size() == 1 ? stated.get(0) : options.requireAssumed();
  }

  /** The sweep axis that a PROJ string or WKT states. Their default counts for nothing. */
  public static Optional<Definition> sweepIn(String text) {
    return SWEEP_IN_TEXT
        .matcher(text)
        .results()
        .findFirst()
        .map(found -> Definition.ofSweepAxis(found.group(1)));
  }

  private Optional<Definition> axis(String name) {
    try {
      return attributes.findText(name).map(Definition::ofSweepAxis);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "The header is wrong: " + name + " must be x or y, not '" + attributes.text(name) + "'",
          e);
    }
  }

  private static Definition opposite(Definition definition) {
    return definition == Definition.CGMS ? Definition.GOES : Definition.CGMS;
  }

  public Viewpoint viewpoint() {
    return viewpointAt(attributes.number("longitude_of_projection_origin"));
  }

  /** For a mapping whose own longitude is unreadable. */
  public Viewpoint viewpointAt(double lonDeg) {
    if (attributes.findNumber("latitude_of_projection_origin").orElse(0) != 0) {
      throw new BadInputException(
          "The projection's origin is off the equator, so the image is not on a fixed grid");
    }
    double equatorialM =
        first("semi_major_axis", "semi_major", "earth_radius")
            .orElseGet(() -> attributes.number("semi_major_axis"));
    return viewpoint(
        lonDeg,
        equatorialM + attributes.number("perspective_point_height"),
        equatorialM,
        first("semi_minor_axis", "semi_minor").orElseGet(() -> polarRadiusM(equatorialM)));
  }

  /** A viewpoint from a header's numbers, which is bad input if they are impossible. */
  public static Viewpoint viewpoint(
      double lonDeg, double distanceM, double equatorialM, double polarM) {
    try {
      // Removes what a trip through radians leaves: 128.19999999999 is 128.2.
      double roundedDeg = Math.rint(Math.IEEEremainder(lonDeg, 360) * 1e7) / 1e7;
      return new Viewpoint(
          Math.abs(lonDeg) <= 360 ? roundedDeg : lonDeg, distanceM, equatorialM, polarM);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The header gives an impossible grid: " + e.getMessage(), e);
    }
  }

  private double polarRadiusM(double equatorialM) {
    if (attributes.has("earth_radius") && !attributes.has("inverse_flattening")) {
      return equatorialM;
    }
    double inverseFlattening = attributes.number("inverse_flattening");
    return inverseFlattening == 0 ? equatorialM : equatorialM * (1 - 1 / inverseFlattening);
  }

  private OptionalDouble first(String... names) {
    return Stream.of(names)
        .flatMapToDouble(name -> attributes.findNumber(name).stream())
        .findFirst();
  }

  /** Places the image that has these coordinates, under the definition that the user assumes. */
  public Placement place(NcVariable x, NcVariable y, List<FixedGrid> known, ReadOptions options)
      throws IOException {
    Definition definition = definition(options);
    Viewpoint viewpoint = viewpoint();
    double heightM = viewpoint.distanceM() - viewpoint.equatorialRadiusM();
    Coordinate across = Coordinate.read(x);
    Coordinate down = Coordinate.read(y);
    ScanAxis cols = across.angles(down, heightM, attributes.findNumber("false_easting").orElse(0));
    ScanAxis lines =
        down.angles(across, heightM, attributes.findNumber("false_northing").orElse(0));
    return Placement.fit(
            definition, viewpoint, isWestward(x, across) ? cols.negated() : cols, lines, known)
        .under(options);
  }

  // Against CF, EUMETSAT's MTG files count x toward the west, though early ones had the scale's
  // sign the other way. Their first column is the westmost.
  private boolean isWestward(NcVariable x, Coordinate values) {
    if (!variable.name().equals("mtg_geos_projection") || values.reach() > 1) {
      return false;
    }
    OptionalDouble scale = x.attributes().findNumber("scale_factor");
    if (scale.isEmpty() && values.step() > 0) {
      throw new BadInputException(
          "The coordinate "
              + x.path()
              + " rises, but EUMETSAT's falls and counts toward the west:"
              + " either the columns or its sign were reversed. If it counts toward the east, give it in metres");
    }
    return scale.orElse(-1) < 0;
  }
}
