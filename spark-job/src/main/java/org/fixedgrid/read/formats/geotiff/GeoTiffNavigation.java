package org.fixedgrid.read.formats.geotiff;

import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_GEO_ASCII_PARAMS;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TIE_POINT;
import static javax.imageio.plugins.tiff.GeoTIFFTagSet.TAG_MODEL_TRANSFORMATION;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.read.formats.cf.CfNames;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.ReadOptions;

/** Places a GeoTIFF by its transform and by the WKT that GDAL puts in a citation. */
final class GeoTiffNavigation {
  private static final List<FixedGrid> PRESETS = Placement.presets("");
  private static final String NUMBER = "\\s*,\\s*([-+]?\\d[\\d.]{0,40}(?:[eE][-+]?\\d{1,3})?)";
  private static final Pattern GEOSTATIONARY =
      Pattern.compile("(?i)(PROJECTION|METHOD)\\[\"Geostationary[ _]Satellite");
  private static final Pattern ELLIPSOID =
      Pattern.compile("(?:SPHEROID|ELLIPSOID)\\[\"[^\"]*\"" + NUMBER + NUMBER);
  private static final Pattern MERIDIAN = Pattern.compile("PRIMEM\\[\"[^\"]*\"" + NUMBER);
  private static final Pattern UNIT = Pattern.compile("UNIT\\[\"[^\"]*\"" + NUMBER);
  private static final int MAX_WKT_CHARS = 1 << 14;

  private final TiffTags tags;
  private final GdalMetadata metadata;
  private final String wkt;

  GeoTiffNavigation(TiffTags tags, GdalMetadata metadata) {
    this.tags = tags;
    this.metadata = metadata;
    wkt = tags.text(TAG_GEO_ASCII_PARAMS);
    if (wkt.length() > MAX_WKT_CHARS || !GEOSTATIONARY.matcher(wkt).find()) {
      int model = tags.geoKey(GeoTiffCodes.MODEL_TYPE_KEY, 0);
      throw new BadInputException(
          model == 0
              ? "The file is a TIFF that holds no projection, so its pixels cannot be placed; an .aux.xml file is not read"
              : "The file is a GeoTIFF "
                  + (model == GeoTiffCodes.GEOGRAPHIC
                      ? "on a latitude and longitude grid"
                      : "in another projection")
                  + ", not a geostationary fixed grid; fetch the product in the satellite's own projection");
    }
  }

  Placement place(int height, int width, ReadOptions options) {
    Viewpoint viewpoint = viewpoint();
    double heightM = viewpoint.distanceM() - viewpoint.equatorialRadiusM();
    double[] centres = centres(tags);
    double xM = centres[0] - parameter("false[ _]easting").orElse(0);
    double yM = centres[2] - parameter("false[ _]northing").orElse(0);
    ScanAxis x = new ScanAxis(xM / heightM, centres[1] / heightM, width);
    ScanAxis y = new ScanAxis(yM / heightM, centres[3] / heightM, height);

    Optional<Definition> cited = GridMapping.sweepIn(wkt);
    List<Definition> noted = notedSweeps();
    if (cited.isPresent()
        && !noted.stream().allMatch(cited.get()::equals)
        && options.assumed() == null) {
      throw unproven("names both x and y as its sweep axis");
    }
    if (cited.isPresent()) {
      return fit(cited.get(), viewpoint, x, y).under(options);
    }
    if (noted.size() == 1) {
      // Metadata also outlive a reprojection, which the pixels would betray.
      Placement placement = fit(noted.get(0), viewpoint, x, y);
      if (isAsMade(placement.grid())) {
        return placement.under(options);
      }
    }
    if (options.assumed() == null) {
      throw unproven(
          "does not prove its sweep axis: GeoTIFF has no key for it, and programs drop it");
    }
    return fit(options.assumed(), viewpoint, x, y).under(options);
  }

  private static BadInputException unproven(String cause) {
    return new BadInputException(
        "The file "
            + cause
            + ". The wrong one moves the ground by up to tens of kilometres. If you know it, give"
            + " --assume-definition cgms (sweep y) or goes (sweep x); verify with that option tests it on coastlines");
  }

  private List<Definition> notedSweeps() {
    return metadata
        .ofAnyVariable("sweep_angle_axis")
        .filter(axis -> axis.matches("(?i)[xy]"))
        .map(Definition::ofSweepAxis)
        .distinct()
        .toList();
  }

