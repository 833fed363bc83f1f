package org.fixedgrid.read.formats.abi;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.gridded.TimeCoordinate;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/** NOAA's names for ABI's scans and times. GDAL renames the grid mapping, and keeps the rest. */
final class AbiConvention extends Convention {
  private static final String PROJECTION = "goes_imager_projection";
  private static final String MID_SCAN = "t";
  private static final List<FixedGrid> GRIDS = Placement.presets("goes-");
  private static final Instant FIRST_LAUNCH = Instant.parse("2016-11-19T00:00:00Z");
  // time_coverage_start and _end are time_bounds cut to tenths of a second.
  private static final long TENTH_MILLIS = 100;

  private final Optional<AbiName> ownName;
  private final Optional<AbiName> name;
  private final AbiBands bands;

  AbiConvention(Source source, NcFile file, AbiBands.Radiances radiances) {
    super(file);
    ownName = globals.findText("dataset_name").flatMap(AbiName::parse);
    name = ownName.or(() -> AbiName.parse(source.file().name()));
    bands = new AbiBands(file, name, radiances);
  }

  // Sectorised tiles and gridded lightning borrow ABI's projection, and are plain CF.
  boolean applies() {
    return platform().isPresent()
        && (ownName.isPresent() || file.find(PROJECTION).isPresent())
        && !globals.has("channel_id")
        && !globals.findText("dataset_name").orElse("").contains("_GLM-");
  }

  private Optional<String> platform() {
    return globals
        .findText("platform_ID")
        .filter(id -> id.matches("G\\d\\d"))
        .map(id -> "GOES-" + id.substring(1))
        .or(() -> name.map(AbiName::platform));
  }

  @Override
  protected Optional<Frame> select(Frame frame) {
    // CDO turns each statistic into an image of one pixel, at the sector's centre.
    if (frame.cols().name().equals("x_image")) {
      return Optional.empty();
    }
    boolean unnamed = frame.rows().name().isEmpty() && frame.mapping().isPresent();
    return Optional.of(frame)
        .filter(each -> (each.isLabelled() || unnamed) && mapping(each).isPresent());
  }

  private Optional<NcVariable> mapping(Frame frame) {
    boolean namesAnother =
        file.listedIn(frame.variable(), "grid_mapping")
            .anyMatch(each -> !each.name().equals(PROJECTION));
    return namesAnother ? frame.mapping() : file.find(PROJECTION);
  }

  // Not by nominal_satellite_subpoint_lon: the craft sits 0.2 degrees from its grid's origin.
  @Override
  protected Placement place(Frame frame, ReadOptions options) throws IOException {
    return frame.place(mapping(frame).orElseThrow(), GRIDS, options);
  }

  @Override
  protected Scan scan(Frame frame, Placement placement, ScanTime time) {
    String platform = AbiBands.requireKnown(platform().orElseThrow());
    // Only the official name tells the two mesoscale sectors apart.
    Optional<String> named = name.map(AbiName::sector);
    String stated =
        globals.findText("scene_id").or(() -> named).orElseGet(() -> globals.text("scene_id"));
    String sector =
        AbiFormat.sector(
            stated.equals("Mesoscale")
                ? named.filter(each -> each.startsWith("M")).orElse(stated)
                : stated);
    return new Scan(platform, AbiFormat.INSTRUMENT, sector, AbiFormat.slot(time.start(), sector));
  }

  @Override
  protected Band band(Layer layer) throws IOException {
    return bands.band(layer);
  }

