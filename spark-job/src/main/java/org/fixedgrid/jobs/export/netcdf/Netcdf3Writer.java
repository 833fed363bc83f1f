package org.fixedgrid.jobs.export.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.CfVariable;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ExportLayer;
import org.fixedgrid.jobs.export.image.ScratchFile;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/**
 * Classic netCDF with a scalar time. netcdf-java writes the header and the coordinates; it would
 * take the pixels one call at a time, so they go straight to their place in the file.
 */
public final class Netcdf3Writer implements NetcdfWriter {
  private static final long serialVersionUID = 1;
  private static final int STRIP_PIXELS = 1 << 19;

  // Classic netCDF has no unsigned types, and few programs obey _Unsigned.
  private static final int SIGN_SHIFT = 1 << 15;

  @Override
  public void write(ExportImage image, Path path) throws IOException {
    Window window = image.window();
    writeHeader(image, new CfCoordinates(Grid.parse(image.id().series().grid()), window), path);
    try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
      // The layers were defined last, so they end the file.
      long position =
          file.size() - image.layers().stream().mapToLong(each -> paddedBytes(each, window)).sum();
      for (ExportLayer layer : image.layers()) {
        writePixels(layer, window, file, position);
        position += paddedBytes(layer, window);
      }
    }
  }

  private static long paddedBytes(ExportLayer layer, Window window) {
    return (window.pixels() * Raster.pixelBytes(layer.packing()) + 3) / 4 * 4;
  }

  private static void writeHeader(ExportImage image, CfCoordinates place, Path path)
      throws IOException {
    List<CfVariable> coordinates = new ArrayList<>(List.of(place.mapping()));
    coordinates.addAll(place.axes());
    coordinates.addAll(
        image
            .description()
            .time(
                List.of(),
                CfVariable.Type.DOUBLE,
                ChronoUnit.MILLIS,
                image.id().time().toEpochMilli(),
                image.end().toEpochMilli()));
    NetcdfFileWriter file =
        NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
    try {
      file.setLargeFile(true);
      file.setFill(false);
      image
          .globals()
          .forEach((name, value) -> file.addGroupAttribute(null, attribute(name, value)));
      Map<Variable, Array> contents = new LinkedHashMap<>();
      for (CfVariable each : coordinates) {
        each.dimensions().forEach(name -> file.addDimension(null, name, each.values().length));
        DataType type = each.type() == CfVariable.Type.INT ? DataType.INT : DataType.DOUBLE;
        Variable variable = define(file, each.name(), type, each.dimensions(), each.attributes());
        Array content = Array.factory(type, variable.getShape());
        for (int i = 0; i < each.values().length; i++) {
          content.setDouble(i, each.values()[i]);
        }
        contents.put(variable, content);
      }
      defineLayers(file, image, place.dimensions());
      file.create();
      for (Map.Entry<Variable, Array> each : contents.entrySet()) {
        file.write(each.getKey(), each.getValue());
      }
    } catch (InvalidRangeException e) {
      throw new IllegalStateException("A coordinate does not fit " + place.window(), e);
    } finally {
      file.close();
    }
  }

  private static void defineLayers(
      NetcdfFileWriter file, ExportImage image, List<String> dimensions) {
    List<String> names = image.variableNames();
    for (int i = 0; i < names.size(); i++) {
      ExportLayer layer = image.layers().get(i);
      Map<String, Object> attributes = coding(layer);
      attributes.put("grid_mapping", CfCoordinates.MAPPING);
      attributes.put("coordinates", CfCoordinates.TIME);
      attributes.putAll(image.description().raster(image.band(), i, names));
      if (image.description().isAggregate()) {
        attributes.put("cell_methods", image.description().cellMethods(i));
      }
      DataType type = layer.packing() == null ? DataType.FLOAT : DataType.SHORT;
      define(file, names.get(i), type, dimensions, attributes);
    }
  }

  private static Map<String, Object> coding(ExportLayer layer) {
    Map<String, Object> attributes = new LinkedHashMap<>();
    Packing packing = layer.packing();
    if (packing == null) {
      attributes.put("_FillValue", Float.NaN);
    } else if (layer.isSmallWhole()) {
      attributes.put("_FillValue", (short) Packing.MISSING);
      attributes.put("valid_min", (short) 0);
    } else {
      attributes.put("_FillValue", (short) (Packing.MISSING - SIGN_SHIFT));
      attributes.put("scale_factor", packing.scaleFactor());
      attributes.put("add_offset", packing.addOffset() + SIGN_SHIFT * packing.scaleFactor());
    }
    return attributes;
  }

  private static Variable define(
      NetcdfFileWriter file,
      String name,
      DataType type,
      List<String> dimensions,
      Map<String, Object> attributes) {
    Variable variable = file.addVariable(null, name, type, String.join(" ", dimensions));
    // CF wants a list of flags in the type of its variable.
    attributes.forEach(
        (key, value) ->
            variable.addAttribute(
                value instanceof List<?> flags
                    ? new Attribute(
                        key, Array.makeArray(type, flags.stream().map(String::valueOf).toList()))
                    : attribute(key, value)));
    return variable;
  }

  private static Attribute attribute(String name, Object value) {
    return value instanceof Number number
        ? new Attribute(name, number)
        : new Attribute(name, value.toString());
  }

  private static void writePixels(ExportLayer layer, Window window, FileChannel file, long start)
      throws IOException {
    int rows = Math.max(1, STRIP_PIXELS / window.width());
    long position = start;
    for (int line = window.firstLine(); line < window.endLine(); line += rows) {
      Window strip = new Window(line, window.firstCol(), rows, window.width()).intersection(window);
      byte[] pixels = toBigEndian(layer.read(strip), layer);
      ScratchFile.write(file, position, pixels);
      position += pixels.length;
    }
  }

  /** In the strip's own array. */
  private static byte[] toBigEndian(Raster strip, ExportLayer layer) {
    byte[] pixels = strip.data();
    if (layer.packing() == null) {
      int[] bits = new int[pixels.length / Integer.BYTES];
      ByteBuffer.wrap(pixels).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(bits);
      ByteBuffer.wrap(pixels).asIntBuffer().put(bits);
    } else {
      short[] stored = strip.storedCopy();
      if (!layer.isSmallWhole()) {
        for (int i = 0; i < stored.length; i++) {
          stored[i] = (short) (stored[i] - SIGN_SHIFT);
        }
      }
      ByteBuffer.wrap(pixels).asShortBuffer().put(stored);
    }
    return pixels;
  }
}
