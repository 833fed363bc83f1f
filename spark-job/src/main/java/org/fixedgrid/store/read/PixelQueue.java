package org.fixedgrid.store.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.ListedRow.InFile;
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

  /** The reader's, when these pages were fetched. Another queue may have used it since. */
  private long batch;

  /** Takes pixels in the form of a raster's data, from an offset. The array is used again. */
  public interface PixelSink {
    void add(@Nullable Packing packing, byte[] data, int offset);
  }

  /** Of rows of one tile, from any datasets. */
  public PixelQueue(PageReader pages, List<ListedRow> order, Window window) {
    this.pages = pages;
    this.order = order;
    this.window = window;
  }

  /** Hands over the next row's pixels. */
  public void next(PixelSink sink) {
    read(next, next, next + 1, sink);
    next++;
  }

  /** For each of the next rows, what reads its pixels into a new array, if that is ever asked. */
  public List<Supplier<byte[]>> nextOnDemand(int count) {
    int first = next;
    next += count;
    List<Supplier<byte[]>> readers = new ArrayList<>();
    IntStream.range(first, next).forEach(row -> readers.add(() -> copy(row, first, first + count)));
    return readers;
  }

  private byte[] copy(int row, int first, int end) {
    byte[] copy = new byte[(int) window.pixels() * Raster.pixelBytes(order.get(row).packing())];
    read(
        row,
        first,
        end,
        (packing, data, offset) -> System.arraycopy(data, offset, copy, 0, copy.length));
    return copy;
  }

  /** One of the rows from {@code first} until {@code end}, which are fetched together. */
  private void read(int index, int first, int end, PixelSink sink) {
    ListedRow row = order.get(index);
    if (row.place() instanceof InFile place) {
      if (batch != pages.batch() || !fetched.containsKey(place)) {
        fetchBatch(first, end);
      }
      decompress(place, Raster.pixelBytes(row.packing()));
      if (place.isCompact()) {
        sink.add(row.packing(), decoded, 0);
      } else {
        sink.add(row.packing(), plain, Integer.BYTES);
      }
    } else {
      sink.add(null, ((ListedRow.Gathered) row.place()).page().value(), 0);
    }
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

  private void fetchBatch(int first, int end) {
    List<InFile> places = new ArrayList<>();
    long bytes = 0;
    for (int i = first; i < end || (i < order.size() && bytes < BATCH_BYTES); i++) {
      if (order.get(i).place() instanceof InFile place) {
        places.add(place);
        bytes += place.group().bytes(COLUMN) / place.group().rows();
      }
    }
    places.sort(FILE_ORDER);
    pages.forget();
    batch = pages.batch();
    fetched.clear();
    for (InFile place : places) {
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
