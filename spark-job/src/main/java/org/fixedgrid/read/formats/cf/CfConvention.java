package org.fixedgrid.read.formats.cf;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.gridded.Convention;
import org.fixedgrid.read.formats.gridded.Frame;
import org.fixedgrid.read.formats.gridded.Layer;
import org.fixedgrid.read.formats.gridded.ScanTime;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.Positions;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;

/** Where CF is silent, the usual attributes: those of Satpy, NWC SAF, AWIPS and our own exports. */
final class CfConvention extends Convention {
  static final List<FixedGrid> PRESETS = Placement.presets("");

  private final String fileName;

  CfConvention(String fileName, NcFile file) {
    super(file);
    this.fileName = fileName;
  }

  @Override
  protected Optional<Frame> select(Frame frame) {
    NwcSaf.passOverForecast(fileName, globals);
    return Optional.of(frame)
        .filter(
            each ->
                each.mapping().isPresent()
                    || (NwcSaf.navigates(globals) && each.isLabelled())
                    || positions(each).isPresent());
  }

  /** They place an image only in a file that has nothing else to say of its projection. */
  private Optional<Positions> positions(Frame frame) {
    int rank = frame.variable().shape().length;
    return Positions.of(file, frame.variable())
        .filter(
            any ->
                frame.rows().position() == rank - 2
                    && frame.cols().position() == rank - 1
                    && !NwcSaf.navigates(globals)
                    && file.variables().stream()
                        .allMatch(each -> GridMapping.projectionOf(each).isEmpty()));
  }

  @Override
  protected Placement place(Frame frame, ReadOptions options) throws IOException {
    Optional<NcVariable> mapping = frame.mapping();
    if (mapping.isEmpty()) {
      Optional<Positions> positions = positions(frame);
      return positions.isPresent()
          ? positions.get().place(PRESETS).under(options)
          : new NwcSaf(frame).place(options);
    }
    Optional<FixedGrid> exported = exportedGrid();
    if (exported.isPresent()) {
      Placement placement = frame.place(mapping.get(), List.of(exported.get()), options);
      if (placement.grid().lattice().equals(exported.get().lattice())) {
        return placement;
      }
    }
    return frame.place(mapping.get(), PRESETS, options);
  }

  private Optional<FixedGrid> exportedGrid() {
    try {
      return globals.findText(CfNames.GRID).map(FixedGrid::parse);
    } catch (IllegalArgumentException noFixedGrid) {
      return Optional.empty();
    }
  }

  @Override
  protected Scan scan(Frame frame, Placement placement, ScanTime time) {
    return new CfLabels(file, frame.variable()).scan(placement.grid(), time.nominal());
  }

  @Override
  protected Band band(Layer layer) {
    return new CfBand(file, layer.variable()).band();
  }

  @Override
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) {
    return new CfBand(file, layer.variable()).reader(image);
  }

  @Override
  protected List<NcVariable> flags(NcVariable variable) {
    List<NcVariable> named = judging(file.listedIn(variable, "ancillary_variables"));
    // NWC SAF's ct_multilayer, say, goes by ct_quality.
    return named.isEmpty()
        ? judging(file.find(variable.name().split("_", 2)[0] + "_quality").stream())
        : named;
  }

  private static List<NcVariable> judging(Stream<NcVariable> candidates) {
    return candidates
        .filter(each -> each.shape().length >= 2 && QualityFlags.isFlag(each))
        .filter(each -> each.name().startsWith("DQF") || new QualityFlags(each).namesGood())
        .toList();
  }

  @Override
  protected Optional<ScanTime> statedTime(NcVariable variable) {
    return new SatpyScan(variable.attributes())
        .observed()
        .or(
            () ->
                variable
                    .attributes()
                    .findScanTime("start_time")
                    .or(() -> globals.findScanTime("time_coverage_start"))
                    .map(start -> from(start, variable)));
  }

  private ScanTime from(Instant start, NcVariable variable) {
    Optional<Instant> end =
        variable
            .attributes()
            .findScanTime("end_time")
            .or(() -> globals.findScanTime("time_coverage_end"));
    return new ScanTime(
        globals.findScanTime("nominal_product_time").orElse(start),
        start,
        ScanTime.between(start, end).end());
  }

  @Override
  protected ScanTime timeOfLastResort(NcVariable variable) {
    return globals
        .findScanTime("nominal_product_time")
        .or(
            () ->
                globals
                    .findText("start_date_time")
                    .flatMap(text -> Attributes.parseTime(text, "uuuuDDDHHmmss")))
        .or(() -> globals.findScanTime("start_date_time"))
        .or(() -> NameStamps.scanStart(fileName))
        .map(start -> from(start, variable))
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file does not say when it was scanned; give it the global attribute"
                        + " time_coverage_start, or a time such as 20240115T0300 in its name"));
  }

  @Override
  protected LineTimes lineTimes(Layer layer, Placement placement, Scan scan, ScanTime time) {
    Window lines =
        layer.frame().mapping().isPresent() || !NwcSaf.navigates(globals)
            ? placement.window()
            : new NwcSaf(layer.frame()).linesOn(placement.grid());
    return scan.platform().startsWith("Meteosat")
        ? LineTimes.steady(lines, time.end(), time.start())
        : LineTimes.steady(lines, time.start(), time.end());
  }
}
