package org.fixedgrid.read.formats.agri;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.HeaderImage;
import org.fixedgrid.read.formats.gridded.ImageAxis;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.gridded.ToolMarks;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/** AGRI L2 products. Their x and y number the pixels from 0, and x is the line. */
final class AgriLevel2 extends Convention {
  static final String EXTENT = "geospatial_lat_lon_extent";

  private static final List<String> ENDS =
      List.of("begin_line_number", "end_line_number", "begin_pixel_number", "end_pixel_number");
  // Only prose names the numbers that are no values, and that for space may lie within valid_range.
  private static final Pattern SENTINEL =
      Pattern.compile("(?i)(-?\\d{1,9})\\s*:\\s*((?:outer )?space\\b)?");
  // CDO drops valid_range. Numbers this large are sentinels in every product.
  private static final double LEAST_SENTINEL = 65_000;
  // It outlasts a renaming.
  private static final Pattern LONG_NAME = Pattern.compile("projection ([xy])-coordinate");
  // Those in which x is known to be the line. Others may have been written as (y, x).
  private static final Set<String> CHECKED = Set.of("FY-4A CLM", "FY-4A CTT", "FY-4A FHS");

  private final AgriHeader header;

  AgriLevel2(Source source, NcFile file) {
    super(file);
    header = new AgriHeader(source, globals);
  }

  private HeaderImage image() throws IOException {
    Attributes extent = file.variable(EXTENT).attributes();
    return header.image(file.variable("nominal_satellite_subpoint_lon").number(), extent, ENDS);
  }

  private String product() {
    return globals.findText("dataset_name").filter(name -> name.matches("\\w{1,8}")).orElse("");
  }

  @Override
  protected Optional<Frame> select(Frame found) throws IOException {
    HeaderImage image = image();
    if (HeaderImage.isMapped(found)) {
      return Optional.of(found);
    }
    Frame stored = found.asStored();
    String order = nsmcName(stored.rows()) + nsmcName(stored.cols());
    boolean straight = image.fits(stored);
    if (straight != image.fits(stored.turned())) {
      return Optional.of(straight ? stored : stored.turned());
    }
    if (!order.equals("yx")) {
      return Optional.of(stored).filter(each -> straight || order.equals("xy"));
    }
    if (CHECKED.contains(AgriHeader.platform(globals).orElseThrow() + " " + product())) {
      return Optional.of(stored.turned());
    }
    if (ToolMarks.isRewritten(file)) {
      throw new BadInputException(
          "The variable "
              + found.variable().path()
              + " has the dimensions (y, x), and nothing says whether a tool"
              + " transposed it; put the lines first, and call them x, in their long_name too");
    }
    return Optional.of(stored);
  }

  private static String nsmcName(ImageAxis axis) {
    return axis.coordinate()
        .flatMap(each -> each.attributes().findText("long_name"))
        .flatMap(text -> LONG_NAME.matcher(text).results().findFirst())
        .map(match -> match.group(1))
        .orElse(axis.name());
  }

  @Override
  protected Placement place(Frame frame, ReadOptions options) throws IOException {
    List<String> declared =
        List.of(frame.variable().attributes().findText("coordinates").orElse("").split("\\s+", -1));
    for (ImageAxis axis : List.of(frame.rows(), frame.cols())) {
      if (axis.coordinate().isEmpty() && !axis.name().isEmpty() && declared.contains(axis.name())) {
        throw frame.lacksCoordinates(axis.name());
      }
    }
    return image().place(frame, HeaderImage.Numbering.FROM_ZERO, options);
  }

  @Override
  protected Scan scan(Frame frame, Placement placement, ScanTime time) throws IOException {
    return header.scan(image(), time.start());
  }

  @Override
  protected LineTimes lineTimes(Layer layer, Placement placement, Scan scan, ScanTime time)
      throws IOException {
    return LineTimes.steady(image().y().linesOn(placement.grid()), time.start(), time.end());
  }

  @Override
  protected Band band(Layer layer) {
    return coding(layer.variable()).productBand(product());
  }

  @Override
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) {
    return coding(layer.variable()).reader(image);
  }

  private static ValueCoding coding(NcVariable variable) {
    String description = variable.attributes().findText("Description").orElse("");
    boolean flags = QualityFlags.isFlag(variable);
    return new ValueCoding(
        variable,
        SENTINEL
            .matcher(description)
            .results()
            .filter(
                found ->
                    found.group(2) != null
                        || (!flags && Double.parseDouble(found.group(1)) >= LEAST_SENTINEL))
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .toArray());
  }
}
