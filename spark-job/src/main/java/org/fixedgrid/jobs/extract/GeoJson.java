package org.fixedgrid.jobs.extract;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.text.Json;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** The polygons of a GeoJSON file (RFC 7946), each feature by its id. */
final class GeoJson {
  private static final int MAX_MEGABYTES = 128;
  private static final GeometryFactory PLANE = new GeometryFactory();

  /** An edge that would span more longitude than this, short of the whole globe, crosses 180. */
  private static final double LONGEST_EDGE_DEG = 270;

  private final String path;

  GeoJson(String path) {
    this.path = path;
  }

  Map<String, Geometry> read(Storage storage) throws IOException {
    JsonNode root = parse(storage);
    JsonNode crs = root.path("crs").path("properties").path("name");
    if (crs.isTextual() && !crs.asText().matches(".*(CRS84|4326|4269|4258)")) {
      throw refusal("it is in " + crs.asText() + "; save it in longitude and latitude (EPSG:4326)");
    }
    Map<String, Geometry> regions = new LinkedHashMap<>();
    for (JsonNode feature : root.has("features") ? root.get("features") : List.of(root)) {
      String id = id(feature).orElse(String.valueOf(regions.size() + 1));
      List<Geometry> parts = new ArrayList<>();
      addPolygons(id, feature.has("geometry") ? feature.get("geometry") : feature, parts);
      // Each is mended by itself, and parts that overlap count once.
      Geometry region =
          OverlayNGRobust.union(parts.stream().map(GeometryFixer::fix).toList(), PLANE);
      if (region.getArea() == 0) {
        throw refusal("the region " + id + " has no area");
      } else if (regions.put(id, region) != null) {
        throw refusal("two regions have the id " + id + "; give each its own");
      }
    }
    if (regions.isEmpty()) {
      throw refusal("it has no region");
    }
    return regions;
  }

  private JsonNode parse(Storage storage) throws IOException {
    Path file = storage.qualify(path);
    long bytes =
        storage
            .status(file)
            .filter(FileStatus::isFile)
            .orElseThrow(() -> refusal("no such file"))
            .getLen();
    if (bytes > MAX_MEGABYTES << 20) {
      throw refusal("it is over " + MAX_MEGABYTES + " MB; simplify its outlines");
    }
    try (InputStream in = storage.fileSystem(file).open(file)) {
      return Json.read(in, JsonNode.class);
    } catch (JsonProcessingException | CharConversionException e) {
      throw refusal(
          "it is not JSON: " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  private static Optional<String> id(JsonNode feature) {
    JsonNode properties = feature.path("properties");
    return Stream.of(
            properties.path("id"),
            properties.path("ID"),
            feature.path("id"),
            properties.path("name"),
            properties.path("NAME"),
            properties.path("Name"))
        .filter(node -> node.isTextual() || node.isNumber())
        .map(JsonNode::asText)
        .findFirst();
  }

  private void addPolygons(String id, JsonNode geometry, List<Geometry> parts) {
    switch (geometry.path("type").asText()) {
      case "Polygon" -> parts.add(polygon(id, geometry.path("coordinates")));
      case "MultiPolygon" ->
          geometry.path("coordinates").forEach(rings -> parts.add(polygon(id, rings)));
      case "GeometryCollection" ->
          geometry.path("geometries").forEach(each -> addPolygons(id, each, parts));
      default ->
          throw refusal(
              "the region " + id + " is no Polygon or MultiPolygon; for points, give --points");
    }
  }

  private Geometry polygon(String id, JsonNode rings) {
    LinearRing shell = ring(id, rings.path(0), Double.NaN);
    double middleDeg = shell.getEnvelopeInternal().centre().x;
    return PLANE.createPolygon(
        shell,
        IntStream.range(1, rings.size())
            .mapToObj(i -> ring(id, rings.get(i), middleDeg))
            .toArray(LinearRing[]::new));
  }

  /** Its longitudes run on across 180, and lie near {@code middleDeg} unless that is NaN. */
  private LinearRing ring(String id, JsonNode positions, double middleDeg) {
    CoordinateList ring = new CoordinateList();
    double lapDeg = 0;
    double lastDeg = Double.NaN;
    for (JsonNode position : positions) {
      double lonDeg = position.path(0).isNumber() ? position.get(0).asDouble() : Double.NaN;
      double latDeg = position.path(1).isNumber() ? position.get(1).asDouble() : Double.NaN;
      if (!(Math.abs(lonDeg) <= 360 && Math.abs(latDeg) <= 90)) {
        throw refusal(
            "the region "
                + id
                + " has the position "
                + position
                + ", which is no longitude and latitude in degrees");
      }
      double stepDeg = Math.abs(lonDeg - lastDeg);
      lapDeg -=
          stepDeg > LONGEST_EDGE_DEG && stepDeg < 360 ? Math.copySign(360, lonDeg - lastDeg) : 0;
      lastDeg = lonDeg;
      ring.add(new Coordinate(lonDeg + lapDeg, latDeg), true);
    }
    if (ring.size() < 3
        || Math.abs(ring.getCoordinate(ring.size() - 1).x - ring.getCoordinate(0).x) >= 360) {
      throw refusal("the region " + id + " has a ring of under three points, or one around a pole");
    }
    ring.closeRing();
    LinearRing closed = PLANE.createLinearRing(ring.toCoordinateArray());
    double laps =
        Double.isNaN(middleDeg)
            ? 0
            : Math.rint((middleDeg - closed.getEnvelopeInternal().centre().x) / 360);
    return (LinearRing) AffineTransformation.translationInstance(360 * laps, 0).transform(closed);
  }

  private UsageException refusal(String cause) {
    return new UsageException("Cannot use --regions " + path + ": " + cause);
  }
}
