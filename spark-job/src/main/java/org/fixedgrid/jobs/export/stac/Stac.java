package org.fixedgrid.jobs.export.stac;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;

/**
 * Writes a STAC 1.1 collection: an item for each image or group, with its files' sizes and
 * checksums.
 *
 * @param isWanted whether it was asked for, or is there already and would go stale
 */
public record Stac(Storage storage, String folder, boolean isWanted) implements Serializable {
  public static final String ITEMS = "_items";
  private static final String COLLECTION = "collection.json";
  private static final String VERSION = "1.1.0";
  private static final String FILE_EXTENSION =
      "https://stac-extensions.github.io/file/v2.1.0/schema.json";

  /** In a multihash, this stands for SHA-256 of 32 bytes. */
  private static final String SHA_256 = "1220";

  private record Item(String id, List<Double> bbox, Map<String, Object> properties) {}

  /** What the collection needs of an item. */
  private record Extent(String id, GeoBox box, Instant start, Instant end)
      implements Serializable {}

  /** Refuses to write over someone else's catalogue. */
  public static Stac in(Storage storage, Path folder, boolean isAsked) throws IOException {
    Path file = new Path(folder, COLLECTION);
    boolean isOurs =
        storage.exists(file)
            ? storage.readText(file).contains("\"fixedgrid_version\"")
            : storage.exists(new Path(folder, ITEMS));
    if (isAsked && !isOurs && storage.exists(file)) {
      throw new JobException(
          "Cannot write "
              + file
              + ": fixedgrid did not write the one that is there. Move it, or choose another"
              + " --out");
    }
    return new Stac(storage, folder.toString(), isAsked || isOurs);
  }

  public String sha256(String place) throws IOException {
    Path file = path(place);
    try (InputStream in = storage.fileSystem(file).open(file)) {
      return DigestUtils.sha256Hex(in);
    }
  }

  /** A file of the export, as it is stored now. */
  public Map<String, Object> asset(String place, String type, String role) throws IOException {
    return new TreeMap<>(
        Map.of(
            "href",
            "../" + place,
            "type",
            type,
            "roles",
            List.of(role),
            "file:size",
            storage.status(path(place)).orElseThrow().getLen(),
            "file:checksum",
            SHA_256 + sha256(place)));
  }

  /** {@code globals} are the export's own attributes, which give the item its place and time. */
  public void putItem(String id, Map<String, Object> globals, Map<String, Object> assets)
      throws IOException {
    double west = degrees(globals, "lon_min", -180);
    double south = degrees(globals, "lat_min", -90);
    double east = degrees(globals, "lon_max", 180);
    double north = degrees(globals, "lat_max", 90);
    Map<String, Object> properties = new TreeMap<>();
    Map.of(
            "title",
            "title",
            "datetime",
            "time_coverage_start",
            "start_datetime",
            "time_coverage_start",
            "end_datetime",
            "time_coverage_end",
            "platform",
            "platform")
        .forEach((name, own) -> properties.put(name, String.valueOf(globals.get(own))));
    properties.put("instruments", List.of(String.valueOf(globals.get("instrument"))));
    // GeoJSON cuts a shape at 180°.
    Map<String, Object> geometry =
        west <= east
            ? Map.of("type", "Polygon", "coordinates", outline(west, south, east, north))
            : Map.of(
                "type",
                "MultiPolygon",
                "coordinates",
                List.of(outline(west, south, 180, north), outline(-180, south, east, north)));
    put(
        ITEMS + "/" + id + ".json",
        Map.of(
            "type",
            "Feature",
            "stac_version",
            VERSION,
            "stac_extensions",
            List.of(FILE_EXTENSION),
            "id",
            id,
            "collection",
            name(),
            "geometry",
            new TreeMap<>(geometry),
            "bbox",
            List.of(west, south, east, north),
            "properties",
            properties,
            "assets",
            assets,
            "links",
            Stream.of("root", "parent", "collection")
                .map(relation -> link(relation, "../" + COLLECTION))
                .toList()));
  }

  private static double degrees(Map<String, Object> globals, String name, double absent) {
    return ((Number) globals.getOrDefault("geospatial_" + name, absent)).doubleValue();
  }

