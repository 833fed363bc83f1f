package org.fixedgrid.read.formats.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.jhdf.api.DatasetCreationOptions;
import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/** A made-up file that a test can alter, then write as netCDF-3 or as HDF5. */
public final class Fixture {
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  /** A variable: its dimensions' names joined by spaces, and a boxed scalar or primitive array. */
  public record Entry(
      String dimensions,
      Object data,
      DatasetCreationOptions storage,
      Map<String, Object> attributes) {}

  public Fixture(Object... globals) {
    add("", "", 0, globals);
  }

  /** A variable from a boxed scalar or a primitive array, with attribute names and values. */
  public Fixture add(String path, String dimensions, Object data, Object... attributes) {
    entries.put(
        path, new Entry(dimensions, data, DatasetCreationOptions.DEFAULT, new LinkedHashMap<>()));
    return set(path, attributes);
  }

  /** Sets attributes, or removes those given null. The empty path is the file's. */
  public Fixture set(String path, Object... attributes) {
    for (int i = 0; i < attributes.length; i += 2) {
      Object value = attributes[i + 1];
      entries.get(path).attributes().compute((String) attributes[i], (name, old) -> value);
    }
    return this;
  }

  public Fixture store(String path, DatasetCreationOptions.Builder storage) {
    entries.compute(
        path,
        (name, old) -> new Entry(old.dimensions(), old.data(), storage.build(), old.attributes()));
    return this;
  }

  public Fixture remove(String path) {
    entries.remove(path);
    return this;
  }

  /** By path; the empty one holds the file's attributes. Changing them changes the file. */
  public Map<String, Entry> entries() {
    return entries;
  }

  private static WritableGroup group(Map<String, WritableGroup> groups, String path) {
    if (!groups.containsKey(path)) {
      int slash = path.lastIndexOf('/');
      WritableGroup parent = group(groups, path.substring(0, Math.max(0, slash)));
      groups.put(path, parent.putGroup(path.substring(slash + 1)));
    }
    return groups.get(path);
  }

  public Path hdf5(Path path) throws IOException {
    Files.deleteIfExists(path);
    try (WritableHdfFile file = HdfFile.write(path)) {
      Map<String, WritableGroup> groups = new LinkedHashMap<>(Map.of("", file));
      entries.forEach(
          (name, entry) -> {
            int slash = name.lastIndexOf('/');
            var group = group(groups, name.substring(0, Math.max(0, slash)));
            var node =
                name.isEmpty()
                    ? file
                    : group.putDataset(name.substring(slash + 1), entry.data(), entry.storage());
            entry.attributes().forEach(node::putAttribute);
          });
    }
    return path;
  }

  /** HDF5 in which images name their dimensions as netCDF-4's do, by the coordinates' addresses. */
  public Path netcdf4(Path path) throws IOException {
    // The first writing fixes the addresses, and the second only fills them in.
    entries.keySet().forEach(name -> linkDimensions(name, coordinate -> 0));
    try (HdfFile draft = new HdfFile(hdf5(path))) {
      entries
          .keySet()
          .forEach(name -> linkDimensions(name, each -> draft.getByPath(each).getAddress()));
    }
    return hdf5(path);
  }

  private void linkDimensions(String name, ToLongFunction<String> address) {
    String group = name.substring(0, name.lastIndexOf('/') + 1);
    String dimensions = entries.get(name).dimensions();
    if (name.equals(group + dimensions) && !name.isEmpty()) {
      set(name, "CLASS", "DIMENSION_SCALE");
    } else if (dimensions.contains(" ")) {
      long[] addresses =
          Arrays.stream(dimensions.split(" ", -1))
              .map(dimension -> group + dimension)
              .mapToLong(each -> entries.containsKey(each) ? address.applyAsLong(each) : 0)
              .toArray();
      set(name, "DIMENSION_LIST", addresses);
    }
  }

  public Path classic(Path path) throws IOException {
    NetcdfFileWriter file =
        NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
    Map<Variable, Array> contents = new LinkedHashMap<>();
    List<String> defined = new ArrayList<>();
    entries.forEach(
        (name, entry) -> {
          if (name.isEmpty()) {
            entry
                .attributes()
                .forEach((key, value) -> file.addGroupAttribute(null, attribute(key, value)));
            return;
          }
          Array data = array(entry.data());
          String[] dimensions = entry.dimensions().split(" ", -1);
          for (int i = 0; i < data.getRank(); i++) {
            if (!defined.contains(dimensions[i])) {
              defined.add(dimensions[i]);
              file.addDimension(null, dimensions[i], data.getShape()[i]);
            }
          }
          Variable variable =
              file.addVariable(
                  null, name, DataType.getType(data.getElementType()), entry.dimensions());
          entry.attributes().forEach((key, value) -> variable.addAttribute(attribute(key, value)));
          contents.put(variable, data);
        });
    file.create();
    try {
      for (Map.Entry<Variable, Array> each : contents.entrySet()) {
        file.write(each.getKey(), each.getValue());
      }
    } catch (InvalidRangeException e) {
      throw new IllegalStateException(e);
    } finally {
      file.close();
    }
    return path;
  }

  public static Array array(Object data) {
    if (data instanceof Number number) {
      Array scalar = Array.factory(DataType.getType(number.getClass()), new int[0]);
      scalar.setObject(0, number);
      return scalar;
    }
    return Array.factory(data);
  }

  private static Attribute attribute(String name, Object value) {
    if (value instanceof String text) {
      return new Attribute(name, text);
    }
    return value instanceof Number number
        ? new Attribute(name, number)
        : new Attribute(name, Array.factory(value));
  }

  public static Decoded decode(SceneFormat format, Path file, String band, ReadOptions options)
      throws IOException {
    Part part =
        Decoded.describe(format, file, options).stream()
            .filter(each -> each.band().name().equals(band))
            .findFirst()
            .orElseThrow();
    return new Decoded(format, part, options);
  }

  /** The band's name and, unless it is a plain quantity, its kind; a flag is in brackets. */
  public static String label(Part part) {
    String name = part.band().name();
    if (!part.band().byDefault()) {
      return "(" + name + ")";
    }
    return part.band().kind() == Kind.QUANTITY ? name : name + ":" + part.band().kind();
  }

  public static long validCount(Decoded decoded) {
    long count = 0;
    for (float[] row : decoded.rows()) {
      for (float value : row) {
        count += Float.isNaN(value) ? 0 : 1;
      }
    }
    return count;
  }
}
