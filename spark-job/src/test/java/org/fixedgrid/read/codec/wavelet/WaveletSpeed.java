package org.fixedgrid.read.codec.wavelet;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.fixedgrid.read.binary.PackedBits;

/** For scripts/bench: prints the thread's CPU time, in ns a pixel, to decode each HRIT segment. */
public final class WaveletSpeed {
  private static final int WARMING_ROUNDS = 10;
  private static final int ROUNDS = 21;

  private WaveletSpeed() {}

  public static void main(String[] files) throws IOException {
    ThreadMXBean clock = ManagementFactory.getThreadMXBean();
    for (String name : files) {
      byte[] file = Files.readAllBytes(Path.of(name));
      byte[] coded = Arrays.copyOfRange(file, ByteBuffer.wrap(file).getInt(4), file.length);
      int cols = (int) PackedBits.get(coded, 20, 16);
      int lines = (int) PackedBits.get(coded, 36, 16);
      long[] nanos = new long[ROUNDS];
      for (int round = -WARMING_ROUNDS; round < ROUNDS; round++) {
        long start = clock.getCurrentThreadCpuTime();
        short[][] ignored = WaveletImage.decode(coded, 10, lines, cols);
        nanos[Math.max(0, round)] = clock.getCurrentThreadCpuTime() - start;
      }
      Arrays.sort(nanos);
      System.out.println(nanos[ROUNDS / 2] / (double) (lines * cols));
    }
  }
}
