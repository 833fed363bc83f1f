package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.netcdf.GridMapping;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ProducerFlags;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/**
 * A netCDF or HDF5 format whose bands are variables, in any group, read by a {@link Convention}.
 */
public abstract class GriddedFormat implements SceneFormat, ProducerFlags {
  /** Empty unless a group is of this format. It must be quick, and refuse nothing yet. */
  protected abstract Optional<Convention> convention(Source source, NcFile group);

  @Override
  public final boolean recognises(Source source) throws IOException {
    return NcFile.probe(source)
        .filter(
            file ->
                convention(source, file).isPresent()
                    || file.everyGroup().stream()
                        .anyMatch(group -> convention(source, group).isPresent()))
        .isPresent();
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    PartList parts = new PartList(name(), source.file(), options);
    List<NcFile> groups = NcFile.of(source).everyGroup();
    for (NcFile group : groups) {
      Optional<Convention> convention = convention(source, group);
      if (convention.isPresent()) {
        parts.addGroup(convention.get());
      }
    }
    return parts.finish(() -> whyNoImage(groups));
  }

  /** Why a file of this format has no band. */
  protected String whyNoImage(List<NcFile> groups) {
    List<String> projections =
        groups.stream()
            .flatMap(group -> group.variables().stream())
            .flatMap(variable -> GridMapping.projectionOf(variable).stream())
            .distinct()
            .toList();
    if (!projections.isEmpty() && !projections.contains(GridMapping.GEOSTATIONARY)) {
      return "The file is on a "
          + String.join(" or ", projections)
          + " grid, not a geostationary fixed grid; fetch the product in the satellite's own"
          + " projection";
    }
    return groups.stream()
        .flatMap(group -> group.variables().stream())
        .filter(variable -> projections.isEmpty() && variable.shape().length > 1)
        .flatMap(variable -> variable.attributes().findText("grid_mapping").stream())
        .map(
            name ->
                "The file lacks its grid mapping "
                    + name
                    + ", so its pixels cannot be placed; save that variable with them")
        .findFirst()
        .orElse("The file has no product with one value for each time and pixel of a fixed grid");
  }

  @Override
  public final PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    return open(source, part, options, group -> convention(source, group).orElseThrow());
  }

  /** Opens a part under a variant of the convention that described it. */
  protected static PartReader open(
      Source source, Part part, ReadOptions options, Function<NcFile, Convention> variant)
      throws IOException {
    NcVariable variable = variable(source, part);
    Convention convention = variant.apply(NcFile.of(source).around(variable));
    Layer layer = layer(convention, variable, part);
    Placement placement = convention.place(layer.frame(), options);
    PartReader pixels = convention.reader(layer, layer.image(placement), options);
    if (PartList.needsFlags(convention, part.band(), options)) {
      List<NcVariable> all = convention.flags(variable);
      if (all.isEmpty()) {
        throw QualityFlags.absent(part.band());
      }
      for (NcVariable flags : all) {
        pixels = new QualityFlags(flags).keepGood(pixels, layer.over(flags).image(placement));
      }
    }
    return pixels;
  }

  private static Layer layer(Convention convention, NcVariable variable, Part part)
      throws IOException {
    Frame frame =
        convention.select(Frame.of(convention.file, variable).orElseThrow()).orElseThrow();
    return new Layer(frame, Integer.parseInt(part.locator().split(":", 2)[0]));
  }

  private Convention conventionOf(Source source, NcVariable variable) throws IOException {
    return convention(source, NcFile.of(source).around(variable)).orElseThrow();
  }

  @Override
  public final boolean holdsFloats(Source source, Part part) throws IOException {
    return !variable(source, part).type().isInteger();
  }

  @Override
  public final Optional<String> verdict(Source source, Part part) throws IOException {
    NcVariable variable = variable(source, part);
    Convention convention = conventionOf(source, variable);
    return convention.verdict(variable, Integer.parseInt(part.locator().split(":", 2)[0]));
  }

  @Override
  public final Optional<PartReader> faults(Source source, Part part, ReadOptions options)
      throws IOException {
    NcVariable variable = variable(source, part);
    Convention convention = conventionOf(source, variable);
    Optional<NcVariable> flags =
        convention.flags(variable).stream()
            .filter(each -> each.name().startsWith("DQF"))
            .findFirst();
    if (flags.isEmpty() || !part.scan().instrument().equals("ABI")) {
      return Optional.empty();
    }
    Layer layer = layer(convention, variable, part);
    NcImage image = layer.over(flags.get()).image(convention.place(layer.frame(), options));
    return Optional.of(QualityFlags.decode(flags.get(), image, QualityFlags::faultOfAbi));
  }

  /** The variable that holds a part. */
  protected static NcVariable variable(Source source, Part part) throws IOException {
    return NcFile.of(source).variable(part.locator().split(":", 2)[1]);
  }
}
