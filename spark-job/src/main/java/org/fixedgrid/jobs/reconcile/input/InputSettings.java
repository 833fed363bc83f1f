package org.fixedgrid.jobs.reconcile.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.error.JobException;
import org.fixedgrid.place.Placing;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.store.schema.SeriesKey;

/**
 * How harmonise calibrated and placed the inputs, which the mosaic's settings carry on.
 *
 * @param notes of inputs that differ, though they measure one quantity
 */
public record InputSettings(Map<String, String> settings, List<String> notes) {
  private static final String NONE = "none";
  private static final List<String> OF_PLACE =
      List.of(Placing.TERRAIN, Placing.CLOUD_HEIGHT, Placing.NAVIGATION);

  /** Refuses plain reflectances beside normalised ones. */
  public static InputSettings of(ReconcileInputs inputs) throws IOException {
    Map<String, String> settings = new TreeMap<>();
    List<String> notes = new ArrayList<>();

    Map<String, List<String>> reflectance =
        among(inputs, Calibration.REFLECTANCE, Kind.REFLECTANCE);
    if (reflectance.size() > 1) {
      throw new JobException(
          "Normalised and plain reflectances cannot be merged or compared: "
              + describe(Calibration.REFLECTANCE, reflectance)
              + ". Harmonise them with the same --reflectance");
    }
    Map<String, List<String>> gsics = among(inputs, Calibration.GSICS, Kind.TEMPERATURE);
    if (gsics.size() > 1) {
      notes.add(
          "The datasets differ in calibration: "
              + describe(Calibration.GSICS, gsics)
              + ". The mosaic mixes them, and the biases include that difference.");
    }
    Map<String, Map<String, List<String>>> all =
        new HashMap<>(Map.of(Calibration.REFLECTANCE, reflectance, Calibration.GSICS, gsics));
    for (String setting : OF_PLACE) {
      Map<String, List<String>> values = byValue(inputs.all().stream(), setting);
      all.put(setting, values);
      if (values.size() > 1) {
        notes.add(
            "The datasets differ in where they place pixels: "
                + describe(setting, values)
                + ". The mosaic mixes them, so a feature may jump where satellites meet, and the"
                + " pairs include that shift.");
      }
    }
    Map<String, List<String>> screen = byValue(inputs.all().stream(), ReadOptions.SCREEN);
    all.put(ReadOptions.SCREEN, screen);
    if (screen.size() > 1) {
      notes.add(
          "Only "
              + String.join(" and ", screen.getOrDefault("true", List.of()))
              + " had --screen, so the others may bring bad lines into the mosaic.");
    }
    all.forEach(
        (setting, values) -> {
          if (!Set.of(NONE).containsAll(values.keySet())) {
            settings.put(setting, String.join(" and ", values.keySet()));
          }
        });
    return new InputSettings(settings, notes);
  }

  /** The inputs by their value of a setting; where they differ, only those that it bears on. */
  private static Map<String, List<String>> among(
      ReconcileInputs inputs, String setting, Kind affected) throws IOException {
    Map<String, List<String>> all = byValue(inputs.all().stream(), setting);
    if (all.size() == 1) {
      return all;
    }
    List<ReconcileInputs.Input> bearing = new ArrayList<>();
    for (ReconcileInputs.Input input : inputs.all()) {
      if (input.distinct(SeriesKey::kind).contains(affected.toString())) {
        bearing.add(input);
      }
    }
    return byValue(bearing.stream(), setting);
  }

  private static Map<String, List<String>> byValue(
      Stream<ReconcileInputs.Input> inputs, String setting) {
    return inputs.collect(
        Collectors.groupingBy(
            input -> input.info().settings().getOrDefault(setting, NONE),
            TreeMap::new,
            Collectors.mapping(ReconcileInputs.Input::name, Collectors.toList())));
  }

  private static String describe(String setting, Map<String, List<String>> inputs) {
    return inputs.entrySet().stream()
        .map(
            each ->
                String.join(" and ", each.getValue())
                    + (each.getKey().equals(NONE)
                        ? " without --" + setting
                        : " with --" + setting + " " + each.getKey()))
        .collect(Collectors.joining("; "));
  }
}
