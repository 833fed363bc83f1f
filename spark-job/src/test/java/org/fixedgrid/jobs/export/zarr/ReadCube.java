package org.fixedgrid.jobs.export.zarr;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.export.MadeTiles;

/**
 * A group of a store, read as the Zarr version 2 specification says, by its consolidated metadata.
 */
public final class ReadCube {
  private final Path folder;
  private final JsonNode metadata;

  ReadCube(Path folder) throws IOException {
    this.folder = folder;
    metadata = new ObjectMapper().readTree(folder.resolve(".zmetadata").toFile()).get("metadata");
  }

  JsonNode get(String document) {
    return metadata.get(document);
  }

  List<Instant> times() throws IOException {
    List<Instant> times = new ArrayList<>();
    int length = get("time/.zarray").get("chunks").get(0).asInt();
    for (int i = 0; i < get("time/.zarray").get("shape").get(0).asInt(); i++) {
      times.add(
          Instant.ofEpochMilli(chunk("time/" + i / length).getLong(Long.BYTES * (i % length))));
    }
    return times;
  }

  /** A digest of each chunk that has a value, by its array, time and position. */
  public static Map<String, String> images(Path store) throws IOException {
    Map<String, String> digests = new TreeMap<>();
    ReadCube root = new ReadCube(store);
    for (String document : (Iterable<String>) root.metadata::fieldNames) {
      JsonNode layout = root.get(document);
      if (document.endsWith("/.zarray") && layout.get("shape").size() == 3) {
        Path array = store.resolve(document).getParent();
        List<Instant> times = new ReadCube(array.getParent()).times();
        int side = layout.get("chunks").get(1).asInt();
        boolean packed = layout.get("dtype").asText().equals("<u2");
        digests.put(store.relativize(array) + " times", times.toString());
        for (String name : array.toFile().list((folder, each) -> !each.startsWith("."))) {
          int slot = Integer.parseInt(name.substring(0, name.indexOf('.')));
          if (slot < times.size()) {
            byte[] plain =
                Zstd.decompress(
                    Files.readAllBytes(array.resolve(name)), side * side * (packed ? 2 : 4));
            ByteBuffer data = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
            if (IntStream.range(0, side * side)
                .anyMatch(i -> !Float.isNaN(value(data, i, packed, 1)))) {
              digests.put(
                  store.relativize(array.resolve(name)).toString(), DigestUtils.sha256Hex(plain));
            }
          }
        }
      }
    }
    return digests;
  }

