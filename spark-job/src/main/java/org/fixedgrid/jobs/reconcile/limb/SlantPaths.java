package org.fixedgrid.jobs.reconcile.limb;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.fixedgrid.jobs.reconcile.match.ViewGeometry;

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
              (ViewGeometry tile, SlantPaths paths) -> paths.packedZeniths.length * PIXEL_BYTES)
          .executor(Runnable::run)
          .build();

  private final short[] packedZeniths;
  private final int greatest;
  private final Map<Integer, float[]> slants = new ConcurrentHashMap<>();
  private final Map<Integer, float[]> versines = new ConcurrentHashMap<>();

  public SlantPaths(short[] packedZeniths) {
    this.packedZeniths = packedZeniths;
    int most = 0;
    for (short zenith : packedZeniths) {
      most = Math.max(most, zenith);
    }
    greatest = most;
  }

  /** Of a whole tile. */
  public static SlantPaths of(ViewGeometry tile) {
    return OF_TILES.get(tile, unused -> new SlantPaths(tile.packedZeniths()));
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
    return slants.computeIfAbsent(limit(maxZenithDeg), limit -> lookUp(SLANTS, limit));
  }

  /** Shared, so not to be changed. */
  float[] versines(double maxZenithDeg) {
    return versines.computeIfAbsent(limit(maxZenithDeg), limit -> lookUp(VERSINES, limit));
  }

  // Limits that no pixel reaches are all one.
  private int limit(double maxZenithDeg) {
    return Math.min(greatest, packed(maxZenithDeg));
  }

  private float[] lookUp(float[] table, int limit) {
    float[] found = new float[packedZeniths.length];
    for (int i = 0; i < found.length; i++) {
      found[i] = table[Math.min(packedZeniths[i], limit)];
    }
    return found;
  }
}
