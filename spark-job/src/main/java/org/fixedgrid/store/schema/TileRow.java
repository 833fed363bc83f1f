package org.fixedgrid.store.schema;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.read.scene.Possible;

/**
 * One row of a dataset: one tile of one band of one scan.
 *
 * @param layers further rasters, one for each of {@link DatasetInfo#layers}
 */
public record TileRow(TileLabel label, Raster raster, TileStats stats, List<Raster> layers)
    implements Serializable {

  /** The limb lies 81 degrees from the sub-satellite point, and this is 72. */
  private static final double CLEAR_OF_LIMB_COSINE = 0.3;

  public TileRow(TileLabel label, Raster raster, List<Raster> layers) {
    this(label, raster, TileStats.of(raster), layers);
  }

  /**
   * A value of its kind that cannot be. At the limb a pixel is partly space, so one that is too low
   * counts only where the whole tile is clear of the limb.
   */
  public Optional<Float> impossibleValue() {
    Possible possible = Possible.of(label.kind(), label.wavelengthUm());
    if (stats.max() > possible.most()) {
      return Optional.of(stats.max());
    }
    boolean isLow =
        stats.min() < possible.least() && (stats.mean() < possible.least() || isClearOfLimb());
    return isLow ? Optional.of(stats.min()) : Optional.empty();
  }

  private boolean isClearOfLimb() {
    Window valid = raster.validWindow();
    Grid grid = Grid.parse(raster.grid());
    double lonDeg = FixedGrid.parse(label.sourceGrid()).viewpoint().lonDeg();
    return IntStream.range(0, 4)
        .mapToObj(
            corner ->
                grid.lonLat(
                    corner < 2 ? valid.firstLine() : valid.endLine() - 1,
                    corner % 2 == 0 ? valid.firstCol() : valid.endCol() - 1))
        .allMatch(
            at ->
                Math.cos(Math.toRadians(at.latDeg()))
                        * Math.cos(Math.toRadians(at.lonDeg() - lonDeg))
                    > CLEAR_OF_LIMB_COSINE);
  }

  /** Such a row is left out of a dataset. */
  public boolean isEmpty() {
    return stats.validCount() == 0;
  }
}
