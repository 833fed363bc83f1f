package org.fixedgrid.regrid;

import org.jspecify.annotations.Nullable;

/**
 * The ground of a tile, for the clouds above it.
 *
 * @param feet where its pixels would appear in the source if they lay on the ellipsoid
 * @param heightsM of each pixel; null if they do lie on it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
record TileGround(PullMap feet, short @Nullable [] heightsM) implements NavigationCache.Entry {
  TileGround minus(PixelShift shift) {
    return new TileGround(feet.minus(shift), heightsM);
  }

  @Override
  public int bytes() {
    return feet.bytes() + (heightsM == null ? 0 : heightsM.length * Short.BYTES);
  }
}
