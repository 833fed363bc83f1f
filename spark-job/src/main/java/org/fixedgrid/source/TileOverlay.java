package org.fixedgrid.source;

import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.GridConversion;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Coverage.Patch;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/** Joins the rows that one tile of a scene has from several grids or runs: each place once. */
public final class TileOverlay {
  private TileOverlay() {}

  /**
   * At most one row for each target grid. A pixel is the finest source's that has a value for it.
   *
   * @param rows of equally fine ones, the first wins
   * @param coverage of the whole scene
   */
  public static List<TileRow> of(List<TileRow> rows, Coverage coverage, Target target) {
    List<TileRow> joined = new ArrayList<>();
    for (List<TileRow> layers :
        rows.stream()
            .sorted(comparingLong(row -> Coverage.stepUrad(sourceGrid(row))))
            .collect(groupingBy(row -> row.raster().grid(), LinkedHashMap::new, toList()))
            .values()) {
      TileRow top = layers.get(0);
      Raster raster = top.raster();
      float[] values = raster.values();
      boolean changed = false;
      for (TileRow lower : layers.subList(1, layers.size())) {
        changed |= fill(values, lower.raster().values());
      }
      changed |= blank(values, raster, betterElsewhere(top, coverage, target));
      TileRow row =
          changed
              ? new TileRow(
                  top.label(),
                  Raster.ofValues(raster.grid(), raster.window(), sharedPacking(layers), values),
                  List.of())
              : top;
      if (!row.isEmpty()) {
        joined.add(row);
      }
    }
    return joined;
  }

  /** A row without the pixels that lie in some windows of its scan. It may be left empty. */
  public static TileRow without(TileRow row, List<Patch> windows) {
    Raster raster = row.raster();
    float[] values = raster.values();
    return blank(values, raster, windows)
        ? new TileRow(
            row.label(),
            Raster.ofValues(raster.grid(), raster.window(), raster.packing(), values),
            List.of())
        : row;
  }

  private static FixedGrid sourceGrid(TileRow row) {
    return FixedGrid.parse(row.label().sourceGrid());
  }

  private static boolean fill(float[] values, float[] lower) {
    boolean changed = false;
    for (int i = 0; i < values.length; i++) {
      if (Float.isNaN(values[i]) && !Float.isNaN(lower[i])) {
        values[i] = lower[i];
        changed = true;
      }
    }
    return changed;
  }

  // Under --to cgms or goes each source keeps its own grid, so their rows cannot become one.
  private static List<Patch> betterElsewhere(TileRow row, Coverage coverage, Target target) {
    long stepUrad = Coverage.stepUrad(sourceGrid(row));
    return coverage.patches().stream()
        .takeWhile(
            patch ->
                Coverage.stepUrad(patch.grid()) <= stepUrad
                    && !target.gridFor(patch.grid()).toString().equals(row.raster().grid()))
        .toList();
  }

  private static boolean blank(float[] values, Raster raster, List<Patch> patches) {
    boolean changed = false;
    for (List<Patch> onOneGrid : patches.stream().collect(groupingBy(Patch::grid)).values()) {
      FixedGrid grid = onOneGrid.get(0).grid();
      double[] lines = new double[values.length];
      double[] cols = new double[values.length];
      new GridConversion(Grid.parse(raster.grid()), grid).convert(raster.window(), lines, cols);
      for (Patch patch : onOneGrid) {
        Window window = patch.window();
        for (int i = 0; i < values.length; i++) {
          if (!Float.isNaN(values[i])
              && !Double.isNaN(lines[i])
              && window.contains(grid.wholeLine(lines[i]), grid.wholeCol(cols[i]))) {
            values[i] = Float.NaN;
            changed = true;
          }
        }
      }
    }
    return changed;
  }

  private static @Nullable Packing sharedPacking(List<TileRow> rows) {
    Packing packing = rows.get(0).raster().packing();
    return rows.stream().allMatch(row -> Objects.equals(row.raster().packing(), packing))
        ? packing
        : null;
  }
}
