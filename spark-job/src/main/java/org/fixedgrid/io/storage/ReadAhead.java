package org.fixedgrid.io.storage;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A remote file, fetched in few requests: waiting for one takes as long as some megabytes do.
 *
 * <p>A read in a new place fetches a little around it, and a read that goes on from an earlier one
 * fetches four times as much as that did. A file that is gone through again is copied to scratch.
 */
public final class ReadAhead implements Content {
  private static final int FIRST_BYTES = 512 << 10;
  private static final int GROWTH = 4;
  private static final int LARGEST_BYTES = 8 << 20;
  private static final int HELD_BYTES = 48 << 20;

  private final Content remote;
  private final OutsideFailure outside;
  private final Deque<Extent> held = new ArrayDeque<>();
  private final boolean atOnce;
  private long fetchedBytes;
  private @Nullable Spool copy;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Extent(long start, byte[] bytes) {
    long end() {
      return start + bytes.length;
    }
  }

  /** A file of which most is expected to be read is fetched whole, if it is not large. */
  public ReadAhead(Content remote, long expectedBytes, OutsideFailure outside) {
    this.remote = remote;
    this.outside = outside;
    this.atOnce = remote.size() <= HELD_BYTES && remote.size() / 2 < expectedBytes;
  }

  @Override
  public long size() {
    return remote.size();
  }

  @Override
  public int read(long position, byte[] buffer, int offset, int length) {
    if (copy == null && size() > HELD_BYTES && fetchedBytes > size() + HELD_BYTES) {
      copy = copyAll();
    }
    if (copy != null) {
      return copy.read(position, buffer, offset, length, outside);
    }
    int count = available(position, length);
    for (int done = 0; done < count; ) {
      long at = position + done;
      Extent extent = extentAt(at, count - done);
      int piece = (int) Math.min(count - done, extent.end() - at);
      System.arraycopy(extent.bytes, (int) (at - extent.start), buffer, offset + done, piece);
      done += piece;
    }
    return count;
  }

  private Extent extentAt(long position, int wanted) {
    long ahead = 0;
    for (Extent extent : held) {
      if (position >= extent.start && position < extent.end()) {
        return extent;
      } else if (position >= extent.end() && position < extent.end() + FIRST_BYTES) {
        ahead = Math.max(ahead, (long) GROWTH * extent.bytes.length);
      }
    }
    if (atOnce) {
      return fetch(0, (int) size());
    } else if (ahead > 0 || wanted > FIRST_BYTES / 2) {
      return fetch(position, (int) Math.min(LARGEST_BYTES, Math.max(ahead, wanted)));
    }
    // HDF5 points backward as well as forward.
    return fetch(
        Math.max(0, Math.min(position - FIRST_BYTES / 4, size() - FIRST_BYTES)), FIRST_BYTES);
  }

  private Extent fetch(long start, int length) {
    Extent extent = new Extent(start, new byte[available(start, length)]);
    fetchedBytes += remote.read(start, extent.bytes, 0, extent.bytes.length);
    held.addFirst(extent);
    while (held.stream().mapToLong(each -> each.bytes.length).sum() > HELD_BYTES) {
      held.removeLast();
    }
    return extent;
  }

  private Spool copyAll() {
    held.clear();
    byte[] buffer = new byte[LARGEST_BYTES];
    Spool spool = Spool.create(outside);
    try {
      while (spool.size() < size()) {
        spool.append(buffer, remote.read(spool.size(), buffer, 0, buffer.length), outside);
      }
      return spool;
    } catch (RuntimeException e) {
      spool.close();
      throw e;
    }
  }

  @Override
  public void close() {
    held.clear();
    remote.close();
    if (copy != null) {
      copy.close();
    }
  }
}
