package org.fixedgrid.io.bzip2;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.hadoop.io.compress.bzip2.BZip2Constants;

/**
 * One block at a time, in six bytes of memory for each of its own. In its text, four equal bytes
 * are followed by the number of further ones; these runs are expanded only as they are read.
 */
final class Block {
  private static final int RUN_BYTES = 4;
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final int maxSize;
  private final LastColumn column;
  private final InverseSort sort;
  private final byte[] text;
  private int size;
  private int at;

  /** Where the next run's number stands, or the size if there is no run left. */
  private int literalEnd;

  private byte repeated;
  private int repeats;

  Block(int maxSize) {
    this.maxSize = maxSize;
    column = new LastColumn(maxSize);
    sort = new InverseSort(maxSize);
    text = new byte[maxSize + RUN_BYTES + Long.BYTES];
  }

  int maxSize() {
    return maxSize;
  }

  /** Decodes what follows a block's checksum. */
  void load(BitInput input) throws IOException {
    boolean randomised = input.readFlag();
    int origin = input.read(24);
    column.read(input);
    size = column.size();
    if (origin >= size) {
      throw new DamagedBzip2Exception("a block begins beyond its end");
    }
    sort.restore(column, origin, text);
    if (randomised) {
      unrandomise();
    }
    at = 0;
    findRun();
  }

  // Hadoop's encoder, like bzip2 before 0.9.5, flips some bits of a block that is slow to sort.
  private void unrandomise() {
    int[] gaps = BZip2Constants.rNums;
    for (int i = 1, flipped = gaps[0] - 2; flipped < size; flipped += gaps[i++ % gaps.length]) {
      text[flipped] ^= 1;
    }
  }

  /** Returns how many bytes it gave, fewer than asked for only at the block's end. */
  int read(byte[] into, int offset, int length) throws IOException {
    int done = 0;
    while (done < length && (repeats > 0 || at < size)) {
      if (repeats > 0) {
        int count = Math.min(repeats, length - done);
        Arrays.fill(into, offset + done, offset + done + count, repeated);
        repeats -= count;
        done += count;
      } else if (at < literalEnd) {
        int count = Math.min(literalEnd - at, length - done);
        System.arraycopy(text, at, into, offset + done, count);
        at += count;
        done += count;
      } else {
        repeated = text[at - 1];
        repeats = text[at++] & 0xFF;
        findRun();
      }
    }
    return done;
  }

  private void findRun() throws IOException {
    literalEnd = size;
    for (int from = at; from < size; from += Long.BYTES) {
      long bytes = eight(from);
      long changes =
          (bytes ^ eight(from + 1)) | (bytes ^ eight(from + 2)) | (bytes ^ eight(from + 3));
      // The lowest bit that this sets is in the first byte of zeros.
      long zeros = (changes - LOW_BITS) & ~changes & LOW_BITS << 7;
      if (zeros != 0) {
        int number = from + Long.numberOfTrailingZeros(zeros) / Byte.SIZE + RUN_BYTES;
        if (number == size) {
          throw new DamagedBzip2Exception("a block ends within a run");
        }
        literalEnd = Math.min(number, size);
        return;
      }
    }
  }

  private long eight(int from) {
    return (long) LONGS.get(text, from);
  }
}
