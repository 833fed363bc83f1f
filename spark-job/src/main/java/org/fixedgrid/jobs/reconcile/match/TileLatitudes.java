package org.fixedgrid.jobs.reconcile.match;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;

/** The latitudes of a tile's pixels. A task keeps to one tile for a day, so few are kept. */
public final class TileLatitudes {
  private static final long CACHE_BYTES = Runtime.getRuntime().maxMemory() / 50;

  private record Key(Grid grid, Window window) {}

  private static final Cache<Key, TileLatitudes> CACHE =
      Caffeine.newBuilder()
          .maximumWeight(CACHE_BYTES)
          .weigher((Key key, TileLatitudes tile) -> tile.degrees.length * Float.BYTES)
          .executor(Runnable::run)
          .build();

  private final float[] degrees;
  private final float southDeg;
  private final float northDeg;

  public static TileLatitudes of(ViewStack stack) {
    return CACHE.get(new Key(stack.grid(), stack.window()), TileLatitudes::new);
  }

  // An averaged pixel on the limb can have a value though its centre is in space.
  private TileLatitudes(Key key) {
    int pixels = (int) key.window.pixels();
    double[] exact = new double[pixels];
    key.grid.lonLat(key.window, new double[pixels], exact);
    DoubleSummaryStatistics known =
        Arrays.stream(exact).filter(Double::isFinite).summaryStatistics();
    double mean = known.getAverage();
    degrees = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      degrees[i] = (float) (Double.isNaN(exact[i]) ? mean : exact[i]);
    }
    southDeg = (float) Math.min(mean, known.getMin());
    northDeg = (float) Math.max(mean, known.getMax());
  }

  /** Row by row; shared, so not to be changed. */
  public float[] degrees() {
    return degrees;
  }

  public float southDeg() {
    return southDeg;
  }

  public float northDeg() {
    return northDeg;
  }
}
