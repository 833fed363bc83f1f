package org.fixedgrid.store.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.store.history.ListedRow.InFile;
import org.fixedgrid.store.parquet.PageReader;
import org.jspecify.annotations.Nullable;

/**
 * Gives the pixels of rows in any order, and yet reads the files forward: it fetches the next few
 * dozen megabytes of pages in the files' order, and decompresses each when its turn comes.
 */
public final class PixelQueue {
  private static final String COLUMN = "raster.data";
  private static final long BATCH_BYTES = 64 << 20;
  private static final Comparator<InFile> FILE_ORDER =
      Comparator.comparing(InFile::path)
          .thenComparingLong(place -> place.group().start(COLUMN))
          .thenComparingInt(InFile::row);

  private final PageReader pages;
  private final List<ListedRow> order;
  private final Window window;
  private final Map<InFile, PageReader.Fetched> fetched = new HashMap<>();
  private byte[] plain = new byte[0];
  private byte[] decoded = new byte[0];
  private int next;

  /** Takes pixels in the form of a raster's data, from an offset. The array is used again. */
  public interface PixelSink {
    void add(@Nullable Packing packing, byte[] data, int offset);
  }

  /** Of rows of one tile, from any datasets. Only the newest queue of a reader may be used. */
  public PixelQueue(PageReader pages, List<ListedRow> order, Window window) {
    this.pages = pages;
    this.order = order;
    this.window = window;
  }

  /** Hands over the next row's pixels. */
  public void next(PixelSink sink) {
    ListedRow row = order.get(next);
    if (row.place() instanceof InFile place) {
      if (!fetched.containsKey(place)) {
        fetchBatch();
      }
      decompress(place, row.packing() == null ? Float.BYTES : Short.BYTES);
      if (place.isCompact()) {
        sink.add(row.packing(), decoded, 0);
      } else {
        sink.add(row.packing(), plain, Integer.BYTES);
      }
    } else {
      sink.add(null, ((ListedRow.Gathered) row.place()).page().value(), 0);
    }
    next++;
  }

  private void decompress(InFile place, int pixelBytes) {
    PageReader.Fetched page = Objects.requireNonNull(fetched.get(place));
    try {
      int valueBytes = page.rawBytes() - Integer.BYTES;
      if (!place.isCompact() && valueBytes != window.pixels() * pixelBytes) {
        throw new IOException("a raster does not have the size of its tile");
      }
      plain = plain.length < page.rawBytes() ? new byte[page.rawBytes()] : plain;
      pages.decompress(page, plain);
      if (place.isCompact()) {
        decoded = pages.decoder().decode(plain, Integer.BYTES, valueBytes, window);
      }
    } catch (IOException | RuntimeException e) {
      throw FileRows.failure(place.path(), e);
    }
  }

  private void fetchBatch() {
    List<InFile> batch = new ArrayList<>();
    long bytes = 0;
    for (int i = next; i < order.size() && bytes < BATCH_BYTES; i++) {
      if (order.get(i).place() instanceof InFile place) {
        batch.add(place);
        bytes += place.group().bytes(COLUMN) / place.group().rows();
      }
    }
    batch.sort(FILE_ORDER);
    pages.forget();
    fetched.clear();
    for (InFile place : batch) {
      try {
        if (!fetched.containsKey(place)) {
          fetched.put(place, pages.fetch(place.group(), COLUMN, place.row()));
        }
      } catch (IOException | RuntimeException e) {
        throw FileRows.failure(place.path(), e);
      }
    }
  }
}
