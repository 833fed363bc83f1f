package org.fixedgrid.read.formats.geotiff;

import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_EXTRA_SAMPLES;
import static javax.imageio.plugins.tiff.BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION;

import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.abi.AbiFormat;
import org.fixedgrid.read.formats.abi.AbiName;
import org.fixedgrid.read.formats.cf.NameStamps;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ResavedFormat;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.scene.Segment;
import org.fixedgrid.text.Words;

/**
 * GeoTIFF and COG in the geostationary projection. It takes every TIFF, to say why one is no use.
 *
 * <p>No Java library of a modest size decodes all that GDAL writes for measurements (BigTIFF, zstd,
 * both predictors), so the tags come from one library and each codec from another.
 */
public final class GeoTiffFormat implements SceneFormat, ResavedFormat {
  private static final Pattern NAME = Pattern.compile(GeoTiffBand.EXTENSION);

  /** The names that Satpy and our export give. Others may carry a time that is not the scan's. */
  private static final Pattern DATED =
      Pattern.compile("(?i)\\D[^.]*_\\d{8}_\\d{6}\\.tif|.*-(\\d{14})-\\1\\.tif");

  /** One file, parsed. */
  private record Image(
      Source source, TiffTags tags, TiffBlocks blocks, GdalMetadata metadata, Placement placement) {
    static Image of(Source source, ReadOptions options) throws IOException {
      TiffTags tags = TiffTags.of(source);
      GdalMetadata metadata = GdalMetadata.of(tags);
      GeoTiffNavigation navigation = new GeoTiffNavigation(tags, metadata);
      requireValues(tags);
      TiffBlocks blocks = TiffBlocks.ofScene(source, tags);
      // A picture is refused before the user is sent to look for its sweep axis.
      new GeoTiffBand(source.file().name(), tags, blocks, metadata, 0).band();
      return new Image(
          source, tags, blocks, metadata, navigation.place(blocks.height, blocks.width, options));
    }

    GeoTiffBand band(int index) {
      return new GeoTiffBand(source.file().name(), tags, blocks, metadata, index);
    }

    TiffRows rows(int index) {
      return new TiffRows(blocks, index, placement, band(index).coding());
    }
  }

  @Override
  public String name() {
    return "GeoTIFF";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    if (!NAME.matcher(fileName).find()) {
      return Optional.empty();
    }
    Optional<AbiName> abi = AbiName.parse(fileName);
    if (abi.isPresent()) {
      AbiName name = abi.get();
      String band = name.product().equals("CMIP") ? name.band() : null;
      return Optional.of(
          new NameHint(name.platform(), "ABI", AbiFormat.slot(name.start(), name.sector()), band));
    }
    return NameStamps.scanStart(fileName)
        .filter(start -> DATED.matcher(fileName).matches())
        .map(start -> new NameHint(null, null, start, null));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return TiffInput.isTiff(source.head(4));
  }

  static void requireValues(TiffTags tags) {
    long colours =
        tags.whole(TAG_PHOTOMETRIC_INTERPRETATION, PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO);
    boolean alpha = Arrays.stream(tags.numbers(TAG_EXTRA_SAMPLES)).anyMatch(kind -> kind != 0);
    // Classes may come with a palette.
    if (alpha
        || (colours > PHOTOMETRIC_INTERPRETATION_BLACK_IS_ZERO
            && colours != PHOTOMETRIC_INTERPRETATION_PALETTE_COLOR)) {
      throw GeoTiffBand.picture("colours or transparency");
    }
    if (tags.isMasked()) {
      throw new BadInputException(
          "The file marks its missing pixels by a mask, which fixedgrid does not read; give them a"
              + " no-data value instead");
    }
    if (tags.images() != 1) {
      throw new BadInputException(
          "The file holds " + tags.images() + " images; save each to a file of its own");
    }
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    Image image = Image.of(source, options);
    Placement placement = image.placement;
    Map<String, Part> parts = new LinkedHashMap<>();
    for (int index = 0; index < image.blocks.bands; index++) {
      GeoTiffBand band = image.band(index);
      Instant start = band.start();
      Instant end = band.end(start);
      Scan scan = band.scan(placement);
      Part part =
          new Part(
              name(),
              source.file(),
              String.valueOf(index),
              scan,
              band.band(),
              placement.grid(),
              placement.window(),
              Segment.WHOLE,
              start,
              scan.platform().startsWith("Meteosat")
                  ? LineTimes.steady(placement.window(), end, start)
                  : LineTimes.steady(placement.window(), start, end),
              band.produced().orElse(end));
      if (parts.put(Scene.key(scan, part.band()), part) != null) {
        throw new BadInputException(
            "Several of the file's bands have one name and time; give each a description of its"
                + " own");
      }
      if (isScreened(part, options)) {
        flags(image, part, options);
      }
    }
    return List.copyOf(parts.values());
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    Image image = Image.of(source, options);
    TiffRows rows = image.rows(Integer.parseInt(part.locator()));
    return isScreened(part, options) ? rows.keepZero(flags(image, part, options).rows(0)) : rows;
  }

  @Override
  public boolean holdsFloats(Source source, Part part) throws IOException {
    return !TiffBlocks.ofScene(source, TiffTags.of(source)).type.isInteger();
  }

  private static boolean isScreened(Part part, ReadOptions options) {
    return options.quality() == ReadOptions.Quality.GOOD && part.band().byDefault();
  }

  /** The file beside X_CMI.tif that is called X_DQF.tif; for X_CMI_C13.tif, X_DQF_C13.tif. */
  private static Image flags(Image image, Part part, ReadOptions options) throws IOException {
    String own = image.source.file().name();
    String name = own.replaceFirst("_[A-Za-z]+((?:_C\\d\\d)?\\.\\w+)$", "_DQF$1");
    Optional<Source> beside = name.equals(own) ? Optional.empty() : image.source.sibling(name);
    if (beside.isEmpty()) {
      throw new BadInputException(
          "The file has no quality flags"
              + (name.equals(own) ? "" : ", and " + Words.printable(name) + " is not beside it")
              + ", so --quality good cannot tell its good pixels; read it without that option");
    }
    try {
      if (!TiffInput.isTiff(beside.get().head(4))) {
        throw new BadInputException("The file is no TIFF");
      }
      Image flags = Image.of(beside.get(), options);
      if (!flags.placement.grid().equals(part.grid())
          || !flags.placement.window().equals(part.window())
          || !flags.band(0).start().equals(part.start())) {
        throw new BadInputException("The file is of another scan or region");
      }
      GdalMetadata meanings = flags.band(0).metadata();
      if (!meanings.text("flag_meanings").orElse("good").matches("(good|high_quality).*")
          || meanings.number("flag_values", 0) != 0) {
        throw new BadInputException("The file does not call the flag 0 good");
      }
      return flags;
    } catch (BadInputException e) {
      throw new BadInputException(
          "Its quality flags in " + Words.printable(name) + " cannot be used. " + e.getMessage(),
          e);
    }
  }

  @Override
  public boolean statesSunDistance(Source source, Part part) throws IOException {
    return GdalMetadata.of(TiffTags.of(source))
        .ofBand(Integer.parseInt(part.locator()))
        .text(SUN_DISTANCE_APPLIED)
        .orElse("")
        .matches("(?i)true|1");
  }
}