  /** Of all the files that xarray reads, by their places. */
  static Map<String, String> digests(Path store) throws IOException {
    Map<String, String> digests = new TreeMap<>();
    try (Stream<Path> files = Files.walk(store)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String place = store.relativize(file).toString();
        if (!place.startsWith("_")) {
          digests.put(place, DigestUtils.sha256Hex(Files.readAllBytes(file)));
        }
      }
    }
    return digests;
  }

  private ByteBuffer chunk(String place) throws IOException {
    return ByteBuffer.wrap(Files.readAllBytes(folder.resolve(place)))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * That every pixel of a time of an array is the image's, and that none of the image's is left
   * out.
   */
  void assertHolds(String array, int slot, MadeTiles.Image image) throws IOException {
    JsonNode layout = get(array + "/.zarray");
    int side = layout.get("chunks").get(1).asInt();
    boolean packed = layout.get("dtype").asText().equals("<u2");
    Pixel corner = corner(Grid.parse(image.grid()));
    Window window =
        new Window(
            (int) Math.round(corner.line()),
            (int) Math.round(corner.col()),
            layout.get("shape").get(1).asInt(),
            layout.get("shape").get(2).asInt());
    assertThat(window.union(image.window())).isEqualTo(window);
    double scale = get(array + "/.zattrs").path("scale_factor").asDouble(1);
    for (int top = 0; top < window.height(); top += side) {
      for (int left = 0; left < window.width(); left += side) {
        String place = array + "/" + slot + "." + top / side + "." + left / side;
        ByteBuffer data = null;
        if (Files.exists(folder.resolve(place))) {
          byte[] plain = Zstd.decompress(chunk(place).array(), side * side * (packed ? 2 : 4));
          data = ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN);
        }
        for (int row = 0; row < Math.min(side, window.height() - top); row++) {
          for (int col = 0; col < Math.min(side, window.width() - left); col++) {
            float value = data == null ? Float.NaN : value(data, row * side + col, packed, scale);
            float expected =
                image.at(window.firstLine() + top + row, window.firstCol() + left + col);
            if (Float.compare(value, expected) != 0) {
              throw new AssertionError(
                  place + " has " + value + " and not " + expected + " at " + row + ", " + col);
            }
          }
        }
      }
    }
  }

  private static float value(ByteBuffer data, int index, boolean packed, double scale) {
    if (!packed) {
      return data.getFloat(4 * index);
    }
    int stored = data.getShort(2 * index) & 0xFFFF;
    return stored == 65535 ? Float.NaN : (float) (stored * scale);
  }

  private Pixel corner(Grid grid) throws IOException {
    if (grid instanceof FixedGrid fixed) {
      double heightM = get("crs/.zattrs").get("perspective_point_height").asDouble();
      return new Pixel(
          fixed.lattice().line(chunk("y/0").getDouble() / heightM),
          fixed.lattice().col(chunk("x/0").getDouble() / heightM));
    }
    return grid.pixel(chunk("lon/0").getDouble(), chunk("lat/0").getDouble());
  }

  /** That the group has these images of C13, and no other time. */
  void assertHolds(MadeTiles.Image... images) throws IOException {
    assertThat(times()).isEqualTo(Stream.of(images).map(MadeTiles.Image::time).toList());
    for (int i = 0; i < images.length; i++) {
      assertHolds("C13", i, images[i]);
    }
  }

  /** Of a chunk of 512 by 512 packed values. */
  public static long validPixels(Path chunk) throws IOException {
    ByteBuffer data = ByteBuffer.wrap(Zstd.decompress(Files.readAllBytes(chunk), 512 * 512 * 2));
    return IntStream.range(0, 512 * 512).filter(i -> !Float.isNaN(value(data, i, true, 1))).count();
  }

  /** The first chunk of the last time of an array. */
  public static Path lastChunk(Path group, String array) throws IOException {
    return group.resolve(array + "/" + (new ReadCube(group).times().size() - 1) + ".0.0");
  }

  /** A digest of each time of each image array, whatever the shape of its chunks. */
  static Map<String, Integer> pictures(Path store) throws IOException {
    ReadCube cube = new ReadCube(store);
    Map<String, Integer> digests = new TreeMap<>();
    List<Instant> times = cube.times();
    for (String document : (Iterable<String>) cube.metadata::fieldNames) {
      JsonNode layout = cube.get(document);
      if (document.endsWith("/.zarray") && layout.get("shape").size() == 3) {
        for (int slot = 0; slot < times.size(); slot++) {
          digests.put(
              document + times.get(slot),
              Arrays.hashCode(cube.picture(document.replace(".zarray", ""), layout, slot)));
        }
      }
    }
    return digests;
  }

  private float[] picture(String array, JsonNode layout, int slot) throws IOException {
    int[] chunk =
        IntStream.range(0, 3).map(axis -> layout.get("chunks").get(axis).asInt()).toArray();
    int height = layout.get("shape").get(1).asInt();
    int width = layout.get("shape").get(2).asInt();
    boolean packed = layout.get("dtype").asText().equals("<u2");
    float[] values = new float[height * width];
    Arrays.fill(values, Float.NaN);
    for (int top = 0; top < height; top += chunk[1]) {
      for (int left = 0; left < width; left += chunk[2]) {
        String place = array + slot / chunk[0] + "." + top / chunk[1] + "." + left / chunk[2];
        if (Files.exists(folder.resolve(place))) {
          ByteBuffer data =
              ByteBuffer.wrap(
                      Zstd.decompress(
                          chunk(place).array(), chunk[0] * chunk[1] * chunk[2] * (packed ? 2 : 4)))
                  .order(ByteOrder.LITTLE_ENDIAN);
          for (int row = 0; row < Math.min(chunk[1], height - top); row++) {
            for (int col = 0; col < Math.min(chunk[2], width - left); col++) {
              values[(top + row) * width + left + col] =
                  value(data, (slot % chunk[0] * chunk[1] + row) * chunk[2] + col, packed, 1);
            }
          }
        }
      }
    }
    return values;
  }
}
