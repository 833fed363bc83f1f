package org.fixedgrid.jobs.export.zarr;

import java.nio.charset.StandardCharsets;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.CfDescription;
import org.fixedgrid.jobs.export.image.CfVariable;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.text.Json;
import org.jdom2.Element;
import org.jdom2.output.XMLOutputter;
import org.jspecify.annotations.Nullable;

/** The small files of a Zarr version 2 store, by their places. */
final class ZarrMetadata {
  static final String CONSOLIDATED = ".zmetadata";

  /**
   * GDAL takes a CRS from this file. The attribute _CRS would do too, but xarray cannot write that
   * to netCDF.
   */
  static final String GDAL_NOTES = "pam.aux.xml";

  /** Fixed, so that a longer coordinate starts with the bytes of the shorter one. */
  static final int COORDINATE_CHUNK = 4096;

  /** What a reader gets for a time whose chunk is absent. NumPy takes it for "not a time". */
  static final long NO_TIME = Long.MIN_VALUE;

  private final Map<String, Object> documents = new TreeMap<>();
  private final Map<String, byte[]> coordinates = new TreeMap<>();

  /** GDAL's description of each image array's CRS, by its place. */
  private final Map<String, Element> systems = new TreeMap<>();

  private final Set<String> groupPaths = new TreeSet<>(Set.of(""));

  ZarrMetadata(Cube cube) {
    this(cube, series -> Integer.MAX_VALUE);
  }

  /** Of a cube whose series end after so many times. */
  ZarrMetadata(Cube cube, ToIntFunction<ImageSeries> shownTimes) {
    documents.put(".zgroup", Map.of("zarr_format", 2));
    documents.put(".zattrs", Map.of());
    for (Cube.Group group : cube.groups()) {
      addGroup(
          group,
          new CfDescription(cube.info(), group.series(), cube.published()),
          Objects.requireNonNullElse(cube.coverage(), Map.<String, List<String>>of())
              .getOrDefault(group.path(), List.of("", "")),
          shownTimes.applyAsInt(group.series()));
    }
  }

  private void addGroup(
      Cube.Group group, CfDescription description, List<String> span, int shownTimes) {
    String path = group.path();
    groupPaths.add(path);
    Map<String, Object> globals =
        description.globals(
            group.series().title(),
            group.window(),
            new TreeMap<>(
                Map.of("time_coverage_start", span.get(0), "time_coverage_end", span.get(1))));
    // For xarray, which would otherwise take these for data.
    globals.put("coordinates", CfCoordinates.MAPPING + " " + CfCoordinates.BOUNDS);
    documents.put(path + ".zgroup", Map.of("zarr_format", 2));
    documents.put(path + ".zattrs", globals);

    int times = Math.min(shownTimes, group.length());
    for (CfVariable time :
        description.time(List.of(CfCoordinates.TIME), CfVariable.Type.LONG, ChronoUnit.MILLIS)) {
      int width = time.dimensions().size();
      addArray(
          path,
          time,
          List.of(times, 2).subList(0, width),
          List.of(COORDINATE_CHUNK, 2).subList(0, width),
          NO_TIME,
          null);
    }
    CfCoordinates place = new CfCoordinates(Grid.parse(group.series().grid()), group.window());
    place.axes().forEach(axis -> addAxis(path, axis));
    CfVariable mapping = place.mapping();
    mapping.attributes().put("crs_wkt", place.wkt());
    addArray(path, mapping, List.of(), List.of(), null, null);
    coordinates.put(path + mapping.name() + "/0", mapping.bytes(0, 1));

    for (Cube.Stack band : group.bands()) {
      for (int raster = 0; raster < band.names().size(); raster++) {
        Map<String, Object> attributes = description.raster(band.label(), raster, band.names());
        attributes.put("grid_mapping", CfCoordinates.MAPPING);
        attributes.put("cell_methods", description.cellMethods(raster));
        // The numbers are the array's dimensions, from 1, in the order of the CRS's axes.
        systems.put(
            path + band.names().get(raster),
            new Element("SRS")
                .setAttribute(
                    "dataAxisToSRSAxisMapping", place.grid() instanceof FixedGrid ? "3,2" : "2,3")
                .setText(place.wkt()));
        ZarrArray array = group.arrays(band).get(raster);
        addArray(
            path,
            CfVariable.image(
                band.names().get(raster), array.packing(), place.dimensionsWithTime(), attributes),
            List.of(times, group.window().height(), group.window().width()),
            List.of(array.shape().times(), array.shape().lines(), array.shape().cols()),
            array.packing() == null ? "NaN" : Packing.MISSING,
            new TreeMap<>(Map.of("id", "zstd", "level", ZarrArray.ZSTD_LEVEL)));
      }
    }
  }

