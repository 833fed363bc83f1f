package org.fixedgrid.regrid;

import java.io.Serializable;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.place.Placing;
import org.jspecify.annotations.Nullable;

/**
 * All that decides a scene's tiles.
 *
 * @param bbox target pixels whose centres lie outside it are missing
 */
public record Regridding(
    Target target,
    Resampling resampling,
    Precision precision,
    @Nullable GeoBox bbox,
    Placing placing)
    implements Serializable {

  /** Whether the target has a source's own pixels, each in its place but for a shift. */
  boolean keepsPixels(FixedGrid source) {
    return placing.terrain() == null
        && placing.cloudHeight() == null
        && target.gridFor(source) instanceof FixedGrid fixed
        && fixed.equals(fixed.with(source.definition(), source.viewpoint(), source.lattice()));
  }

  public Regridding with(Placing other) {
    return new Regridding(target, resampling, precision, bbox, other);
  }
}
