package org.fixedgrid.intercal.limb;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.Scratch;
import org.fixedgrid.intercal.pixels.ViewGeometry;

/**
 * How slantwise one satellite sees some pixels, which all its bands share: F = -ln cos z and 1 -
 * cos z, for the view zenith z. A view beyond a limit counts as one at the limit.
 */
public final class SlantPaths {
  private static final double ZENITH_STEP_DEG = ViewGeometry.ZENITH_PACKING.scaleFactor();

  /** With its geometry, and both factors for a few limits. */
  private static final int PIXEL_BYTES = 40;

  // For each packed zenith, which spares a logarithm for each pixel.
  private static final float[] SLANTS = byZenith(cosine -> -Math.log(cosine));
  private static final float[] VERSINES = byZenith(cosine -> 1 - cosine);

  /** A task keeps to one tile for many slots, so a few are enough. */
  private static final Cache<ViewGeometry, SlantPaths> OF_TILES =
      Caffeine.newBuilder()
          .maximumWeight(Runtime.getRuntime().maxMemory() / 50)
          .weigher(
              (ViewGeometry tile, SlantPaths paths) -> tile.packedZeniths().length * PIXEL_BYTES)
          .executor(Runnable::run)
          .build();

  private enum Factor {
    SLANT,
    VERSINE
  }

  private record Limited(Factor factor, int packedZenith) {}

  private final int greatest;
  private final Function<Limited, float[]> lookUp;
  private final Map<Limited, float[]> found = new ConcurrentHashMap<>();

  public SlantPaths(short[] packedZeniths) {
    this(greatest(packedZeniths), wanted -> lookUp(packedZeniths, wanted));
  }

  private SlantPaths(int greatest, Function<Limited, float[]> lookUp) {
    this.greatest = greatest;
    this.lookUp = lookUp;
  }

  /** Of a whole tile. */
  public static SlantPaths of(ViewGeometry tile) {
    return OF_TILES.get(tile, unused -> new SlantPaths(tile.packedZeniths()));
  }

  /** Of some of these pixels. */
  public SlantPaths at(PixelRuns pixels, Scratch scratch) {
    return new SlantPaths(greatest, wanted -> pixels.pick(factors(wanted), scratch));
  }

  private static int greatest(short[] packedZeniths) {
    int most = 0;
    for (short zenith : packedZeniths) {
      most = Math.max(most, zenith);
    }
    return most;
  }

  private static float[] byZenith(DoubleUnaryOperator ofCosine) {
    float[] table = new float[packed(90) + 1];
    for (int i = 0; i < table.length; i++) {
      table[i] = (float) ofCosine.applyAsDouble(Math.cos(Math.toRadians(i * ZENITH_STEP_DEG)));
    }
    return table;
  }

  static int packed(double zenithDeg) {
    return (int) Math.round(zenithDeg / ZENITH_STEP_DEG);
  }

  static float slant(int packedZenith) {
    return SLANTS[packedZenith];
  }

  static float versine(int packedZenith) {
    return VERSINES[packedZenith];
  }

  /** Shared, so not to be changed. */
  float[] slants(double maxZenithDeg) {
    return factors(limited(Factor.SLANT, maxZenithDeg));
  }

  /** Shared, so not to be changed. */
  float[] versines(double maxZenithDeg) {
    return factors(limited(Factor.VERSINE, maxZenithDeg));
  }

  // Limits that no pixel reaches are all one.
  private Limited limited(Factor factor, double maxZenithDeg) {
    return new Limited(factor, Math.min(greatest, packed(maxZenithDeg)));
  }

  private float[] factors(Limited wanted) {
    return found.computeIfAbsent(wanted, lookUp);
  }

  private static float[] lookUp(short[] packedZeniths, Limited wanted) {
    float[] table = wanted.factor == Factor.SLANT ? SLANTS : VERSINES;
    float[] found = new float[packedZeniths.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = table[Math.min(packedZeniths[i], wanted.packedZenith)];
    }
    return found;
  }
}
