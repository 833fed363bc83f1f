package org.fixedgrid.io.bzip2;

import java.io.IOException;
import java.util.Arrays;

/**
 * One of a block's canonical codes. Like libbz2, it takes lengths that leave words over or need too
 * many, and refuses only a word that stands for nothing.
 */
final class HuffmanCode {
  /** A code holds for so many symbols, and then the block selects another. */
  static final int GROUP_SYMBOLS = 50;

  private static final int MAX_BITS = 20;
  private static final int TABLE_BITS = 11;
  private static final int SYMBOLS_PER_WINDOW = BitInput.WINDOW_BITS / TABLE_BITS;
  // An entry is a symbol above its word's length. A long's shift heeds just these bits.
  private static final int LENGTH_BITS = 6;
  private static final int LENGTH_MASK = (1 << LENGTH_BITS) - 1;

  private final int endOfBlock;

  /** The entry for every way to begin with a short word, and 0 for the others. */
  private final char[] table = new char[1 << TABLE_BITS];

  /** The entries in their words' order. */
  private final char[] entries;

  /** For each length, the first word past those in use, and what to add for a word's entry. */
  private final int[] endWords = new int[MAX_BITS + 1];

  private final int[] entryOffsets = new int[MAX_BITS + 1];

  /** Reads the words' lengths, each as steps up or down from the one before. */
  HuffmanCode(BitInput input, int symbols) throws IOException {
    endOfBlock = symbols - 1;
    entries = new char[symbols];
    int[] lengths = new int[symbols];
    int length = checked(input.read(5));
    for (int symbol = 0; symbol < symbols; symbol++) {
      while (input.readFlag()) {
        length = checked(length + (input.readFlag() ? -1 : 1));
      }
      lengths[symbol] = length;
    }
    assignWords(lengths);
  }

  private static int checked(int length) throws IOException {
    if (length < 1 || length > MAX_BITS) {
      throw new DamagedBzip2Exception("a code word has " + length + " bits");
    }
    return length;
  }

  private void assignWords(int[] lengths) {
    int word = 0;
    int count = 0;
    for (int length = 1; length <= MAX_BITS; length++) {
      word *= 2;
      entryOffsets[length] = count - word;
      for (int symbol = 0; symbol < lengths.length; symbol++) {
        if (lengths[symbol] == length && word < 1 << length) {
          char entry = (char) (symbol << LENGTH_BITS | length);
          if (length <= TABLE_BITS) {
            int spare = TABLE_BITS - length;
            Arrays.fill(table, word << spare, (word + 1) << spare, entry);
          }
          entries[count++] = entry;
          word++;
        }
      }
      endWords[length] = word;
    }
  }

  /** Decodes one group, and returns its size: less than whole only before the block's end mark. */
  int decodeGroup(BitInput input, char[] symbols) throws IOException {
    int position = input.lookAhead();
    for (int first = 0; first < GROUP_SYMBOLS; first += SYMBOLS_PER_WINDOW) {
      long window = input.window(position);
      for (int i = 0; i < SYMBOLS_PER_WINDOW; i++) {
        int entry = table[(int) (window >>> -TABLE_BITS)];
        if (entry == 0) {
          entry = longEntry(input, position);
          window = input.window(position + (entry & LENGTH_MASK));
        } else {
          window <<= entry;
        }
        position += entry & LENGTH_MASK;
        int symbol = entry >>> LENGTH_BITS;
        if (symbol == endOfBlock) {
          input.moveTo(position);
          return first + i;
        }
        symbols[first + i] = (char) symbol;
      }
    }
    input.moveTo(position);
    return GROUP_SYMBOLS;
  }

  private int longEntry(BitInput input, int position) throws IOException {
    long window = input.window(position);
    for (int length = TABLE_BITS + 1; length <= MAX_BITS; length++) {
      int word = (int) (window >>> -length);
      if (word < endWords[length]) {
        return entries[word + entryOffsets[length]];
      }
    }
    input.moveTo(position + MAX_BITS);
    throw new DamagedBzip2Exception("a code word stands for nothing");
  }
}
