package org.fixedgrid.jobs.export.image;

import static org.fixedgrid.jobs.export.image.CfVariable.attributes;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.cf.CfNames;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.ResavedFormat;
import org.fixedgrid.read.scene.SunDistance;
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.schema.AggregatePeriods;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TimeProduct;
import org.fixedgrid.text.Release;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** What a series of a dataset holds and when, in CF's attributes. */
public final class CfDescription {
  /** How the {@code history} of an export starts. Tools that change a file add lines to it. */
  public static final String HISTORY = "fixedgrid export of a dataset from ";

  private final DatasetInfo info;
  private final ImageSeries series;
  private final Publication publication;
  private final @Nullable AggregatePeriods periods;

  public CfDescription(DatasetInfo info, ImageSeries series, Publication publication) {
    this.publication = publication;
    this.info = info;
    this.series = series;
    periods = AggregatePeriods.of(info).orElse(null);
  }

  public DatasetInfo info() {
    return info;
  }

  public boolean isAggregate() {
    return periods != null;
  }

  /** Of the scan or period that starts at a time. */
  public Instant end(Instant start, Instant lastTileTime) {
    return periods == null ? lastTileTime : periods.end(start);
  }

  String title(BandLabel band) {
    return series.title() + " " + band.band();
  }

  /** The attributes of a file or group, around those that describe its scans. */
  public Map<String, Object> globals(String title, Window window, Map<String, Object> scans) {
    Map<String, Object> globals =
        attributes(
            "Conventions",
            "CF-1.11, ACDD-1.3",
            "title",
            title,
            "platform",
            series.platform(),
            "instrument",
            series.instrument(),
            CfNames.SECTOR,
            series.sector());
    globals.putAll(scans);
    globals.put(CfNames.GRID, series.grid());
    String options =
        new TreeMap<>(info.settings())
            .entrySet().stream()
                .filter(each -> !each.getKey().equals(Calibration.SUN_DISTANCE))
                .map(each -> " --" + each.getKey() + " " + each.getValue())
                .collect(Collectors.joining());
    Stream.of(Expressions.DEFINE, Expressions.WHERE)
        .filter(info.settings()::containsKey)
        .forEach(name -> globals.put("fixedgrid_" + name, info.settings().get(name)));
    globals.put("history", HISTORY + Words.printable(info.kind() + options));
    addDiscovery(globals, title, window);
    globals.putAll(publication.attributes());
    globals.values().removeIf(""::equals);
    return globals;
  }

  /** What the Attribute Convention for Data Discovery asks for, as far as a dataset can tell. */
  private void addDiscovery(Map<String, Object> globals, String title, Window window) {
    String what = periods == null ? "Scans" : "The " + periods.product() + " product";
    globals.put(
        "summary",
        what + " of " + title + ", from geostationary imagery, on the grid " + series.grid() + ".");
    globals.put(
        "keywords",
        "geostationary satellite, "
            + Stream.of(series.platform(), series.instrument())
                .distinct()
                .collect(Collectors.joining(", ")));
    globals.put("date_created", publication.created());
    globals.put("fixedgrid_version", Release.VERSION);
    globals.put("fixedgrid_commands", String.join("\n", publication.provenance().commands()));
    Grid.parse(series.grid())
        .bounds(window)
        .ifPresent(
            box ->
                globals.putAll(
                    attributes(
                        "geospatial_lat_min",
                        box.southDeg(),
                        "geospatial_lat_max",
                        box.northDeg(),
                        "geospatial_lat_units",
                        "degrees_north",
                        "geospatial_lon_min",
                        box.westDeg(),
                        "geospatial_lon_max",
                        box.eastDeg(),
                        "geospatial_lon_units",
                        "degrees_east")));
  }

  /**
   * The time coordinate, then its bounds.
   *
   * @param dimensions none for a scalar coordinate
   * @param unit seconds or milliseconds
   * @param boundsMillis the start and the end of each time in turn
   */
  public List<CfVariable> time(
      List<String> dimensions, CfVariable.Type type, ChronoUnit unit, long... boundsMillis) {
    double unitMillis = (double) unit.getDuration().toMillis();
    double[] bounds = Arrays.stream(boundsMillis).mapToDouble(each -> each / unitMillis).toArray();
    double[] starts =
        IntStream.range(0, bounds.length / 2).mapToDouble(i -> bounds[2 * i]).toArray();
    String units =
        (unit == ChronoUnit.MILLIS ? "milliseconds" : "seconds") + " since 1970-01-01 00:00:00";
    Map<String, Object> clock = attributes("units", units, "calendar", "standard");
    Map<String, Object> time =
        attributes(
            "standard_name",
            "time",
            "long_name",
            periods == null
                ? "start of the scan"
                : periods.isLocalTime()
                    ? "start of the period, in mean solar time"
                    : "start of the period");
    time.putAll(clock);
    time.put("units_metadata", "leap_seconds: none");
    if (!dimensions.isEmpty()) {
      time.put("axis", "T");
    }
    CfVariable coordinate = new CfVariable(CfCoordinates.TIME, type, dimensions, time, starts);
    if (dimensions.isEmpty() && periods == null) {
      return List.of(coordinate);
    }
    time.put(
        periods != null && periods.isClimatological() ? "climatology" : "bounds",
        CfCoordinates.BOUNDS);
    List<String> pairs = Stream.concat(dimensions.stream(), Stream.of(CfCoordinates.ENDS)).toList();
    return List.of(coordinate, new CfVariable(CfCoordinates.BOUNDS, type, pairs, clock, bounds));
  }

