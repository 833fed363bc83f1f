package org.fixedgrid.read.formats;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.calibration.CalibratedParts;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.agri.AgriFormat;
import org.fixedgrid.read.formats.ami.AmiFormat;
import org.fixedgrid.read.formats.cf.CfFormat;
import org.fixedgrid.read.formats.fci.FciFormat;
import org.fixedgrid.read.formats.geotiff.GeoTiffFormat;
import org.fixedgrid.read.formats.grib.GribFormat;
import org.fixedgrid.read.formats.gvar.AreaFormat;
import org.fixedgrid.read.formats.gvar.ClassFormat;
import org.fixedgrid.read.formats.hsd.HsdFormat;
import org.fixedgrid.read.formats.insat.InsatFormat;
import org.fixedgrid.read.formats.mviri.MviriFormat;
import org.fixedgrid.read.formats.saf.SafFormat;
import org.fixedgrid.read.formats.seviri.NativeFormat;
import org.fixedgrid.read.formats.xrit.XritFormat;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartOpener;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ProducerFlags;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.screen.ScreenLog;
import org.fixedgrid.read.screen.ScreenedReader;

/** Finds the reader for a file. */
public final class Formats {
  // The first that recognises a file reads it, so the general ones come last.
  private static final List<SceneFormat> ALL =
      List.of(
          new AbiFormat(),
          new AgriFormat(),
          new HsdFormat(),
          new XritFormat(),
          new NativeFormat(),
          new FciFormat(),
          new AmiFormat(),
          new GeoTiffFormat(),
          new SafFormat(),
          new AreaFormat(),
          new ClassFormat(),
          new MviriFormat(),
          new InsatFormat(),
          new CfFormat(),
          new GribFormat());

  private Formats() {}

  /** What a file's name promises, if it follows any format's pattern. */
  public static Optional<NameHint> hint(String fileName) {
    for (SceneFormat format : ALL) {
      Optional<NameHint> hint = format.hint(fileName);
      if (hint.isPresent()) {
        return hint;
      }
    }
    return Optional.empty();
  }

  /** When a file was made, if its name tells that. */
  public static Optional<Instant> produced(String fileName) {
    return ALL.stream().flatMap(format -> format.produced(fileName).stream()).findFirst();
  }

  /**
   * The parts in a file, from its header.
   *
   * @throws BadInputException if no reader can use it
   */
  public static List<Part> describe(Source source, ReadOptions options) {
    if (source.file().bytes() == 0) {
      throw new BadInputException("The file is empty; fetch it again");
    }
    return source.guard(
        () -> {
          for (SceneFormat format : ALL) {
            if (format.recognises(source)) {
              return format.describe(source, options);
            }
          }
          Optional<BadInputException> known = ForeignFiles.explain(source);
          if (known.isPresent()) {
            throw known.get();
          }
          throw new BadInputException(
              "The file is not a fixed-grid scene in a format that fixedgrid reads ("
                  + ALL.stream().map(SceneFormat::name).collect(Collectors.joining(", "))
                  + ")");
        });
  }

  /** Opens each part with the format that described it. */
  public static PartOpener opener(ReadOptions options) {
    return opener(options, new ScreenLog());
  }

  /** The same, for the parts of one scene, with a log of what screening takes from them. */
  public static PartOpener opener(ReadOptions options, ScreenLog log) {
    return (source, part) -> {
      SceneFormat format = of(part);
      PartReader reader = CalibratedParts.open(format, source, part, options);
      if (options.screen() && ScreenedReader.suits(part.band())) {
        PartReader flags =
            format instanceof ProducerFlags own
                ? own.faults(source, part, options).orElse(null)
                : null;
        reader = new ScreenedReader(part, reader, flags, log);
      }
      return CalibratedParts.normalised(reader, part, options);
    };
  }

  public static SceneFormat of(Part part) {
    return ALL.stream().filter(each -> each.name().equals(part.format())).findFirst().orElseThrow();
  }
}
