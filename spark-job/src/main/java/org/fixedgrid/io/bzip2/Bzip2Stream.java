package org.fixedgrid.io.bzip2;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Expands one bzip2 stream, or several joined end to end; anything else after them is damage. A
 * block is decoded only when its first byte is asked for, and its checksum is tested after its
 * last.
 */
public final class Bzip2Stream extends InputStream {
  /** The 48 bits before a stream's checksum, which ends it. */
  public static final long END_MARKER = 0x177245385090L;

  private static final long BLOCK_MARKER = 0x314159265359L;
  private static final int MAGIC = 'B' << 16 | 'Z' << 8 | 'h';
  private static final int BYTES_PER_LEVEL = 100_000;

  private final InputStream packed;
  private final BitInput input;
  private final BlockChecksum checksum = new BlockChecksum();
  private @Nullable Block block;
  private int maxBlockSize;
  private boolean inBlock;
  private boolean ended;
  private int blockChecksum;
  private int streamChecksum;

  public Bzip2Stream(InputStream packed) throws IOException {
    this.packed = packed;
    this.input = new BitInput(packed);
    startStream("it does not begin as bzip2 does");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, into.length);
    if (length == 0) {
      return 0;
    }
    while (!ended) {
      if (!inBlock) {
        readMarked();
        continue;
      }
      int count = Objects.requireNonNull(block).read(into, offset, length);
      checksum.update(into, offset, count);
      if (count < length) {
        endBlock();
      }
      if (count > 0) {
        return count;
      }
    }
    return -1;
  }

  private void startStream(String otherwise) throws IOException {
    if (input.read(24) != MAGIC) {
      throw new DamagedBzip2Exception(otherwise);
    }
    int level = input.read(8) - '0';
    if (level < 1 || level > 9) {
      throw new DamagedBzip2Exception("a stream gives no size for its blocks");
    }
    maxBlockSize = level * BYTES_PER_LEVEL;
    streamChecksum = 0;
  }

  private void readMarked() throws IOException {
    long marker = (long) input.read(24) << 24 | input.read(24);
    if (marker == BLOCK_MARKER) {
      startBlock();
    } else if (marker != END_MARKER) {
      throw new DamagedBzip2Exception("a block has no marker");
    } else if (input.read(32) != streamChecksum) {
      throw new DamagedBzip2Exception("a stream fails its CRC");
    } else if (input.hasNextByte()) {
      startStream("other bytes follow a stream");
    } else {
      ended = true;
      block = null;
    }
  }

  private void startBlock() throws IOException {
    blockChecksum = input.read(32);
    if (block == null || block.maxSize() != maxBlockSize) {
      block = new Block(maxBlockSize);
    }
    block.load(input);
    inBlock = true;
  }

  private void endBlock() throws IOException {
    if (checksum.finish() != blockChecksum) {
      throw new DamagedBzip2Exception("a block fails its CRC");
    }
    streamChecksum = Integer.rotateLeft(streamChecksum, 1) ^ blockChecksum;
    inBlock = false;
  }

  @Override
  public void close() throws IOException {
    packed.close();
  }
}
