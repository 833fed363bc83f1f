package org.fixedgrid.read.formats.fci;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ToolMarks;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.ReadOptions;

/** Where a channel's pixels lie. */
record FciNavigation(FciChannel channel, FciCoverage coverage) {
  private static final List<FixedGrid> GRIDS = Placement.presets("mtg-");
  private static final String ORIGIN = "longitude_of_projection_origin";
  private static final Pattern WORDED_DEGREES =
      Pattern.compile(
          "(?i)\\W*?([-+]?\\d+(?:\\.\\d*)?)\\s*(?:°|deg(?:rees?)?)?[\\s_]*(?:e|east|(w|west))?\\W*");
  // The craft that serves 0 degrees has sat up to 3.5 degrees from it.
  private static final double STATION_DEG = 5;

  /** The only image of one of the channel's variables. */
  Layer layer(NcVariable variable) {
    NcFile group = channel.file().around(variable);
    Frame frame =
        Frame.of(group, variable)
            .orElseThrow(() -> RecordFields.contradiction(variable.path() + " is no image"));
    ToolMarks.requireSoundCounts(group, variable);
    return new Layer(frame.requireSingle(), 0);
  }

  Placement place(ReadOptions options) throws IOException {
    NcVariable projection = channel.file().variable("data/mtg_geos_projection");
    GridMapping mapping = new GridMapping(projection);
    Viewpoint viewpoint = mapping.viewpointAt(originDeg(projection.attributes()));
    return Placement.fit(mapping.definition(options), viewpoint, axis("x"), axis("y"), GRIDS)
        .under(options);
  }

  /** The lines that the file held before any crop, which must include those that it holds now. */
  Window sensedLines(Placement placement) throws IOException {
    Window window = placement.window();
    int lines = placement.grid().lines();
    // Rows count from 1 in the south.
    int placedFirst = lines - window.endLine() + 1;
    int placedLast = lines - window.firstLine();
    int first = row("start_position_row", placedFirst);
    int last = row("end_position_row", first + window.height() - 1);
    boolean isWhole = first == placedFirst && last == placedLast;
    boolean isCrop =
        first <= placedFirst && last >= placedLast && last - first < coverage.mostRows(lines);
    if (!isWhole && !isCrop) {
      throw RecordFields.contradiction(
          channel.name()
              + " starts at row "
              + first
              + ", but its coordinate y at row "
              + placedFirst);
    }
    return Window.between(lines - last, window.firstCol(), lines - first + 1, window.endCol());
  }

  private int row(String variable, int absent) throws IOException {
    Optional<NcVariable> found = channel.file().find(channel.path(variable));
    double row = found.isPresent() ? new ValueCoding(found.get()).value() : Double.NaN;
    return Double.isNaN(row) ? absent : (int) row;
  }

  // The Africa files do not store it as a number. They are cut from the service at 0 degrees.
  private double originDeg(Attributes projection) throws IOException {
    Matcher worded = WORDED_DEGREES.matcher(projection.findText(ORIGIN).orElse(""));
    if (projection.findNumber(ORIGIN).isEmpty() && worded.matches()) {
      return Double.parseDouble(worded.group(1)) * (worded.group(2) == null ? 1 : -1);
    }
    Optional<NcVariable> track = channel.file().find("state/platform/subsatellite_longitude");
    if (projection.findNumber(ORIGIN).isEmpty() && coverage == FciCoverage.AF) {
      double[] lonsDeg = track.isPresent() ? new ValueCoding(track.get()).values() : new double[0];
      if (Arrays.stream(lonsDeg)
          .noneMatch(lon -> Math.abs(Math.IEEEremainder(lon, 360)) > STATION_DEG)) {
        return 0;
      }
    }
    return projection.number(ORIGIN);
  }

  // Both axes hold pixel numbers from 1 at the south-west. The signs of their packing are no guide:
  // x is positive to the west, against CF, and early files had its scale the wrong way round.
  private ScanAxis axis(String coordinate) throws IOException {
    NcVariable variable = channel.file().variable(channel.path(coordinate));
    ToolMarks.requireSoundCounts(channel.file(), variable);
    if (!variable.attributes().has("scale_factor")) {
      throw new BadInputException(
          variable.path() + " was unpacked, which loses FCI's pixel numbers; save it packed");
    }
    double stepRad = Math.abs(variable.attributes().number("scale_factor"));
    double edgeRad = Math.abs(variable.attributes().number("add_offset"));
    double[] numbers = variable.numbers();
    double stride = numbers.length > 1 ? numbers[1] - numbers[0] : 1;
    for (int index = 0; index < numbers.length; index++) {
      if (Math.abs(stride) != 1 || numbers[index] != numbers[0] + index * stride) {
        throw RecordFields.contradiction(variable.path() + " does not count in steps of one");
      }
    }
    return new ScanAxis(variable.number() * stepRad - edgeRad, stride * stepRad, numbers.length);
  }
}
