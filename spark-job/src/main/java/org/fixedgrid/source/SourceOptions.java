package org.fixedgrid.source;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.place.Placing;
import org.fixedgrid.read.gsics.GsicsFiles;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Calibration.Reflectance;
import org.fixedgrid.read.scene.Gsics;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.ReadOptions.Quality;
import org.fixedgrid.regrid.Precision;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.regrid.Resampling;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;

/** The data source's options: those of harmonise, under the same names and with its defaults. */
record SourceOptions(
    List<String> paths,
    HadoopSettings hadoop,
    Selection selection,
    ReadOptions reading,
    List<String> gsics,
    Regridding regridding,
    Placing.Given placing,
    Encoding encoding,
    boolean allowIncomplete,
    boolean strict) {

  private static final List<String> NAMES =
      List.of(
          "to",
          "bands",
          "from",
          "until",
          "bbox",
          "resampling",
          "quality",
          "precision",
          Encoding.SETTING,
          "allow-incomplete",
          "assume-definition",
          "xrit-decompress",
          "gsics",
          "reflectance",
          Placing.TERRAIN,
          Placing.CLOUD_HEIGHT,
          Placing.NAVIGATION,
          ReadOptions.SCREEN,
          "strict",
          "path",
          "paths");

  static SourceOptions parse(Map<String, String> options) {
    Given given = new Given(options);
    Target target =
        given
            .get("to")
            .map(Target::parse)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The fixedgrid source needs the option 'to': cgms, goes or a grid"));
    ReadOptions reading =
        new ReadOptions(
            given.choice("quality", Quality.ANY),
            given.get("assume-definition").map(Definition::parse).orElse(null),
            given.get("xrit-decompress").orElse(null),
            new Calibration(true, given.choice("reflectance", Reflectance.PLAIN), Gsics.NONE),
            given.choice(ReadOptions.SCREEN, Flag.FALSE) == Flag.TRUE);
    return new SourceOptions(
        paths(given),
        new HadoopSettings(options),
        new Selection(
            given.get("bands").map(bands -> List.of(bands.split(","))).orElse(List.of()),
            given.get("from").map(Words::time).orElse(null),
            given.get("until").map(Words::time).orElse(null)),
        reading,
        // Not split at commas, which the names of GSICS files hold.
        given.get("gsics").stream().toList(),
        new Regridding(
            target,
            given.choice("resampling", Resampling.NEAREST),
            given.choice("precision", Precision.PACKED),
            given.get("bbox").map(GeoBox::parse).orElse(null),
            Placing.NONE),
        new Placing.Given(
            given.get(Placing.TERRAIN).orElse(null),
            given.get(Placing.CLOUD_HEIGHT).orElse(null),
            given.get(Placing.NAVIGATION).orElse(null)),
        given.choice(Encoding.SETTING, Encoding.PLAIN),
        given.choice("allow-incomplete", Flag.FALSE) == Flag.TRUE,
        given.choice("strict", Flag.FALSE) == Flag.TRUE);
  }

  /** With the GSICS coefficients, which are read now. */
  ReadOptions readingFrom(Storage storage) throws IOException {
    return reading.with(reading.calibration().with(GsicsFiles.read(storage, gsics)));
  }

  /** With the corrections of position, whose files are read now. */
  Regridding regriddingFrom(Storage storage) throws IOException {
    return regridding.with(placing.read(storage));
  }

  private static List<String> paths(Given given) {
    List<String> paths = new ArrayList<>(given.get("path").stream().toList());
    try {
      // Spark passes several paths as a JSON array.
      paths.addAll(List.of(Json.read(given.get("paths").orElse("[]"), String[].class)));
    } catch (IOException e) {
      throw new IllegalArgumentException("The option 'paths' must be a JSON array of paths", e);
    }
    if (paths.isEmpty()) {
      throw new IllegalArgumentException("The fixedgrid source needs a file, folder or glob");
    }
    return paths;
  }

  private enum Flag {
    TRUE,
    FALSE
  }

  /** Takes allowIncomplete and allow_incomplete for allow-incomplete. */
  private static final class Given {
    private final Map<String, String> values = new HashMap<>();

    Given(Map<String, String> options) {
      options.forEach(
          (name, value) -> {
            if (!HadoopSettings.isSetting(name)
                && NAMES.stream().noneMatch(known -> bare(known).equals(bare(name)))) {
              throw new IllegalArgumentException(Suggestions.unknown("option", name, NAMES));
            }
            values.put(bare(name), value);
          });
    }

    Optional<String> get(String name) {
      return Optional.ofNullable(values.get(bare(name)));
    }

    <E extends Enum<E>> E choice(String name, E otherwise) {
      return get(name)
          .map(text -> Words.choice(name, otherwise.getDeclaringClass(), text))
          .orElse(otherwise);
    }

    private static String bare(String name) {
      return name.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
    }
  }
}
