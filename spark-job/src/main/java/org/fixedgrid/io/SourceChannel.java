package org.fixedgrid.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A read-only cursor over a {@link Source}. */
final class SourceChannel implements SeekableByteChannel {
  private final Source source;
  private long position;
  private boolean open = true;

  SourceChannel(Source source, long position) {
    this.source = source;
    this.position = position;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    if (position >= size()) {
      return -1;
    }
    int count;
    if (into.hasArray()) {
      count =
          source.read(
              position, into.array(), into.arrayOffset() + into.position(), into.remaining());
      into.position(into.position() + count);
    } else {
      byte[] bytes = new byte[into.remaining()];
      count = source.read(position, bytes, 0, bytes.length);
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
  public SeekableByteChannel position(long newPosition) {
    position = newPosition;
    return this;
  }

  @Override
  public long size() {
    return source.file().bytes();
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
