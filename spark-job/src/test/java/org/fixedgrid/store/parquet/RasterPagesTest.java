package org.fixedgrid.store.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntBinaryOperator;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.StoredTile.Pixels;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class RasterPagesTest {
  private static final int SIDE = 128;
  private final Random random = new Random(1);

  @Test
  void anImageOfCountsBecomesCompact() {
    assertThat(dtype(Packing.WHOLE, (y, x) -> 37 * (x + y + random.nextInt(8))))
        .isEqualTo("compact16");
  }

  @Test
  void whatWouldNotGainStaysPlain() {
    assertThat(dtype(Packing.WHOLE, (y, x) -> random.nextInt(60_000))).isEqualTo("uint16");
    assertThat(dtype(Packing.WHOLE, (y, x) -> 7)).isEqualTo("uint16");
    assertThat(dtype(null, (y, x) -> x + y)).isEqualTo("float32");
  }

  @Test
  void noDegreeOfNoiseMakesAPageLarger() {
    for (int noise = 1; noise < 60_000; noise += 1 + noise / 2) {
      int bound = noise;
      dtype(Packing.WHOLE, (y, x) -> random.nextInt(bound));
      dtype(Packing.WHOLE, (y, x) -> random.nextInt(50) == 0 ? random.nextInt(bound) : 0);
    }
  }

  /** Also checks that the page holds the pixels, and is no larger than a plain one. */
  private static String dtype(@Nullable Packing packing, IntBinaryOperator valueAt) {
    float[] values = new float[SIDE * SIDE];
    for (int i = 0; i < values.length; i++) {
      values[i] = valueAt.applyAsInt(i / SIDE, i % SIDE);
    }
    Raster raster = Raster.ofValues("latlon-0.05", new Window(0, 0, SIDE, SIDE), packing, values);
    try (RasterPages plain = new RasterPages(Encoding.PLAIN);
        RasterPages compact = new RasterPages(Encoding.COMPACT)) {
      Pixels<ParquetPage> stored = compact.of(raster);
      assertThat(stored.raster(ParquetPage::value).data()).isEqualTo(raster.data());
      assertThat(stored.data().zstd().length)
          .isLessThanOrEqualTo(plain.of(raster).data().zstd().length);
      return stored.dtype();
    }
  }
}
