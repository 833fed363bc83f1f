package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.elevation.ElevationGrid;
import org.fixedgrid.read.elevation.ElevationGrid.Axis;
import org.fixedgrid.read.elevation.ElevationReader;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/** The heights in a netCDF file: its one variable of lengths over latitude and longitude. */
public final class NcElevation implements ElevationReader {
  /** Of a variable without chunks, so many cells in a row are worth one read. */
  private static final int RUN_CELLS = 4096;

  private final Field field;
  private final ValueCoding coding;
  private final double metresPerUnit;
  private final Optional<Hdf5Chunks> chunks;
  private final @Nullable CountTable table;
  private final ElevationGrid grid;

  /** A variable, with its coordinates and which of its dimensions they are. */
  private record Field(NcVariable variable, NcVariable lat, int row, NcVariable lon, int col) {
    String text(String attribute) {
      return variable.attributes().findText(attribute).orElse("");
    }
  }

  public NcElevation(NcFile file) throws IOException {
    field = choose(file);
    coding = new ValueCoding(field.variable);
    metresPerUnit =
        ElevationReader.requireLength(field.text("units"))
            * (field.text("positive").equalsIgnoreCase("down") ? -1 : 1);
    NumberType type = field.variable.type();
    table =
        type.isCount()
            ? new CountTable(1 << (Byte.SIZE * type.bytes()), bits -> heightM(type.ofBits(bits)))
            : null;
    chunks = field.variable.chunks();
    Axis lat = axis(field.lat);
    Axis lon = axis(field.lon);
    boolean byRow = field.row < field.col;
    grid =
        new ElevationGrid(
            lat,
            lon,
            chunks.map(each -> each.size(field.row)).orElse(byRow ? 1 : RUN_CELLS),
            chunks.map(each -> each.size(field.col)).orElse(byRow ? RUN_CELLS : 1));
  }

  private static Axis axis(NcVariable coordinate) throws IOException {
    Axis.checkCount(coordinate.shape()[0]);
    return Axis.of(Words.printable(coordinate.name()), new ValueCoding(coordinate).values());
  }

  private static Field choose(NcFile file) {
    List<Field> fields = new ArrayList<>();
    List<NcVariable> all =
        file.everyGroup().stream().flatMap(group -> group.variables().stream()).toList();
    for (NcVariable lat : coordinates(all, "lat(itude)?", "n(orth)?")) {
      for (NcVariable lon : coordinates(all, "lon(gitude)?", "e(ast)?")) {
        all.stream()
            .filter(each -> fields.stream().noneMatch(found -> found.variable.equals(each)))
            .flatMap(each -> over(each, lat, lon).stream())
            .toList()
            .forEach(fields::add);
      }
    }
    if (fields.isEmpty()) {
      throw new BadInputException(
          "It has no variable with one value for each latitude and longitude, whose coordinates"
              + " are in degrees_north and degrees_east");
    }
    List<Field> left =
        prefer(
            fields,
            each ->
                !each.text("units").isEmpty() && ElevationReader.metresPer(each.text("units")) > 0);
    left =
        prefer(
            left,
            each -> each.text("standard_name").matches("(surface_)?altitude|height(_above_\\w+)?"));
    left =
        prefer(
            left,
            each -> each.variable.name().matches("(?i)z|elev(ation)?|height|topo(graphy)?|dem"));
    if (left.size() > 1) {
      throw new BadInputException(
          "Any of "
              + Words.printable(left.stream().map(each -> each.variable.path()).toList().toString())
              + " could be its heights; keep one, with ncks -v");
    }
    return left.get(0);
  }

  private static List<Field> prefer(List<Field> fields, Predicate<Field> likelier) {
    return fields.stream().anyMatch(likelier) ? fields.stream().filter(likelier).toList() : fields;
  }

  /** By the units or standard name of CF 4.1 and 4.2, or else by name. */
  private static List<NcVariable> coordinates(List<NcVariable> all, String name, String toward) {
    return all.stream()
        .filter(each -> each.shape().length == 1)
        .filter(
            each -> {
              Attributes attributes = each.attributes();
              String units = attributes.findText("units").orElse("");
              return units.matches("(?i)degrees?[ _]?" + toward)
                  || (units.matches("(?i)(deg(rees?)?)?")
                      && Stream.of(
                              each.name(),
                              attributes.findText("standard_name").orElse(""),
                              attributes.findText("long_name").orElse(""))
                          .anyMatch(text -> text.matches("(?i)" + name)));
            })
        .toList();
  }

  private static Optional<Field> over(NcVariable variable, NcVariable lat, NcVariable lon) {
    int[] shape = variable.shape();
    int col = dimension(variable, lon, -1);
    int row = dimension(variable, lat, col);
    boolean oneValueEach =
        IntStream.range(0, shape.length).allMatch(i -> i == row || i == col || shape[i] == 1);
    return row >= 0 && col >= 0 && oneValueEach && variable.type() != NumberType.OTHER
        ? Optional.of(new Field(variable, lat, row, lon, col))
        : Optional.empty();
  }

  /** The last that fits a coordinate, or -1. Plain HDF5 names none, so there the size decides. */
  private static int dimension(NcVariable variable, NcVariable coordinate, int taken) {
    List<String> names = variable.dimensions();
    for (int i = names.size() - 1; i >= 0; i--) {
      if (i != taken
          && variable.shape()[i] == coordinate.shape()[0]
          && names.get(i).equals(coordinate.dimensions().get(0))) {
        return i;
      }
    }
    return -1;
  }

  @Override
  public ElevationGrid grid() {
    return grid;
  }

  @Override
  public float[][] read(Window cells) throws IOException {
    NumberType type = field.variable.type();
    float[][] rows = new float[cells.height()][cells.width()];
    CountTable metres = table;
    if (metres == null) {
      copy(cells, (data, stride) -> NcImage.valueCopy(data, stride, type, rows, this::heightM));
      return rows;
    }
    short[][] counts = new short[cells.height()][cells.width()];
    copy(
        cells,
        (data, stride) -> NcImage.countCopy(data, stride, type, counts, metres.missingCount()));
    PixelRows block = new PixelRows.Counts(0, counts, metres);
    for (int i = 0; i < rows.length; i++) {
      block.calibrate(i, 0, rows[i], 0, cells.width());
    }
    return rows;
  }

  private double heightM(double stored) {
    return coding.decode(stored) * metresPerUnit;
  }

  private void copy(Window cells, NcPlane.Target target) throws IOException {
    int[] start = new int[field.variable.shape().length];
    NcPlane plane =
        new NcPlane(field.variable, field.row, field.col, start, cells.firstCol(), cells.width());
    if (chunks.isPresent()) {
      plane.readChunks(chunks.get(), cells.firstLine(), cells.height(), target, window -> true);
    } else {
      plane.readSlab(cells.firstLine(), cells.height(), target);
    }
  }
}
