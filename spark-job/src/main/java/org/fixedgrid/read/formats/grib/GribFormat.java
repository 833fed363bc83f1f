package org.fixedgrid.read.formats.grib;

import java.io.IOException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.read.scene.Segment;

/** EUMETSAT's products in GRIB2. A message has no fixed place, so other formats are asked first. */
public final class GribFormat implements SceneFormat {
  // As the Data Store names them, and as EUMETCast does.
  private static final Pattern ARCHIVED =
      Pattern.compile("MSG(?<craft>[1-4])-SEVI-MSG[A-Z]{4}-\\w{4}-\\w+-(?<minute>\\d{12})00\\..*");
  private static final Pattern BROADCAST =
      Pattern.compile(
          "[A-Za-z]{6,7}Prod_(?<minute>\\d{12})00Z_00_\\w{8}_MET(?<craft>08|09|10|11)_.*");

  @Override
  public String name() {
    return "GRIB2";
  }

  @Override
  public Optional<NameHint> hint(String fileName) {
    boolean archived = fileName.startsWith("MSG");
    if (!archived && !fileName.contains("Prod_")) {
      return Optional.empty();
    }
    Matcher name = (archived ? ARCHIVED : BROADCAST).matcher(fileName);
    if (!name.matches()) {
      return Optional.empty();
    }
    int craft = Integer.parseInt(name.group("craft"));
    String platform = archived ? SeviriPrologue.platform(craft) : "Meteosat-" + craft;
    return RecordFields.ofMinute(name.group("minute"))
        .map(slot -> new NameHint(platform, SeviriPrologue.INSTRUMENT, slot, null));
  }

  @Override
  public boolean recognises(Source source) throws IOException {
    return GribIndex.begins(source);
  }

  @Override
  public List<Part> describe(Source source, ReadOptions options) throws IOException {
    List<GribField> fields = GribIndex.fields(source);
    Map<List<Object>, Part> parts = new LinkedHashMap<>();
    for (int index = 0; index < fields.size(); index++) {
      GribField field = fields.get(index);
      // The rain rate comes with statistics of its own quality, on a coarse map.
      if (field.gridTemplate() == SpaceView.TEMPLATE) {
        Part part = part(source, index, field, options);
        if (parts.put(List.of(part.scan(), part.band().name(), part.grid()), part) != null) {
          throw new BadInputException(
              "The file holds "
                  + part.band().name()
                  + " twice for one time, and nothing that is"
                  + " read tells the two apart; split it with grib_copy");
        }
        if (options.quality() == Quality.GOOD && part.band().byDefault()) {
          GribField ignored = flags(fields, field);
        }
      }
    }
    if (parts.isEmpty()) {
      throw new BadInputException(
          "The file is GRIB on a grid of template 3."
              + fields.get(0).gridTemplate()
              + ", not in the satellite's own view (3.90)");
    }
    return List.copyOf(parts.values());
  }

  private Part part(Source source, int index, GribField field, ReadOptions options) {
    Placement placement = SpaceView.place(field).under(options);
    Band band = GribParameter.band(field);
    GribReader.checkSizes(field, placement.window().pixels());
    Instant time = field.time();
    String instrument = field.meteosat() == 7 ? "MVIRI" : SeviriPrologue.INSTRUMENT;
    return new Part(
        name(),
        source.file(),
        Integer.toString(index),
        new Scan("Meteosat-" + field.meteosat(), instrument, Scan.FULL_DISK, time),
        band,
        placement.grid(),
        placement.window(),
        Segment.WHOLE,
        time,
        LineTimes.steady(placement.window(), time, time),
        time);
  }

  /** Only the cloud-top height has flags on its own pixels; 0 is nominal (code table 4.219). */
  private static GribField flags(List<GribField> fields, GribField field) {
    return fields.stream()
        .filter(any -> field.parameter().equals(GribParameter.CLOUD_TOP_HEIGHT))
        .filter(other -> other.parameter().equals(GribParameter.CLOUD_TOP_QUALITY))
        .filter(other -> other.gridTemplate() == SpaceView.TEMPLATE)
        .filter(other -> other.time().equals(field.time()))
        .filter(other -> SpaceView.place(other).equals(SpaceView.place(field)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "The file has no quality flags for "
                        + GribParameter.band(field).name()
                        + ", so --quality good cannot tell its good pixels; read it without that"
                        + " option"));
  }

  @Override
  public PartReader open(Source source, Part part, ReadOptions options) throws IOException {
    List<GribField> fields = GribIndex.fields(source);
    GribField field = fields.get(Integer.parseInt(part.locator()));
    GribReader values = new GribReader(source, field);
    return options.quality() == Quality.GOOD && part.band().byDefault()
        ? values.keptWhereZero(new GribReader(source, flags(fields, field)))
        : values;
  }
}