  /** CF's {@code cell_methods} of a raster: 0 is the band, and the dataset's layers follow. */
  public String cellMethods(int raster) {
    return periods == null
        ? "time: point"
        : periods.cellMethods(raster == 0 ? null : info.layers().get(raster - 1));
  }

  /**
   * The attributes of a raster's variable, but for its packing.
   *
   * @param names of the variables of the band and its layers; none if it has a file to itself
   */
  public Map<String, Object> raster(BandLabel band, int raster, List<String> names) {
    String wanted = raster == 0 ? band.band() : info.layers().get(raster - 1).toString();
    Map<String, Object> attributes = new LinkedHashMap<>();
    if (!names.isEmpty() && !names.get(raster).equals(wanted)) {
      attributes.put(CfNames.BAND, wanted);
    }
    attributes.putAll(raster == 0 ? band(band) : layer(info.layers().get(raster - 1), band));
    if (String.valueOf(attributes.get("units")).matches("K(/.*)?")) {
      attributes.put("units_metadata", "temperature: " + temperatureKind(band, raster));
    }
    attributes.put(
        "coverage_content_type",
        raster > 0
            ? "auxiliaryInformation"
            : band.kind() == Kind.CLASS ? "thematicClassification" : "physicalMeasurement");
    if (raster == 0 && names.size() > 1) {
      attributes.put("ancillary_variables", String.join(" ", names.subList(1, names.size())));
    }
    return attributes;
  }

  /** In the words of CF 1.11, section 3.1.2. An expression in kelvin may be either kind. */
  private String temperatureKind(BandLabel band, int raster) {
    boolean isSpread =
        raster > 0
            && info.layers().get(raster - 1).percent().isEmpty()
            && !info.layers().get(raster - 1).name().matches("min|max");
    boolean isChange =
        periods != null
            && (periods.product() == TimeProduct.ANOMALY || periods.product() == TimeProduct.TREND);
    return isSpread || isChange
        ? "difference"
        : band.kind() == Kind.TEMPERATURE || !info.settings().containsKey(Expressions.DEFINE)
            ? "on_scale"
            : "unknown";
  }

  /** A class gets its flags. The share of one class in a mean says which it is. */
  private void addMeanings(Map<String, Object> attributes, BandLabel band) {
    String own = AggregatePeriods.withoutClass(band.band());
    SortedMap<Integer, String> meanings = publication.provenance().meanings(series.platform(), own);
    if (band.kind() == Kind.CLASS && !meanings.isEmpty()) {
      attributes.put("flag_values", List.copyOf(meanings.keySet()));
      attributes.put("flag_meanings", String.join(" ", meanings.values()));
    }
    meanings.forEach(
        (value, meaning) -> {
          if (AggregatePeriods.fractionName(own, value).equals(band.band())) {
            attributes.put("class_meaning", meaning);
            attributes.put(
                "long_name",
                attributes.get("long_name") + ": share of the time that " + own + " is " + meaning);
          }
        });
  }

  private Map<String, Object> band(BandLabel band) {
    String product =
        periods != null
                && (periods.product() == TimeProduct.ANOMALY
                    || periods.product() == TimeProduct.TREND)
            ? " " + periods.product()
            : "";
    boolean normalised =
        band.kind() == Kind.REFLECTANCE && info.settings().containsKey(Calibration.REFLECTANCE);
    // It may not read back as a plain reflectance.
    Kind kind = normalised ? Kind.QUANTITY : band.kind();
    Map<String, Object> attributes =
        attributes(
            "long_name",
            title(band) + product,
            "units",
            band.units(),
            "channel",
            band.channel(),
            CfNames.KIND,
            kind.toString());
    if (kind == Kind.TEMPERATURE) {
      attributes.put("standard_name", "toa_brightness_temperature");
    } else if (kind == Kind.REFLECTANCE) {
      attributes.put(
          "standard_name",
          "toa_lambertian_equivalent_albedo_multiplied_by_cosine_solar_zenith_angle");
    } else if (normalised) {
      attributes.put("standard_name", "toa_bidirectional_reflectance");
    }
    if (band.kind() == Kind.REFLECTANCE) {
      boolean applied = info.hasSunDistance() || !SunDistance.isLeftOutBy(series.instrument());
      attributes.put(ResavedFormat.SUN_DISTANCE_APPLIED, String.valueOf(applied));
    }
    Calibration.caveat(series.instrument(), band.band())
        .ifPresent(text -> attributes.put("comment", text));
    Double wavelengthUm = band.wavelengthUm();
    if (wavelengthUm != null) {
      attributes.put(CfNames.WAVELENGTH, wavelengthUm);
    }
    addMeanings(attributes, band);
    // Satpy's names for them.
    attributes.put("platform_name", series.platform());
    attributes.put("sensor", series.instrument().toLowerCase(Locale.ROOT));
    return attributes;
  }

  private static Map<String, Object> layer(RasterLayer layer, BandLabel band) {
    return switch (layer.name()) {
      case "platform_id" ->
          attributes(
              "long_name", "satellite that gave the pixel",
              "comment", "Numbers below 1024 follow WMO Common Code Table C-5.");
      case "view_zenith" -> attributes("standard_name", "sensor_zenith_angle", "units", "degree");
      case "count" -> attributes("long_name", "samples of " + band.band(), "units", "1");
      case "adjustment" ->
          attributes(
              "long_name",
              "value less what the satellites' own values would have given",
              "units",
              band.units());
      case "stderr" ->
          attributes(
              "long_name", "standard error of the trend of " + band.band(), "units", band.units());
      default ->
          attributes(
              "long_name",
              layer.percent().map(percent -> "percentile " + percent).orElse(layer.name())
                  + " of "
                  + band.band(),
              "units",
              band.units().replace(AggregatePeriods.PER_DECADE, ""));
    };
  }
}
