package org.fixedgrid.io.storage;

import java.util.Arrays;

/**
 * Bytes that can be read at any position: a stored file, a stretch of one, or what either expands
 * to. A fault of the file shows as a {@link BadInputException}.
 */
public interface Content extends AutoCloseable {
  long size();

  /** Reads up to {@code length} bytes, fewer only at the end; returns how many. */
  int read(long position, byte[] buffer, int offset, int length);

  /** As {@link #read}, but compressed bytes come before their checksum has been tested. */
  default int readForward(long position, byte[] buffer, int offset, int length) {
    return read(position, buffer, offset, length);
  }

  /** Whether each read is a request over the network. */
  default boolean isRemote() {
    return false;
  }

  /** The first bytes, or all of a shorter content. */
  default byte[] head(int length) {
    byte[] head = new byte[length];
    return Arrays.copyOf(head, readForward(0, head, 0, length));
  }

  /** How many of so many bytes lie before the end. */
  default int available(long position, int length) {
    return (int) Math.max(0, Math.min(length, size() - position));
  }

  @Override
  void close();

  /** A stretch of another content, which is closed with it. */
  record Slice(Content whole, long start, long size) implements Content {
    @Override
    public int read(long position, byte[] buffer, int offset, int length) {
      return whole.read(start + position, buffer, offset, available(position, length));
    }

    @Override
    public boolean isRemote() {
      return whole.isRemote();
    }

    @Override
    public void close() {
      whole.close();
    }
  }
}
