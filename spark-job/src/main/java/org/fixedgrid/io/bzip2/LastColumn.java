package org.fixedgrid.io.bzip2;

import java.io.IOException;
import java.util.Arrays;

/**
 * The last bytes of a block's sorted rotations, from their Huffman, run and move-to-front codes.
 *
 * <p>Each row holds its byte, and above it how many earlier rows have the same. That is all that
 * {@link InverseSort} needs, so no second pass scatters links over the block.
 */
final class LastColumn {
  private static final int MIN_CODES = 2;
  private static final int MAX_CODES = 6;
  // Symbols 0 and 1 are the digits 1 and 2 of a run's length in base 2, the lowest first.
  private static final int RUN_SYMBOLS = 2;
  private static final int VALUES = 256;
  private static final int NEXT_RANK = VALUES;
  private static final int FRONT = HuffmanCode.GROUP_SYMBOLS;

  private final int[] rows;
  private final char[] group = new char[HuffmanCode.GROUP_SYMBOLS];

  /** What the next row with each byte will hold. */
  private final int[] nextRows = new int[VALUES];

  /** The bytes from the latest used to the earliest. Within a group, the list creeps down. */
  private final byte[] recent = new byte[FRONT + 2 * VALUES];

  private int size;
  private int runDigits;

  LastColumn(int maxSize) {
    rows = new int[maxSize];
  }

  int[] rows() {
    return rows;
  }

  int size() {
    return size;
  }

  /** For each byte, the first row that begins with it. */
  int[] firstRows() {
    int[] firsts = new int[VALUES];
    for (int value = 1; value < firsts.length; value++) {
      firsts[value] = firsts[value - 1] + nextRows[value - 1] / NEXT_RANK;
    }
    return firsts;
  }

  /** Reads a block from its map of bytes to its end. */
  void read(BitInput input) throws IOException {
    // The first byte in the list is reached by runs alone, and the last symbol ends the block.
    int symbols = RUN_SYMBOLS + readUsedBytes(input);
    HuffmanCode[] codes = new HuffmanCode[input.read(3)];
    if (codes.length < MIN_CODES || codes.length > MAX_CODES) {
      throw new DamagedBzip2Exception("a block has " + codes.length + " Huffman codes");
    }
    byte[] selectors = readSelectors(input, codes.length);
    for (int i = 0; i < codes.length; i++) {
      codes[i] = new HuffmanCode(input, symbols);
    }
    Arrays.setAll(nextRows, value -> value);
    size = 0;
    runDigits = 0;
    for (byte selector : selectors) {
      int count = codes[selector].decodeGroup(input, group);
      append(count);
      if (count < group.length) {
        return;
      }
    }
    throw new DamagedBzip2Exception("a block has no end");
  }

  private int readUsedBytes(BitInput input) throws IOException {
    int count = 0;
    int sixteens = input.read(16);
    for (int high = 0; high < 16; high++) {
      int ones = (sixteens << high & 0x8000) == 0 ? 0 : input.read(16);
      for (int low = 0; low < 16; low++) {
        if ((ones << low & 0x8000) != 0) {
          recent[FRONT + count++] = (byte) (16 * high + low);
        }
      }
    }
    if (count == 0) {
      throw new DamagedBzip2Exception("a block uses no byte");
    }
    return count;
  }

  /** Each group's code. They too are moved to the front, and their places written in unary. */
  private static byte[] readSelectors(BitInput input, int codes) throws IOException {
    byte[] selectors = new byte[input.read(15)];
    byte[] order = {0, 1, 2, 3, 4, 5};
    for (int i = 0; i < selectors.length; i++) {
      int place = 0;
      while (input.readFlag()) {
        if (++place == codes) {
          throw new DamagedBzip2Exception("a block selects a code that it lacks");
        }
      }
      selectors[i] = order[place];
      System.arraycopy(order, 0, order, 1, place);
      order[0] = selectors[i];
    }
    return selectors;
  }

  private void append(int count) throws IOException {
    int end = size;
    int digits = runDigits;
    int front = FRONT;
    for (int i = 0; i < count; i++) {
      int symbol = group[i];
      if (symbol < RUN_SYMBOLS) {
        end = repeat(recent[front] & 0xFF, (symbol + 1) << digits++, end);
        continue;
      }
      digits = 0;
      int place = front + symbol - 1;
      int value = recent[place] & 0xFF;
      // Closing the gap from behind copies more, but always as much, so no branch is mispredicted.
      System.arraycopy(recent, place + 1, recent, place, VALUES);
      recent[--front] = (byte) value;
      requireRoom(1, end);
      rows[end++] = nextRows[value];
      nextRows[value] += NEXT_RANK;
    }
    System.arraycopy(recent, front, recent, FRONT, VALUES);
    runDigits = digits;
    size = end;
  }

  // Each digit is written at once, so a run is refused long before its length could overflow.
  private int repeat(int value, int count, int from) throws IOException {
    requireRoom(count, from);
    int row = nextRows[value];
    for (int i = 0; i < count; i++) {
      rows[from + i] = row + i * NEXT_RANK;
    }
    nextRows[value] = row + count * NEXT_RANK;
    return from + count;
  }

  private void requireRoom(int count, int from) throws IOException {
    if (count > rows.length - from) {
      throw new DamagedBzip2Exception("a block is larger than its stream allows");
    }
  }
}
