package org.fixedgrid.read.codec.wavelet;

/**
 * The adaptive tables of the sizes up to some number of bits, one for each context. They are ints
 * in one array, because the decoder waits on every load: a table is its total and then its symbols,
 * in order of falling frequency.
 */
final class RankedSymbols {
  private static final int MEAN_FREQUENCY_LIMIT = 32;
  // A table has at most 31 symbols, so a symbol fits below its frequency, and a table in 32 ints.
  private static final int BITS = 5;
  private static final int ONCE = 1 << BITS;

  private final int[] entries;
  private final int symbols;

  RankedSymbols(int mostBits) {
    symbols = mostBits + 1;
    entries = new int[symbols << BITS];
    for (int context = 0; context < symbols; context++) {
      entries[table(context)] = symbols;
      for (int symbol = 0; symbol < symbols; symbol++) {
        entries[table(context) + 1 + symbol] = ONCE + symbol;
      }
    }
  }

  /** Where a context's table starts. Its ranks, from 1, are counted on from there. */
  static int table(int context) {
    return context << BITS;
  }

  int total(int table) {
    return entries[table];
  }

  int frequency(int place) {
    return entries[place] >> BITS;
  }

  int symbol(int place) {
    return entries[place] & (ONCE - 1);
  }

  /** Counts a symbol, which moves ahead of those that were as frequent. */
  void count(int table, int place) {
    if (entries[table] >= MEAN_FREQUENCY_LIMIT * symbols) {
      halve(table);
    }
    int entry = entries[place];
    int first = place;
    // A tie is rare, so the processor guesses well if that is tested first.
    while ((entries[first - 1] ^ entry) < ONCE && first - 1 > table) {
      first--;
    }
    entries[place] = entries[first];
    entries[first] = entry + ONCE;
    entries[table]++;
  }

  private void halve(int table) {
    entries[table] = 0;
    for (int place = table + 1; place <= table + symbols; place++) {
      int frequency = (frequency(place) + 1) >> 1;
      entries[place] = frequency * ONCE + symbol(place);
      entries[table] += frequency;
    }
  }
}
