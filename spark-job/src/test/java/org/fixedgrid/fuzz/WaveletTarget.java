package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.PackedBits;
import org.fixedgrid.read.codec.wavelet.MadeWavelet;
import org.fixedgrid.read.codec.wavelet.WaveletImage;

/** The input is a wavelet stream, in a segment that declares whatever size the stream claims. */
final class WaveletTarget implements Target {
  // Larger images have no other code, and would only slow the search.
  private static final int MAX_SIDE = 300;

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            MadeWavelet.USUAL,
            new MadeWavelet(3, 0, 0, 2, 0),
            new MadeWavelet(5, 3, 3, 0, 6),
            new MadeWavelet(3, 1, 1, 1, 15))
        .map(
            setting -> setting.encode(18, 40, (row, col) -> col < 16 ? 0 : 9 * row + col * col % 7))
        .toList();
  }

  @Override
  public boolean accepts(byte[] input) {
    int cols = Math.max(1, Math.min(MAX_SIDE, (int) PackedBits.get(input, 20, 16)));
    int lines = Math.max(1, Math.min(MAX_SIDE, (int) PackedBits.get(input, 36, 16)));
    try {
      int allBits = 0;
      for (short[] row : WaveletImage.decode(input, 10, lines, cols)) {
        for (short count : row) {
          allBits |= count;
        }
      }
      assertThat(allBits).isBetween(0, 1023);
      return true;
    } catch (BadInputException e) {
      return false;
    }
  }
}