  private void addAxis(String path, CfVariable axis) {
    int length = axis.values().length;
    addArray(path, axis, List.of(length), List.of(COORDINATE_CHUNK), "NaN", null);
    for (int chunk = 0; chunk * COORDINATE_CHUNK < length; chunk++) {
      coordinates.put(
          path + axis.name() + "/" + chunk, axis.bytes(chunk * COORDINATE_CHUNK, COORDINATE_CHUNK));
    }
  }

  private void addArray(
      String path,
      CfVariable variable,
      List<Integer> shape,
      List<Integer> chunks,
      @Nullable Object fill,
      @Nullable Object compressor) {
    String kind =
        switch (variable.type()) {
          case USHORT -> "<u";
          case INT, LONG -> "<i";
          case FLOAT, DOUBLE -> "<f";
        };
    Map<String, @Nullable Object> array = new TreeMap<>();
    array.put("zarr_format", 2);
    array.put("shape", shape);
    array.put("chunks", chunks);
    array.put("dtype", kind + variable.type().bytes());
    array.put("order", "C");
    array.put("fill_value", fill);
    array.put("filters", null);
    array.put("compressor", compressor);
    Map<String, Object> attributes = new LinkedHashMap<>(variable.attributes());
    attributes.put("_ARRAY_DIMENSIONS", variable.dimensions());
    documents.put(path + variable.name() + "/.zarray", array);
    documents.put(path + variable.name() + "/.zattrs", attributes);
  }

  /** The names of a group's arrays, coordinates included. */
  List<String> arrays(Cube.Group group) {
    return documents.keySet().stream()
        .filter(place -> place.startsWith(group.path()) && place.endsWith("/.zarray"))
        .map(place -> place.substring(group.path().length(), place.lastIndexOf('/')))
        .toList();
  }

  /** The global attributes of a group. */
  Map<String, Object> globals(Cube.Group group) {
    return Json.fields(Objects.requireNonNull(documents.get(group.path() + ".zattrs")));
  }

  /** The chunks of the coordinates, but for those of the {@link TimeAxis}. */
  Map<String, byte[]> coordinates() {
    return coordinates;
  }

  /** The metadata. Each group also has all of its own in one, so that it opens as a store. */
  Map<String, byte[]> files() {
    Map<String, byte[]> files = new TreeMap<>();
    documents.forEach((place, document) -> files.put(place, ascii(document)));
    for (String path : groupPaths) {
      Map<String, Object> below = new TreeMap<>();
      documents.forEach(
          (place, document) -> {
            if (place.startsWith(path)) {
              below.put(place.substring(path.length()), document);
            }
          });
      Element notes = new Element("PAMDataset");
      systems.forEach(
          (place, system) -> {
            if (place.startsWith(path)) {
              notes.addContent(
                  new Element("Array")
                      .setAttribute("name", "/" + place.substring(path.length()))
                      .addContent(system.clone()));
            }
          });
      files.put(
          path + GDAL_NOTES,
          new XMLOutputter().outputString(notes).getBytes(StandardCharsets.US_ASCII));
      files.put(
          path + CONSOLIDATED,
          ascii(new TreeMap<>(Map.of("zarr_consolidated_format", 1, "metadata", below))));
    }
    return files;
  }

  // zarr-python 2 reads its JSON as ASCII.
  private static byte[] ascii(Object document) {
    StringBuilder text = new StringBuilder();
    Json.text(document)
        .chars()
        .forEach(
            c ->
                text.append(
                    c < 0x80 ? Character.toString(c) : String.format(Locale.ROOT, "\\u%04x", c)));
    return text.toString().getBytes(StandardCharsets.US_ASCII);
  }
}
