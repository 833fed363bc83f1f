package org.fixedgrid.io.bzip2;

import java.nio.ByteBuffer;
import java.util.zip.CRC32;

/**
 * bzip2's CRC is gzip's with the bits of every byte, and of the result, in the other order. Turning
 * them lets the processor's own instructions do the rest.
 */
final class BlockChecksum {
  private final CRC32 crc = new CRC32();
  private final ByteBuffer turned = ByteBuffer.allocate(4096);

  void update(byte[] bytes, int offset, int length) {
    for (int done = 0; done < length; done += turned.capacity()) {
      int count = Math.min(turned.capacity(), length - done);
      turned.put(0, bytes, offset + done, count);
      for (int i = 0; i < count; i += Long.BYTES) {
        turned.putLong(i, Long.reverseBytes(Long.reverse(turned.getLong(i))));
      }
      crc.update(turned.array(), 0, count);
    }
  }

  /** Returns the checksum, and starts anew. */
  int finish() {
    int value = Integer.reverse((int) crc.getValue());
    crc.reset();
    return value;
  }
}
