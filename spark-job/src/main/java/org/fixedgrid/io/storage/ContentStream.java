package org.fixedgrid.io.storage;

import java.io.InputStream;

/** A content as a buffered stream. */
public final class ContentStream extends InputStream {
  private final Content content;
  private final byte[] buffer;
  private long nextPosition;
  private int at;
  private int end;
  private boolean ranOut;

  public ContentStream(Content content, int bufferBytes) {
    this.content = content;
    this.buffer = new byte[bufferBytes];
  }

  public long position() {
    return nextPosition - (end - at);
  }

  /** Whether more was asked for than there is. */
  public boolean ranOut() {
    return ranOut;
  }

  @Override
  public int read() {
    return at < end || fill() ? buffer[at++] & 0xFF : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    if (length > 0 && at == end && !fill()) {
      return -1;
    }
    int count = Math.min(length, end - at);
    System.arraycopy(buffer, at, into, offset, count);
    at += count;
    return count;
  }

  // The gzip decoder looks for a further stream only if this promises one.
  @Override
  public int available() {
    return content.available(position(), Integer.MAX_VALUE);
  }

  private boolean fill() {
    at = 0;
    end = content.read(nextPosition, buffer, 0, buffer.length);
    nextPosition += end;
    ranOut = end == 0;
    return !ranOut;
  }
}
