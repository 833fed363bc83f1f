package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.read.formats.netcdf.Attributes;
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

/**
 * What one producer's files do not say in CF's words: constants, names and calibration. An instance
 * serves one group of one file.
 */
public abstract class Convention {
  protected final NcFile file;
  protected final Attributes globals;

  protected Convention(NcFile file) {
    this.file = file;
    this.globals = file.attributes();
  }

  /** The frame of a variable that is a band, put right if need be; empty for any other. */
  protected abstract Optional<Frame> select(Frame frame) throws IOException;

  /** Under the definition that the user assumes. */
  protected abstract Placement place(Frame frame, ReadOptions options) throws IOException;

  protected abstract Scan scan(Frame frame, Placement placement, ScanTime time) throws IOException;

  /** Refuses an image that cannot be calibrated. */
  protected abstract Band band(Layer layer) throws IOException;

  /** The values of a layer, from its image. */
  protected PartReader reader(Layer layer, NcImage image, ReadOptions options) throws IOException {
    return new ValueCoding(layer.variable()).reader(image);
  }

  /** Whether {@code --quality good} needs a variable of flags. */
  protected boolean hasFlagVariables() {
    return true;
  }

  /** The flags that say which of a variable's pixels are good. */
  protected List<NcVariable> flags(NcVariable variable) {
    return file.find("DQF").stream().toList();
  }

  /** As {@link org.fixedgrid.read.scene.ProducerFlags#verdict}, for an image of a variable. */
  protected Optional<String> verdict(NcVariable variable, int layer) throws IOException {
    return Optional.empty();
  }

  /** The scan that the attributes describe. */
  protected Optional<ScanTime> statedTime(NcVariable variable) {
    return ScanTime.coverage(globals);
  }

  /** For a variable with neither a stated time nor a time coordinate. */
  protected ScanTime timeOfLastResort(NcVariable variable) {
    return ScanTime.at(globals.time("time_coverage_start"));
  }

  /** The name of the producer's own time coordinate. */
  protected String timeName() {
    return "time";
  }

  /** The scan of a layer, where the producer's coordinate tells more than one instant. */
  protected Optional<ScanTime> scanAround(Instant time, TimeCoordinate coordinate, int index)
      throws IOException {
    return Optional.empty();
  }

  /** A steady scan from the north, over the lines that the image had before any crop. */
  protected LineTimes lineTimes(Layer layer, Placement placement, Scan scan, ScanTime time)
      throws IOException {
    return LineTimes.steady(placement.window(), time.start(), time.end());
  }

  /** When the file was made. */
  protected Optional<Instant> produced() {
    return globals.findTime("date_created");
  }
}
