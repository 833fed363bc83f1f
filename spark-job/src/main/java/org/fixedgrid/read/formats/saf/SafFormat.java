package org.fixedgrid.read.formats.saf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PassedOverException;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.scene.Segment;
import org.jspecify.annotations.Nullable;

/** The HDF5 of the NWC SAF up to its version 2013, and of the LSA SAF. */
public final class SafFormat implements SceneFormat {
  private static final Pattern NWC = Pattern.compile("SAFNWC_MSG([1-4])_\\w{4}_(\\d{12})_.*");
  private static final Pattern LSA =
      Pattern.compile("(?:S-LSA_-)?HDF5_LSASAF_MSG[\\w-]*_(\\d{12})(?:\\..*)?");
  private static final String CLOUD_TYPE_FLAGS = "CT_QUALITY";

  @Override
  public String name() {
    return "SAF HDF5";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    if (!fileName.contains("SAF")) {
      return Optional.empty();
    }
    Matcher nwc = NWC.matcher(fileName);
    if (nwc.matches()) {
      return hint(SeviriPrologue.platform(Integer.parseInt(nwc.group(1))), nwc.group(2));
    }
    Matcher lsa = LSA.matcher(fileName);
    return lsa.matches() ? hint(null, lsa.group(1)) : Optional.empty();
  }

  private static Optional<NameHint> hint(@Nullable String platform, String minute) {
    return RecordFields.ofMinute(minute)
        .map(slot -> new NameHint(platform, SeviriPrologue.INSTRUMENT, slot, null));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return NcFile.probe(source)
        .filter(file -> new SafHeader(file.attributes()).isSaf())
        .isPresent();
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    SafHeader header = new SafHeader(file.attributes());
    if (header.isForecast()) {
      throw PassedOverException.notSelected("A forecast, not an observation");
    }
    Placement placement = header.place().under(options);
    Scan scan = header.scan(placement);
    List<Part> parts = new ArrayList<>();
    for (NcVariable variable : file.variables("")) {
      if (SafImage.isImage(variable)) {
        // A crop keeps the attributes of the whole, which would misplace it.
        NcImage ignored = placement.image(variable, 0);
        Band band = new SafImage(variable, header).band();
        if (options.quality() == Quality.GOOD && band.byDefault()) {
          NcVariable unused = flags(file, band);
        }
        parts.add(
            new Part(
                name(),
                source.file(),
                variable.path(),
                scan,
                band,
                placement.grid(),
                placement.window(),
                Segment.WHOLE,
                scan.slot(),
                header.lineTimes(placement.window(), scan.slot()),
                header.produced().orElse(scan.slot())));
      }
    }
    if (parts.isEmpty()) {
      throw new BadInputException("The file is a SAF product that holds no image");
    }
    return parts;
  }

  /** Each product lays out its bits in its own way, and the files do not say how. */
  private static NcVariable flags(NcFile file, Band band) {
    return file.find(CLOUD_TYPE_FLAGS)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file has no quality flags of known meaning for "
                        + band.name()
                        + ", so --quality good cannot tell its good pixels; read it without that"
                        + " option"));
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    SafHeader header = new SafHeader(file.attributes());
    Placement placement = header.place();
    NcVariable variable = file.variable(part.locator());
    PartReader pixels = new SafImage(variable, header).reader(placement.image(variable, 0));
    if (options.quality() == Quality.ANY || !part.band().byDefault()) {
      return pixels;
    }
    NcVariable flags = flags(file, part.band());
    // Bits 7 and 8: not processed, good, poor, or reclassified.
    return QualityFlags.keep(
        pixels, flags, placement.image(flags, 0), bits -> ((bits >> 7) & 3) == 1);
  }
}
