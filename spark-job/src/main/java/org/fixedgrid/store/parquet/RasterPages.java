package org.fixedgrid.store.parquet;

import java.io.Closeable;
import java.nio.ByteBuffer;
import org.fixedgrid.internal.CompactEncoder;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.StoredTile.Pixels;
import org.fixedgrid.store.schema.TileRow;
import org.jspecify.annotations.Nullable;

/** The one place where rasters become pages, in a dataset's encoding. For one thread. */
public final class RasterPages implements Closeable {
  /** A page this small is mostly overheads, and its pixels are quickly compressed both ways. */
  private static final int SMALL_PAGE_BYTES = 4096;

  /** A tile is rough if its palette and wide numbers are more than this share of its page. */
  private static final double ROUGH_SHARE = 1.0 / 3;

  private final ParquetPage.Compressor plain = new ParquetPage.Compressor();
  private final ParquetPage.Compressor differences = ParquetPage.Compressor.forDifferences();
  private final @Nullable CompactEncoder encoder;

  public RasterPages(Encoding encoding) {
    encoder = encoding == Encoding.PLAIN ? null : new CompactEncoder();
  }

  public StoredTile<ParquetPage> of(TileRow row) {
    return StoredTile.of(row, this::of);
  }

  /** Floats stay plain, and so does a raster that would not gain. */
  public Pixels<ParquetPage> of(Raster raster) {
    return of(raster, plain);
  }

  /** The same, but sooner, for a raster that is one image less another. */
  public Pixels<ParquetPage> ofDifferences(Raster raster) {
    return of(raster, differences);
  }

  private Pixels<ParquetPage> of(Raster raster, ParquetPage.Compressor ifPlain) {
    if (encoder == null || raster.packing() == null) {
      return plain(raster, ifPlain);
    }
    ByteBuffer bytes = encoder.encode(raster);
    long besidesPixels = bytes.remaining() - raster.window().pixels();
    ParquetPage page = differences.ofValue(bytes);
    int size = page.zstd().length;
    // Compressing every tile both ways would take longer than the plain encoding alone.
    if (size < SMALL_PAGE_BYTES || besidesPixels > ROUGH_SHARE * size) {
      Pixels<ParquetPage> other = plain(raster, ifPlain);
      if (other.data().zstd().length <= size) {
        return other;
      }
    }
    return Pixels.of(raster, Raster.COMPACT16, page);
  }

  /** As a reader of the page would see it. */
  public Pixels<byte[]> uncompressed(Raster raster) {
    if (encoder == null) {
      return Pixels.of(raster, raster.dtype(), raster.data());
    }
    Pixels<ParquetPage> stored = of(raster);
    return Pixels.of(raster, stored.dtype(), stored.data().value());
  }

  private static Pixels<ParquetPage> plain(Raster raster, ParquetPage.Compressor compressor) {
    return Pixels.of(raster, raster.dtype(), compressor.ofValue(ByteBuffer.wrap(raster.data())));
  }

  @Override
  public void close() {
    plain.close();
    differences.close();
  }
}