  /** Whether a grid is the one that the metadata were written for, as far as they tell. */
  private boolean isAsMade(FixedGrid grid) {
    boolean sameLongitude =
        Stream.concat(
                metadata
                    .ofAnyVariable("longitude_of_projection_origin")
                    .map(text -> GdalMetadata.number("a longitude", text)),
                exportedGrid().map(made -> made.viewpoint().lonDeg()).stream())
            .allMatch(
                lonDeg ->
                    Math.abs(Math.IEEEremainder(lonDeg - grid.viewpoint().lonDeg(), 360)) < 1e-4);
    return sameLongitude
        && exportedGrid().map(List::of).orElse(PRESETS).stream()
            .anyMatch(known -> known.lattice().equals(grid.lattice()));
  }

  private Placement fit(Definition sweep, Viewpoint viewpoint, ScanAxis x, ScanAxis y) {
    return exportedGrid()
        .flatMap(
            made ->
                Optional.of(Placement.fit(sweep, viewpoint, x, y, List.of(made)))
                    .filter(placement -> placement.grid().lattice().equals(made.lattice())))
        .orElseGet(() -> Placement.fit(sweep, viewpoint, x, y, PRESETS));
  }

  private Optional<FixedGrid> exportedGrid() {
    try {
      return metadata.text(CfNames.GRID).map(FixedGrid::parse);
    } catch (IllegalArgumentException noFixedGrid) {
      return Optional.empty();
    }
  }

  private Viewpoint viewpoint() {
    Matcher ellipsoid = ELLIPSOID.matcher(wkt);
    OptionalDouble lonDeg =
        parameter("central_meridian|Longitude_Of_Center|Longitude of natural origin");
    OptionalDouble heightM = parameter("satellite[ _]height|Height");
    if (!ellipsoid.find() || lonDeg.isEmpty() || heightM.isEmpty()) {
      throw new BadInputException(
          "The file's projection lacks the Earth's size, or the satellite's longitude or height");
    }
    // The last unit is the coordinates'.
    if (numbers(UNIT).reduce(1, (earlier, later) -> later) != 1
        || numbers(MERIDIAN).anyMatch(offset -> offset != 0)) {
      throw new BadInputException(
          "The file's projection is not in metres from Greenwich; convert it with gdal_translate -a_srs and -a_ullr");
    }
    double equatorialM = GdalMetadata.number("the Earth's radius", ellipsoid.group(1));
    double inverseFlattening = GdalMetadata.number("the Earth's flattening", ellipsoid.group(2));
    return GridMapping.viewpoint(
        lonDeg.getAsDouble(),
        equatorialM + heightM.getAsDouble(),
        equatorialM,
        inverseFlattening == 0 ? equatorialM : equatorialM * (1 - 1 / inverseFlattening));
  }

  private OptionalDouble parameter(String names) {
    return numbers(Pattern.compile("(?i)PARAMETER\\[\"(?:" + names + ")\"" + NUMBER)).findFirst();
  }

  private DoubleStream numbers(Pattern pattern) {
    return pattern
        .matcher(wkt)
        .results()
        .mapToDouble(found -> GdalMetadata.number("a parameter of the projection", found.group(1)));
  }

  /** The x of the first stored pixel's centre, its step, then the same for y. */
  static double[] centres(TiffTags tags) {
    double[] transform = transform(tags);
    // The transform leads to the first pixel's corner, unless a key says that it is the centre.
    if (tags.geoKey(GeoTiffCodes.RASTER_TYPE_KEY, GeoTiffCodes.PIXEL_IS_AREA)
        != GeoTiffCodes.PIXEL_IS_POINT) {
      transform[0] += transform[1] / 2;
      transform[2] += transform[3] / 2;
    }
    return transform;
  }

  private static double[] transform(TiffTags tags) {
    double[] matrix = tags.numbers(TAG_MODEL_TRANSFORMATION);
    double[] steps = tags.numbers(TAG_MODEL_PIXEL_SCALE);
    double[] tie = tags.numbers(TAG_MODEL_TIE_POINT);
    // GDAL takes a negative step down for a slip of the writer, and GeoTIFF for south up.
    if (steps.length >= 2 && tie.length == 6 && steps[1] > 0) {
      return new double[] {
        tie[3] - tie[0] * steps[0], steps[0], tie[4] + tie[1] * steps[1], -steps[1]
      };
    }
    if (matrix.length == 16 && matrix[1] == 0 && matrix[4] == 0) {
      return new double[] {matrix[3], matrix[0], matrix[7], matrix[5]};
    }
    throw new BadInputException(
        "The file's pixels are turned, placed by control points or not clearly placed, so the image is not on a regular grid");
  }
}
