package org.fixedgrid.io.archive;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A read-only cursor over a {@link Source}, or over a cache of one. */
public final class SourceChannel implements SeekableByteChannel {
  private final Reader reader;
  private final long size;
  private long position;
  private boolean open = true;

  /** As {@link Source#read}. */
  public interface Reader {
    int read(long position, byte[] buffer, int offset, int length) throws IOException;
  }

  public SourceChannel(Reader reader, long size) {
    this.reader = reader;
    this.size = size;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= size()) {
      return -1;
    }
    int count;
    if (into.hasArray()) {
      count =
          reader.read(
              position, into.array(), into.arrayOffset() + into.position(), into.remaining());
      into.position(into.position() + count);
    } else {
      byte[] bytes = new byte[into.remaining()];
      count = reader.read(position, bytes, 0, bytes.length);
      into.put(bytes, 0, count);
    }
    position += count;
    return count;
  }

  @Override
  public long position() {
    return position;
  }

  @Override
  public SourceChannel position(long newPosition) {
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public int write(ByteBuffer from) {
    throw new NonWritableChannelException();
  }

  @Override
  public SeekableByteChannel truncate(long size) {
    throw new NonWritableChannelException();
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
  }
}
