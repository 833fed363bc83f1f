package org.fixedgrid.read.formats.ami;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.HeaderImage;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/** KMA's names for AMI's scans, and its navigation by CGMS factors in global attributes. */
final class AmiConvention extends Convention {
  static final String IMAGE = "image_pixel_values";

  private static final Instant EPOCH = Instant.parse("2000-01-01T12:00:00Z");
  private static final List<FixedGrid> GRIDS = Placement.presets("gk2a-");
  // The top two bits: 0 good, 1 usable under conditions, 2 outside the scan, 3 in error.
  private static final int COUNT_BITS = 14;

  private final Optional<String> namedChannel;
  private final DoubleUnaryOperator correction;

  /**
   * @param namedChannel by the file's name
   * @param correction of the infrared radiances
   */
  AmiConvention(NcFile file, Optional<String> namedChannel, DoubleUnaryOperator correction) {
    super(file);
    this.namedChannel = namedChannel;
    this.correction = correction;
  }

  @Override
  protected Optional<Frame> select(Frame frame) {
    return Optional.of(frame)
        .filter(each -> each.variable().name().equals(IMAGE))
        .map(Frame::requireSingle);
  }

  @Override
  protected Scan scan(Frame frame, Placement placement, ScanTime time) {
    String platform = globals.text("satellite_name");
    if (!platform.matches("(?i)(GK|GEO-KOMPSAT)-?2A")) {
      throw new BadInputException(
          "The bands of " + platform + " are not known; AMI is read on GK-2A");
    }
    String mode = globals.text("observation_mode").toUpperCase(Locale.ROOT);
    // The five local scans within a disk's ten minutes all carry the disk's reference time.
    if (!mode.equals("FD")) {
      return new Scan(
          platform, AmiFormat.INSTRUMENT, mode, time.start().truncatedTo(ChronoUnit.SECONDS));
    }
    Instant slot =
        stamp("mission_reference_time")
            .filter(reference -> time.equals(statedTime(frame.variable()).orElseThrow()))
            .orElse(time.start().truncatedTo(ChronoUnit.MINUTES));
    return new Scan(platform, AmiFormat.INSTRUMENT, Scan.FULL_DISK, slot);
  }

  @Override
  protected Optional<ScanTime> statedTime(NcVariable variable) {
    return Optional.of(
        ScanTime.between(
            time("observation_start_time"), Optional.of(time("observation_end_time"))));
  }

  @Override
  protected Optional<Instant> produced() {
    return stamp("file_generation_time");
  }

  @Override
  protected Band band(Layer layer) {
    AmiChannel channel = channel(layer.variable());
    channel.calibration(globals, correction);
    return channel.band();
  }

  @Override
  protected boolean hasFlagVariables() {
    return false;
  }

  @Override
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) {
    int bits = layer.variable().attributes().whole("number_of_valid_bits_per_pixel");
    if (bits < 1 || bits > COUNT_BITS) {
      throw new BadInputException("The header is wrong: a count cannot have " + bits + " bits");
    }
    DoubleUnaryOperator calibration = channel(layer.variable()).calibration(globals, correction);
    int usableFlags = options.quality() == ReadOptions.Quality.GOOD ? 1 : 2;
    return image.counts(
        new CountTable(
            usableFlags << COUNT_BITS,
            word -> calibration.applyAsDouble(word & ((1 << bits) - 1))));
  }

  private AmiChannel channel(NcVariable image) {
    Attributes own = image.attributes();
    return AmiChannel.named(
        own.findText("channel_name")
            .or(() -> namedChannel)
            .orElseGet(() -> own.text("channel_name")));
  }

  // Pixels count from 1. The first line is the northmost, although lfac is negative.
  @Override
  protected Placement place(Frame frame, ReadOptions options) throws IOException {
    String projection = globals.findText("projection_type").orElse("GEOS");
    if (!projection.equalsIgnoreCase("GEOS")) {
      throw new BadInputException(
          "The image is in the projection "
              + projection
              + ", not on a fixed grid; use KMA's 'ge' files");
    }
    double colStepRad = ScanLattice.stepUradOf(globals.number("cfac")) * 1e-6;
    double lineStepRad = ScanLattice.stepUradOf(globals.number("lfac")) * 1e-6;
    int lines = globals.whole("number_of_lines");
    double loff = globals.number("loff");
    double westRad = corner("image_upperleft_x", colStepRad, 1 - globals.number("coff"));
    // Readers disagree on whether a region's loff counts from its first line or from its last.
    double northRad = corner("image_upperleft_y", lineStepRad, loff - 1, lines - loff);
    return new HeaderImage(
            Definition.CGMS,
            GridMapping.viewpoint(
                Math.toDegrees(globals.number("sub_longitude")),
                globals.number("nominal_satellite_height"),
                globals.number("earth_equatorial_radius"),
                globals.number("earth_polar_radius")),
            new ScanAxis(westRad, colStepRad, globals.whole("number_of_columns")),
            new ScanAxis(northRad, -lineStepRad, lines),
            GRIDS)
        .place(frame, HeaderImage.Numbering.NONE, options);
  }

  /** The first of some positions, in pixels from nadir, that the stated corner confirms. */
  private double corner(String name, double stepRad, double... pixels) {
    OptionalDouble statedRad = globals.findNumber(name);
    return Arrays.stream(pixels)
        .map(each -> each * stepRad)
        .filter(rad -> !(Math.abs(statedRad.orElse(rad) - rad) > stepRad))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The header contradicts itself: " + name + " does not match coff and loff"));
  }

  private Instant time(String name) {
    return EPOCH.plusMillis(Math.round(globals.number(name) * 1000));
  }

  private Optional<Instant> stamp(String name) {
    return globals.findText(name).flatMap(text -> Attributes.parseTime(text, "uuuuMMdd_HHmmss"));
  }
}