  @Override
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) throws IOException {
    return bands.reader(layer, image);
  }

  @Override
  protected List<NcVariable> flags(NcVariable variable) {
    String usual = variable.name().replaceFirst("^(CMI(_C\\d\\d)|.*)$", "DQF$2");
    return Stream.concat(file.listedIn(variable, "ancillary_variables"), file.find(usual).stream())
        .filter(each -> each.name().startsWith("DQF"))
        .limit(1)
        .toList();
  }

  @Override
  protected Optional<String> verdict(NcVariable variable, int layer) throws IOException {
    return new AbiVerdict(file, variable, layer).find();
  }

  @Override
  protected String timeName() {
    return MID_SCAN;
  }

  @Override
  protected Optional<ScanTime> scanAround(Instant time, TimeCoordinate coordinate, int index)
      throws IOException {
    if (!coordinate.time().name().equals(MID_SCAN)) {
      return Optional.empty();
    }
    Optional<ScanTime> stated = ScanTime.coverage(globals);
    if (isLabel(time, coordinate, stated)) {
      return Optional.of(ScanTime.at(time));
    }
    Optional<ScanTime> bounds =
        coordinate.bounds(index).filter(each -> each.holds(time)).map(AbiConvention::inTenths);
    // A time from before the launch is a fill value.
    Optional<ScanTime> described =
        stated.filter(each -> each.holds(time) || time.isBefore(FIRST_LAUNCH));
    Optional<ScanTime> centred =
        stated
            .map(each -> each.length().dividedBy(2))
            .map(
                half -> inTenths(ScanTime.between(time.minus(half), Optional.of(time.plus(half)))));
    boolean stacked = Arrays.stream(coordinate.time().shape()).anyMatch(size -> size > 1);
    return (stacked ? bounds.or(() -> described) : described.or(() -> bounds)).or(() -> centred);
  }

  /**
   * Resampling labels its periods with whole minutes, and leaves no time at the stated mid-scan.
   */
  private static boolean isLabel(Instant time, TimeCoordinate coordinate, Optional<ScanTime> stated)
      throws IOException {
    if (!time.equals(time.truncatedTo(ChronoUnit.MINUTES))
        || time.isBefore(FIRST_LAUNCH)
        || stated.isEmpty()) {
      return false;
    }
    Instant middle = stated.get().start().plus(stated.get().length().dividedBy(2));
    return coordinate.instants().stream()
        .flatMap(Optional::stream)
        .noneMatch(each -> Duration.between(each, middle).abs().toMillis() < 1000);
  }

  /** North, then south; none if the file has lost them. A stack repeats them for each layer. */
  private double[] sectorEdgesRad(Layer layer) throws IOException {
    Optional<NcVariable> bounds = file.find("y_image_bounds");
    double[] all = bounds.isPresent() ? new ValueCoding(bounds.get()).values() : new double[0];
    int first = all.length == 2 ? 0 : 2 * layer.index();
    return first + 2 <= all.length ? Arrays.copyOfRange(all, first, first + 2) : new double[0];
  }

  private static ScanTime inTenths(ScanTime exact) {
    UnaryOperator<Instant> cut =
        time -> time.minusMillis(Math.floorMod(time.toEpochMilli(), TENTH_MILLIS));
    return ScanTime.between(cut.apply(exact.start()), Optional.of(cut.apply(exact.end())));
  }

  @Override
  protected LineTimes lineTimes(Layer layer, Placement placement, Scan scan, ScanTime time)
      throws IOException {
    Window window = placement.window();
    Window sector = scan.sector().equals(Scan.FULL_DISK) ? placement.grid().window() : window;
    double[] edgesRad = sectorEdgesRad(layer);
    if (edgesRad.length == 2 && edgesRad[0] > edgesRad[1] && edgesRad[0] < 1 && edgesRad[1] > -1) {
      ScanLattice lattice = placement.grid().lattice();
      sector =
          Window.between(
              (int) Math.round(lattice.line(edgesRad[0]) + 0.5),
              0,
              (int) Math.round(lattice.line(edgesRad[1]) + 0.5),
              1);
    }
    // The bounds of whole files are up to a line out.
    boolean cropped =
        sector.height() > window.height() + 2
            && sector.firstLine() <= window.firstLine() + 1
            && sector.endLine() >= window.endLine() - 1;
    return LineTimes.steady(cropped ? sector : window, time.start(), time.end());
  }
}
