package org.fixedgrid.regrid;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.place.Relief;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scene;
import org.jspecify.annotations.Nullable;

/** Fills target tiles from source rows, with the method and packing that suit one band. */
final class TileKernel {
  private final Grid target;
  private final TileNavigation navigation;
  // All that the positions depend on.
  private final List<Object> geometry;
  private final String targetName;
  private final PixelShift shift;
  private final boolean samePixels;
  private final Resampling method;
  private final @Nullable Packing packing;
  private final @Nullable GeoBox bbox;
  private final @Nullable CloudCover clouds;
  private final CellMap.Sums sums = new CellMap.Sums();
  private short[] stored = new short[0];
  private float[] values = new float[0];

  /** The navigation of one tile. Only clouds need its {@code ground}. */
  record Maps(
      Window tile,
      PullMap pull,
      @Nullable CellMap cells,
      @Nullable TileGround ground,
      Window reach) {}

  TileKernel(
      Scene scene, Regridding regridding, @Nullable Relief relief, @Nullable CloudCover clouds) {
    FixedGrid source = scene.grid();
    Band band = scene.band();
    this.target = regridding.target().gridFor(source);
    this.navigation = new TileNavigation(source, target, relief);
    this.geometry = List.of(source, target, Optional.ofNullable(regridding.placing().terrain()));
    this.targetName = target.toString();
    this.shift = PixelShift.of(scene, regridding);
    boolean ownGrid = regridding.keepsPixels(source);
    this.samePixels = ownGrid && shift.isZero();
    if (band.kind() == Kind.CLASS || (ownGrid && shift.isWhole())) {
      this.method = Resampling.NEAREST;
    } else {
      // Among pixels of one size, the average by area is the bilinear one.
      this.method = ownGrid ? Resampling.BILINEAR : regridding.resampling();
    }
    this.packing = regridding.precision() == Precision.PACKED ? packing(band, method) : null;
    this.bbox = regridding.bbox();
    this.clouds = clouds;
  }

  // Values between an integer product's own steps would be rounded back onto them.
  private static @Nullable Packing packing(Band band, Resampling method) {
    if (method == Resampling.NEAREST || band.packing() == null) {
      return band.packing();
    }
    return switch (band.kind()) {
      case TEMPERATURE -> Packing.KELVIN;
      case REFLECTANCE -> Packing.REFLECTANCE;
      case QUANTITY, CLASS -> null;
    };
  }

  Grid target() {
    return target;
  }

  /** How far beyond a footprint's reach a tile may find its pixels. */
  int marginPixels() {
    return Math.max(navigation.marginPixels(), clouds == null ? 0 : clouds.marginPixels())
        + (int) Math.ceil(Math.hypot(shift.lines(), shift.cols()));
  }

  /** Nearest only moves pixels, so it can move them already packed. */
  @Nullable Packing sourcePacking() {
    return method == Resampling.NEAREST ? packing : null;
  }

  Maps maps(Window tile) {
    if (samePixels) {
      return new Maps(tile, PullMapBuilder.identity(tile), null, null, tile);
    }
    // After a shift by a fraction, the nearest pixel depends on the position within it.
    double tolerance =
        method == Resampling.BILINEAR || !shift.isWhole() || clouds != null
            ? PullMapBuilder.INTERPOLATION_TOLERANCE
            : PullMapBuilder.SAME_PIXEL;
    PullMap pull =
        NavigationCache.cached(
                PullMap.class,
                () -> PullMapBuilder.build(navigation, tile, tolerance),
                geometry,
                tile,
                tolerance)
            .minus(shift);
    CellMap cells =
        method == Resampling.AVERAGE
            ? NavigationCache.cached(
                CellMap.class, () -> new CellMap(navigation, tile), geometry, tile)
            : null;
    Window averaged = cells == null ? Window.EMPTY : shift.pixelsShowing(cells.reach());
    Window reach = pull.reach().union(averaged);
    if (clouds == null) {
      return new Maps(tile, pull, cells, null, reach);
    }
    TileGround ground =
        navigation.hasRelief()
            ? NavigationCache.cached(TileGround.class, () -> groundOnRelief(tile), geometry, tile)
                .minus(shift)
            : new TileGround(pull, null);
    reach = TileNavigation.widen(reach.union(ground.feet().reach()), clouds.marginPixels());
    return new Maps(tile, pull, cells, ground, reach);
  }

