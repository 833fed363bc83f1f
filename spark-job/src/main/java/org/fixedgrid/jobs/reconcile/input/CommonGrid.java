package org.fixedgrid.jobs.reconcile.input;

import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.jobs.reconcile.input.ReconcileInputs.Input;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Rdds;

/** Finds the grid that all inputs share, by its pixels and not by its name. */
public final class CommonGrid {
  /** The name under which every dataset records its grid. */
  public static final String SETTING = "to";

  /** Suggested when no input is on a lat/lon grid: a fixed grid holds only one disk. */
  private static final String GLOBAL = "latlon-0.05";

  private static final List<String> CARRIED_OVER =
      List.of("resampling", "quality", "bbox", "assume-definition");

  private CommonGrid() {}

  /** If there is none, the error gives the commands that make one. */
  public static Grid of(Engine engine, ReconcileInputs inputs) throws IOException {
    Map<Input, List<Grid>> grids = new LinkedHashMap<>();
    for (Input input : inputs.all()) {
      grids.put(input, grids(input));
    }
    List<Grid> found = grids.values().stream().flatMap(List::stream).toList();
    if (found.isEmpty()) {
      throw new JobException("No scan is left in " + inputs.all().get(0).name());
    }
    if (found.stream().distinct().count() == 1) {
      return found.stream().min(Comparator.comparing(Grid::toString)).orElseThrow();
    }
    Grid aim =
        found.stream()
            .filter(grid -> grid instanceof LatLonGrid)
            .findFirst()
            .orElse(Grid.parse(GLOBAL));
    StringBuilder message = new StringBuilder("The datasets are not on one grid: ");
    message.append(
        grids.entrySet().stream()
            .map(
                each ->
                    each.getKey().name() + " is on " + StringUtils.join(each.getValue(), " and "))
            .collect(Collectors.joining("; ")));
    String joint = ". Harmonise the scenes again, then reconcile the results: ";
    for (Map.Entry<Input, List<Grid>> each : grids.entrySet()) {
      if (!each.getValue().equals(List.of(aim))) {
        message.append(joint).append(command(engine, each.getKey(), aim));
        joint = " && ";
      }
    }
    throw new JobException(message.toString());
  }

  private static List<Grid> grids(Input input) throws IOException {
    String target = input.info().settings().get(SETTING);
    if (target != null && Target.parse(target) instanceof Target.OneGrid one) {
      return List.of(one.grid());
    }
    // Each scene kept a grid of its own, which only the rows tell.
    return input.distinct(SeriesKey::grid).stream().map(Grid::parse).distinct().toList();
  }

  private static String command(Engine engine, Input input, Grid aim) throws IOException {
    StringBuilder command = new StringBuilder("fixedgrid harmonise " + scenes(engine, input));
    command.append(" --to ").append(quoted(aim.toString()));
    for (String option : CARRIED_OVER) {
      String value = input.info().settings().get(option);
      if (value != null && !value.equals("nearest") && !value.equals("any")) {
        command.append(" --").append(option).append('=').append(quoted(value));
      }
    }
    String out = StringUtils.stripEnd(input.name(), "/") + "-" + aim.toString().split(",", 2)[0];
    return command.append(" --out ").append(quoted(out)).toString();
  }

  /** The one file that a dataset was made from, or the folder that holds them all. */
  private static String scenes(Engine engine, Input input) throws IOException {
    String shared =
        new Ledger(engine.storage(), input.reader().dataset().root())
            .files(engine.workers())
            .map(files -> files.map(file -> file.path() + "/").rdd())
            .map(paths -> Rdds.reduce(paths, (x, y) -> StringUtils.getCommonPrefix(x, y)))
            .map(prefix -> prefix.substring(0, Math.max(0, prefix.lastIndexOf('/'))))
            .orElse("")
            .replaceFirst("^file:", "");
    return shared.isEmpty() || shared.endsWith("/") ? "SCENES" : quoted(shared);
  }

  private static String quoted(String word) {
    return word.matches("[\\w./:,=+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