  private static List<List<List<Double>>> outline(
      double west, double south, double east, double north) {
    return List.of(
        List.of(
            List.of(west, south),
            List.of(east, south),
            List.of(east, north),
            List.of(west, north),
            List.of(west, south)));
  }

  /** Lists all the items that the folder has, from this run and earlier ones. */
  public void putCollection(Workers workers, Map<String, Object> attributes) throws IOException {
    List<String> names =
        storage.list(path(ITEMS)).stream()
            .map(file -> file.getPath().getName())
            .filter(name -> name.matches("[^.].*\\.json"))
            .sorted()
            .toList();
    if (names.isEmpty()) {
      return;
    }
    List<Extent> items =
        workers
            .partition(names, Math.min(names.size(), workers.parallelism()))
            .map(this::extent)
            .collect();
    boolean crosses = items.stream().anyMatch(item -> item.box.westDeg() > item.box.eastDeg());
    List<Double> box =
        List.of(
            crosses
                    ? -180
                    : items.stream().mapToDouble(item -> item.box.westDeg()).min().orElseThrow(),
                items.stream().mapToDouble(item -> item.box.southDeg()).min().orElseThrow(),
            crosses
                    ? 180
                    : items.stream().mapToDouble(item -> item.box.eastDeg()).max().orElseThrow(),
                items.stream().mapToDouble(item -> item.box.northDeg()).max().orElseThrow());
    List<Instant> span =
        List.of(
            Collections.min(items.stream().map(Extent::start).toList()),
            Collections.max(items.stream().map(Extent::end).toList()));
    Map<String, Object> collection =
        new TreeMap<>(
            Map.of(
                "title",
                name(),
                "description",
                "Geostationary imagery, exported by fixedgrid.",
                "license",
                "other"));
    if (storage.exists(path(COLLECTION))) {
      collection.putAll(Json.fields(Json.read(storage.readText(path(COLLECTION)), Object.class)));
    }
    Map.of("title", "title", "summary", "description", "license", "license")
        .forEach(
            (own, name) ->
                collection.compute(
                    name, (unused, old) -> String.valueOf(attributes.getOrDefault(own, old))));
    // STAC takes only an SPDX identifier here.
    collection.compute(
        "license", (unused, text) -> String.valueOf(text).matches("[\\w.+-]+") ? text : "other");
    collection.putAll(
        Map.of(
            "type",
            "Collection",
            "stac_version",
            VERSION,
            "id",
            name(),
            "fixedgrid_version",
            Release.VERSION,
            "extent",
            new TreeMap<>(
                Map.of(
                    "spatial",
                    Map.of("bbox", List.of(box)),
                    "temporal",
                    Map.of("interval", List.of(span.stream().map(Instant::toString).toList())))),
            "links",
            Stream.concat(
                    Stream.of(link("root", "./" + COLLECTION)),
                    items.stream()
                        .map(item -> link("item", "./" + ITEMS + "/" + item.id + ".json")))
                .toList()));
    put(COLLECTION, collection);
  }

  private Extent extent(String name) throws IOException {
    try {
      Item item = Json.read(storage.readText(path(ITEMS + "/" + name)), Item.class);
      return new Extent(
          item.id,
          new GeoBox(item.bbox.get(0), item.bbox.get(1), item.bbox.get(2), item.bbox.get(3)),
          Instant.parse(String.valueOf(item.properties.get("start_datetime"))),
          Instant.parse(String.valueOf(item.properties.get("end_datetime"))));
    } catch (JsonProcessingException | DateTimeParseException e) {
      throw new JobException(
          path(ITEMS + "/" + name) + " is damaged; delete it, and export again", e);
    }
  }

  private static Map<String, String> link(String relation, String href) {
    return new TreeMap<>(Map.of("rel", relation, "href", href, "type", "application/json"));
  }

  private String name() {
    return new Path(folder).getName();
  }

  public Path path(String place) {
    return new Path(folder + "/" + place);
  }

  private void put(String place, Map<String, Object> document) throws IOException {
    storage.replace(path(place), out -> out.write(Json.bytes(new TreeMap<>(document))));
  }
}