  private TileGround groundOnRelief(Window tile) {
    return new TileGround(
        PullMapBuilder.build(
            navigation.onEllipsoid(), tile, PullMapBuilder.INTERPOLATION_TOLERANCE),
        navigation.heightsM(tile));
  }

  /** The rows must hold all of the maps' reach. */
  Raster fill(Maps maps, SourceRows rows) {
    Window tile = maps.tile();
    int pixels = (int) tile.pixels();
    CloudTile sky =
        clouds == null
            ? null
            : clouds.over(Objects.requireNonNull(maps.ground()), maps.reach(), rows);
    Packing packed = rows.packing();
    if (packed != null) {
      stored = stored.length < pixels ? new short[pixels] : stored;
      Arrays.fill(stored, 0, pixels, SourceRows.MISSING);
      Nearest.pull(maps.pull(), rows.window(), rows.stored(), stored);
      if (sky != null) {
        sky.cover(stored);
      }
      crop(tile, (from, to) -> Arrays.fill(stored, from, to, SourceRows.MISSING));
      return Raster.ofStored(targetName, tile, packed, stored);
    }
    values = values.length < pixels ? new float[pixels] : values;
    Arrays.fill(values, 0, pixels, Float.NaN);
    CellMap cells = maps.cells();
    boolean pulls = cells == null || !cells.fillsTile(shift.shownBy(rows.window()));
    if (method == Resampling.BILINEAR) {
      Bilinear.pull(maps.pull(), rows.window(), rows.values(), values);
    } else if (pulls) {
      Nearest.pull(maps.pull(), rows.window(), rows.values(), values);
    }
    if (cells != null) {
      average(cells, rows, sky == null ? null : sky.retouch(shift));
      blankSpace(tile);
    }
    if (sky != null && pulls) {
      sky.cover(method, cells == null ? null : sums, values);
    }
    crop(tile, (from, to) -> Arrays.fill(values, from, to, Float.NaN));
    return Raster.ofValues(targetName, tile, packing, values);
  }

  private void average(CellMap cells, SourceRows rows, CellMap.@Nullable Retouch retouch) {
    if (shift.isZero()) {
      float[][] held = rows.values();
      cells.average(rows.window(), row -> held[row], retouch, values, sums);
    } else {
      Window shown = shift.shownBy(rows.window()).intersection(cells.reach());
      cells.average(shown, new ShiftedRows(rows, shift, shown), retouch, values, sums);
    }
  }

  // Ground can fall in the corner of a limb pixel whose centre, being in space, has no position.
  private void blankSpace(Window tile) {
    if (target instanceof FixedGrid fixed) {
      EarthSpans spans = EarthSpans.of(fixed);
      for (int i = 0; i < tile.height(); i++) {
        Window earth = spans.at(tile.firstLine() + i).intersection(tile);
        int row = i * tile.width();
        int first = earth.isEmpty() ? 0 : earth.firstCol() - tile.firstCol();
        Arrays.fill(values, row, row + first, Float.NaN);
        Arrays.fill(values, row + first + earth.width(), row + tile.width(), Float.NaN);
      }
    }
  }

  private void crop(Window tile, Crop.Blanker blanker) {
    GeoBox box = bbox;
    if (box != null) {
      NavigationCache.cached(Crop.class, () -> new Crop(target, tile, box), target, tile, box)
          .apply(blanker);
    }
  }
}
