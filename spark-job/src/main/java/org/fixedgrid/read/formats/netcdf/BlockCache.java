package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.SeekableByteChannel;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.SourceChannel;
import org.fixedgrid.read.scene.Limits;

/**
 * A file as both libraries see it. An HDF5 header is hundreds of small structures, each of which
 * would be a call to the system, so small reads come from a few cached pages.
 */
final class BlockCache {
  private static final int PAGE_BYTES = 32 << 10;
  private static final int MAX_PAGES = 128;
  // The largest real headers take under a hundredth of this.
  private static final int MAX_HEADER_READS = 2_000_000;

  private final Source source;
  private final Map<Long, byte[]> pages = new LinkedHashMap<>(16, 0.75f, true);
  private int reads;

  BlockCache(Source source) {
    this.source = source;
  }

  Source source() {
    return source;
  }

  /**
   * Runs one call of a library. Both trust a header: they follow a structure that holds itself for
   * ever, and allocate whatever size it claims.
   */
  <T> T bounded(Source.Action<T> call) {
    try {
      return attempt(call);
    } catch (OutOfMemoryError first) {
      if (heapIsRoomy()) {
        try {
          T unused = attempt(call);
        } catch (OutOfMemoryError again) {
          if (heapIsRoomy()) {
            throw new BadInputException(
                "The file is damaged: its header claims more memory than any real one; fetch it again");
          }
        }
      }
      throw source.outOfMemory(first);
    }
  }

  private <T> T attempt(Source.Action<T> call) {
    reads = 0;
    try {
      return call.run();
    } catch (AssertionError e) {
      throw new BadInputException("The file is damaged (" + e + "); fetch it again", e);
    } catch (IOException | RuntimeException e) {
      OutOfMemoryError wrapped = ExceptionUtils.throwableOfType(e, OutOfMemoryError.class);
      if (wrapped != null) {
        throw wrapped;
      }
      throw e instanceof IOException io ? new UncheckedIOException(io) : (RuntimeException) e;
    }
  }

  // To fail twice with so much free, a call must ask for more than any block may have.
  private static boolean heapIsRoomy() {
    Runtime runtime = Runtime.getRuntime();
    runtime.gc();
    long freeBytes = runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
    return freeBytes > 2L * Limits.MAX_BLOCK_BYTES;
  }

  void spend() {
    if (++reads > MAX_HEADER_READS) {
      throw new BadInputException("The file is damaged: its header never ends; fetch it again");
    }
  }

  /** Reads up to {@code length} bytes, fewer only at the end of the file; -1 if there are none. */
  int read(long from, byte[] into, int offset, int length) throws IOException {
    spend();
    if (from >= size()) {
      return -1;
    }
    if (length >= PAGE_BYTES || from < 0) {
      return source.read(from, into, offset, length);
    }
    int count = (int) Math.min(length, size() - from);
    for (int done = 0; done < count; ) {
      byte[] page = page((from + done) / PAGE_BYTES);
      int start = (int) ((from + done) % PAGE_BYTES);
      int piece = Math.min(count - done, page.length - start);
      System.arraycopy(page, start, into, offset + done, piece);
      done += piece;
    }
    return count;
  }

  /** For a library that seeks. */
  SeekableByteChannel channel() {
    return new SourceChannel(this::read, size());
  }

  private byte[] page(long number) throws IOException {
    byte[] page = pages.get(number);
    if (page == null) {
      long start = number * PAGE_BYTES;
      page = source.bytes(start, (int) Math.min(PAGE_BYTES, size() - start));
      if (pages.size() == MAX_PAGES) {
        pages.remove(pages.keySet().iterator().next());
      }
      pages.put(number, page);
    }
    return page;
  }

  long size() {
    return source.size();
  }
}
