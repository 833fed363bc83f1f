package org.fixedgrid.read.formats.fci;

import io.jhdf.filter.FilterManager;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.codec.jpegls.JpegLsFilter;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcImage;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.QualityFlags;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ProducerFlags;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;

/** MTG FCI level 1c: a strip of the disk in each file, with all its channels. */
public final class FciFormat implements SceneFormat, ProducerFlags {
  // The only flag that is no doubt about the value: it says that the warm scale was used.
  private static final long EXTENDED_RANGE_FLAG = 1 << 6;

  /** The warnings of saturation, in the detector and in the encoding. */
  private static final long SATURATION_FLAGS = 1 << 4 | 1 << 7;

  static {
    FilterManager.addFilter(new JpegLsFilter());
  }

  @Override
  public String name() {
    return "FCI L1c";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    return FciName.parse(fileName)
        .map(
            name ->
                new NameHint(
                    FciChunk.platform(name.platformCode()),
                    FciChunk.INSTRUMENT,
                    name.slot(),
                    null));
  }

  @Override
  public Optional<Instant> produced(String fileName) {
    return FciName.parse(fileName).map(FciName::produced);
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    Optional<NcFile> file = NcFile.probe(source);
    return file.isPresent()
        && (FciName.parse(source.file().name()).isPresent()
            || !FciChannel.all(file.get()).isEmpty());
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    NcFile file = NcFile.of(source);
    List<FciChannel> channels = FciChannel.all(file);
    if (channels.isEmpty()) {
      if (FciName.parse(source.file().name()).filter(FciName::trailer).isPresent()) {
        return List.of();
      }
      throw new BadInputException("The file is named as FCI level 1c, but holds no radiances");
    }
    FciChunk chunk = FciChunk.of(file, source.file());
    List<Part> parts = new ArrayList<>();
    for (FciChannel channel : channels) {
      FciNavigation navigation = new FciNavigation(channel, chunk.coverage());
      Placement placement = navigation.place(options);
      Window window = placement.window();
      Window sensed = navigation.sensedLines(placement);
      // Rejects an image that is not of its coordinates' size.
      navigation.layer(channel.counts()).image(placement);
      if (options.quality() == ReadOptions.Quality.GOOD
          && file.find(channel.path("pixel_quality")).isEmpty()) {
        throw QualityFlags.absent(channel.band());
      }
      int number =
          chunk.number().orElse(chunk.coverage().chunkAt(sensed, placement.grid().lines()));
      parts.add(
          new Part(
              name(),
              source.file(),
              channel.name(),
              chunk.scan(),
              channel.band(),
              placement.grid(),
              window,
              chunk.coverage().segment(number),
              chunk.start(),
              LineTimes.steady(sensed, chunk.end(), chunk.start()),
              chunk.produced()));
    }
    return parts;
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    FciChannel channel = new FciChannel(NcFile.of(source), part.locator());
    FciNavigation navigation = navigation(source, channel);
    Placement placement = navigation.place(options);
    PartReader pixels =
        navigation.layer(channel.counts()).image(placement).counts(channel.table(part.start()));
    if (options.quality() == ReadOptions.Quality.ANY) {
      return pixels;
    }
    return QualityFlags.keep(
        pixels,
        channel.flags(),
        navigation.layer(channel.flags()).image(placement),
        flag -> (flag & ~EXTENDED_RANGE_FLAG) == 0);
  }

  @Override
  public Optional<PartReader> faults(Source source, Part part, ReadOptions options)
      throws IOException {
    FciChannel channel = new FciChannel(NcFile.of(source), part.locator());
    if (channel.file().find(channel.path("pixel_quality")).isEmpty()) {
      return Optional.empty();
    }
    FciNavigation navigation = navigation(source, channel);
    NcImage flags = navigation.layer(channel.flags()).image(navigation.place(options));
    return Optional.of(
        QualityFlags.decode(
            channel.flags(),
            flags,
            flag -> (flag & SATURATION_FLAGS) == 0 ? Double.NaN : OUT_OF_RANGE));
  }

  private static FciNavigation navigation(Source source, FciChannel channel) throws IOException {
    return new FciNavigation(channel, FciChunk.of(channel.file(), source.file()).coverage());
  }
}
