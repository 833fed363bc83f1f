package org.fixedgrid.geometry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.fixedgrid.internal.text.Suggestions;

/** Reads and writes grid strings: a preset, then {@code ,key=value} overrides. */
final class GridStrings {
  /** Stands where a preset would, for a grid that gives all its own parameters. */
  static final String CUSTOM = "fixed";

  private static final String LATLON = "latlon-";
  private static final int MAX_LENGTH = 1000;
  private static final List<String> FIXED_KEYS =
      List.of(
          "lon",
          "definition",
          "tile",
          "sweep",
          "distance_m",
          "a_m",
          "b_m",
          "size",
          "step_urad",
          "line_step_urad",
          "centre_line",
          "centre_col");

  private GridStrings() {}

  static Grid parse(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "Cannot read a grid of " + text.length() + " characters: the limit is " + MAX_LENGTH);
    }
    String[] fields = text.replaceAll("[\\s\\h]", "").toLowerCase(Locale.ROOT).split(",", -1);
    try {
      return fields[0].startsWith(LATLON)
          ? latLon(fields[0].substring(LATLON.length()), new Overrides(fields, List.of("tile")))
          : fixed(fields[0], new Overrides(fields, FIXED_KEYS));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("Cannot read grid '" + text + "': " + e.getMessage(), e);
    }
  }

  private static Grid latLon(String step, Overrides overrides) {
    double stepDeg = Decimals.parse("the step", step);
    Decimals.requireWithin("the step", stepDeg, 0.001, 90);
    int lines = (int) Math.round(180 / stepDeg);
    if (Math.abs(lines * stepDeg - 180) > 1e-6) {
      throw new IllegalArgumentException(
          "the step must divide 180 degrees evenly, as 0.04, 0.05 and 0.1 do");
    }
    return new LatLonGrid(lines, overrides.whole("tile", LatLonGrid.defaultTileSize(lines)));
  }

  private static Grid fixed(String name, Overrides overrides) {
    FixedGrid base = name.equals(CUSTOM) ? custom(overrides) : preset(name);
    if (overrides.has("definition")) {
      base = base.withDefinition(Definition.parse(overrides.text("definition")));
    }
    Definition sweep = base.definition();
    if (overrides.has("sweep")) {
      sweep = Definition.ofSweepAxis(overrides.text("sweep"));
      if (overrides.has("definition") && sweep != base.definition()) {
        throw new IllegalArgumentException("sweep contradicts definition; give one of them");
      }
    }
    Viewpoint from = base.viewpoint();
    Viewpoint viewpoint =
        new Viewpoint(
            overrides.number("lon", from.lonDeg()),
            overrides.number("distance_m", from.distanceM()),
            overrides.number("a_m", from.equatorialRadiusM()),
            overrides.number("b_m", from.polarRadiusM()));
    int size = overrides.whole("size", base.lines());
    double stepUrad = overrides.number("step_urad", base.lattice().colStepUrad());
    ScanLattice lattice =
        new ScanLattice(
            size,
            stepUrad,
            overrides.number("line_step_urad", stepUrad),
            overrides.number("centre_line", defaultCentre(base, size)),
            overrides.number("centre_col", defaultCentre(base, size)));
    return new FixedGrid(name, sweep, viewpoint, lattice, overrides.whole("tile", base.tileSize()));
  }

  private static double defaultCentre(FixedGrid base, int size) {
    return size == base.lines() ? base.lattice().centreCol() : (size - 1) / 2.0;
  }

  private static FixedGrid preset(String name) {
    FixedGrid grid = Presets.named(name);
    if (grid == null) {
      List<String> valid = new ArrayList<>(Presets.names());
      valid.add(LATLON + "0.05");
      valid.add(CUSTOM);
      // "fy4a" lacks only a resolution, and is fewer edits from "fixed" than from "fy4a-2km".
      List<String> completions = valid.stream().filter(each -> each.startsWith(name)).toList();
      throw new IllegalArgumentException(
          Suggestions.unknown("preset", name, completions.isEmpty() ? valid : completions));
    }
    return grid;
  }

  // The definition has no default: a guessed sweep axis misplaces the ground by kilometres.
  private static FixedGrid custom(Overrides overrides) {
    return FixedGrid.of(
        Definition.parse(overrides.text("definition")),
        Definition.CGMS.viewpoint(Decimals.parse("lon", overrides.text("lon"))),
        ScanLattice.centred(
            Decimals.parseWhole("size", overrides.text("size")),
            Decimals.parse("step_urad", overrides.text("step_urad"))));
  }

  static String format(FixedGrid grid) {
    FixedGrid preset = Presets.named(grid.preset());
    Viewpoint viewpoint = grid.viewpoint();
    ScanLattice lattice = grid.lattice();
    StringJoiner text = new StringJoiner(",").add(grid.preset());
    add(text, "lon", viewpoint.lonDeg(), preset == null ? Double.NaN : preset.frameLonDeg());

    Viewpoint implied = grid.definition().viewpoint(viewpoint.lonDeg());
    if (preset != null && sameEarth(preset.viewpoint(), viewpoint)) {
      implied = viewpoint;
      if (preset.definition() != grid.definition()) {
        text.add("sweep=" + grid.definition().sweepAxis());
      }
    } else {
      text.add("definition=" + grid.definition());
    }
    add(text, "distance_m", viewpoint.distanceM(), implied.distanceM());
    add(text, "a_m", viewpoint.equatorialRadiusM(), implied.equatorialRadiusM());
    add(text, "b_m", viewpoint.polarRadiusM(), implied.polarRadiusM());

    double centre = preset == null ? (grid.lines() - 1) / 2.0 : defaultCentre(preset, grid.lines());
    double stepUrad = preset == null ? Double.NaN : preset.lattice().colStepUrad();
    add(text, "size", lattice.size(), preset == null ? Double.NaN : preset.lines());
    add(text, "step_urad", lattice.colStepUrad(), stepUrad);
    add(text, "line_step_urad", lattice.lineStepUrad(), lattice.colStepUrad());
    add(text, "centre_line", lattice.centreLine(), centre);
    add(text, "centre_col", lattice.centreCol(), centre);
    add(text, "tile", grid.tileSize(), FixedGrid.DEFAULT_TILE_SIZE);
    return text.toString();
  }

  private static boolean sameEarth(Viewpoint one, Viewpoint other) {
    return one.distanceM() == other.distanceM()
        && one.equatorialRadiusM() == other.equatorialRadiusM()
        && one.polarRadiusM() == other.polarRadiusM();
  }

  private static void add(StringJoiner text, String key, double value, double implied) {
    if (value != implied) {
      text.add(key + "=" + Decimals.format(value));
    }
  }

  private static final class Overrides {
    private final Map<String, String> values = new HashMap<>();

    Overrides(String[] fields, List<String> keys) {
      for (int i = 1; i < fields.length; i++) {
        String[] pair = fields[i].split("=", 2);
        if (pair.length < 2) {
          throw new IllegalArgumentException("expected key=value, not '" + fields[i] + "'");
        }
        if (!keys.contains(pair[0])) {
          throw new IllegalArgumentException(Suggestions.unknown("key", pair[0], keys));
        }
        if (values.put(pair[0], pair[1]) != null) {
          throw new IllegalArgumentException(pair[0] + " is given twice");
        }
      }
    }

    boolean has(String key) {
      return values.containsKey(key);
    }

    String text(String key) {
      String value = values.get(key);
      if (value == null) {
        throw new IllegalArgumentException("a custom grid needs " + key + "=");
      }
      return value;
    }

    double number(String key, double otherwise) {
      return has(key) ? Decimals.parse(key, text(key)) : otherwise;
    }

    int whole(String key, int otherwise) {
      return has(key) ? Decimals.parseWhole(key, text(key)) : otherwise;
    }
  }
}
