package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.scene.Segment;

/** The parts of one file, gathered group by group: one for each image of each band. */
final class PartList {
  private final String format;
  private final InputFile input;
  private final ReadOptions options;
  private final List<Part> parts = new ArrayList<>();
  private final Set<List<Object>> images = new HashSet<>();
  private final List<String> profiles = new ArrayList<>();
  private boolean screened;

  PartList(String format, InputFile input, ReadOptions options) {
    this.format = format;
    this.input = input;
    this.options = options;
  }

  void addGroup(Convention convention) throws IOException {
    Map<List<Object>, Placement> placements = new HashMap<>();
    for (NcVariable variable : convention.file.variables()) {
      Optional<Frame> found = Frame.of(convention.file, variable);
      Optional<Frame> frame = found.isPresent() ? convention.select(found.get()) : found;
      if (frame.isPresent()) {
        List<Object> key = frame.get().placementKey();
        Placement placement = placements.get(key);
        if (placement == null) {
          placement = convention.place(frame.get(), options);
          placements.put(key, placement);
        }
        addVariable(convention, frame.get(), placement);
      }
    }
  }

  private void addVariable(Convention convention, Frame frame, Placement placement)
      throws IOException {
    NcVariable variable = frame.variable();
    ToolMarks.requireSoundCounts(convention.file, variable);
    new Layer(frame, 0).image(placement);
    List<Part> layers = new ArrayList<>();
    if (frame.stackedAlong().size() <= 1) {
      for (ScanTime time : LayerTimes.of(frame, convention)) {
        layers.add(part(convention, new Layer(frame, layers.size()), placement, time));
      }
    }
    // Images that neither time nor band tells apart would pass for copies of each other.
    long scenes =
        layers.stream().map(part -> Scene.key(part.scan(), part.band())).distinct().count();
    if (layers.isEmpty() || scenes < layers.size()) {
      String along =
          frame.stackedAlong().stream()
              .map(variable.dimensions()::get)
              .collect(Collectors.joining(" and "));
      profiles.add(
          variable.path()
              + " has several images along '"
              + along
              + "', and no time coordinate tells them apart");
      return;
    }
    for (Part part : layers) {
      List<Object> image =
          List.of(variable.name(), Scene.key(part.scan(), part.band()), part.window());
      parts.add(images.add(image) ? part : namedByPath(part, variable));
      screened |=
          part.band().byDefault()
              && !(needsFlags(convention, part.band(), options)
                  && convention.flags(variable).isEmpty());
    }
  }

  private Part part(Convention convention, Layer layer, Placement placement, ScanTime time)
      throws IOException {
    Scan scan = convention.scan(layer.frame(), placement, time);
    return new Part(
        format,
        input,
        layer.index() + ":" + layer.variable().path(),
        scan,
        convention.band(layer),
        placement.grid(),
        placement.window(),
        Segment.WHOLE,
        time.start(),
        convention.lineTimes(layer, placement, scan, time),
        convention.produced().orElse(time.end()));
  }

  /** For a variable whose name, scan and pixels are those of one in an earlier group. */
  private static Part namedByPath(Part part, NcVariable variable) {
    Band renamed = part.band().named(variable.path().replace('/', '_'));
    return new Part(
        part.format(),
        part.file(),
        part.locator(),
        part.scan(),
        renamed,
        part.grid(),
        part.window(),
        part.segment(),
        part.start(),
        part.lineTimes(),
        part.produced());
  }

  List<Part> finish(Supplier<String> whyNoImage) {
    Optional<Band> product = parts.stream().map(Part::band).filter(Band::byDefault).findFirst();
    if (product.isEmpty() && !profiles.isEmpty()) {
      throw new BadInputException(
          "The file has no product with one value for each time and pixel: " + profiles.get(0));
    }
    if (parts.isEmpty()) {
      throw new BadInputException(whyNoImage.get());
    }
    if (product.isPresent() && !screened) {
      throw QualityFlags.absent(product.get());
    }
    return parts;
  }

  static boolean needsFlags(Convention convention, Band band, ReadOptions options) {
    return options.quality() == ReadOptions.Quality.GOOD
        && band.byDefault()
        && convention.hasFlagVariables();
  }
}
