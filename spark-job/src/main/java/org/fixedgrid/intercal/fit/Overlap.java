package org.fixedgrid.intercal.fit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Some pixels that two satellites share, a column for each thing that is known of them.
 *
 * @param kept for each channel, the pixels that pass the screens in it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Overlap(Side a, Side b, int[] epochDays, float[] latsDeg, Map<String, BitSet> kept) {
  /**
   * One satellite's view of them.
   *
   * @param kelvins for each channel of the run; NaN where the satellite has none
   */
  public record Side(String platform, short[] packedZeniths, Map<String, float[]> kelvins) {
    /** All NaN for a channel that the run lacks. */
    public float[] orMissing(String channel) {
      float[] own = kelvins.get(channel);
      if (own == null) {
        own = new float[packedZeniths.length];
        Arrays.fill(own, Float.NaN);
      }
      return own;
    }

    public float[] in(String channel) {
      return Objects.requireNonNull(kelvins.get(channel));
    }
  }

  public int[] keptIn(String channel) {
    return kept.getOrDefault(channel, new BitSet()).stream().toArray();
  }

  /** 3.8 µm does by day, and is noisy over cold cloud: neither must pass into a correction. */
  public static boolean holdsSunlight(String channel) {
    return channel.startsWith("temp_03_");
  }

  /** Each of some days once, in order. */
  public static IntStream distinct(int[] epochDays) {
    int first = Arrays.stream(epochDays).min().orElse(0);
    BitSet days = new BitSet();
    for (int day : epochDays) {
      days.set(day - first);
    }
    return days.stream().map(day -> first + day);
  }

  public Overlap swapped() {
    return new Overlap(b, a, epochDays, latsDeg, kept);
  }

  /** With other temperatures on each side. */
  public Overlap with(Function<Side, Map<String, float[]>> kelvins) {
    return new Overlap(
        new Side(a.platform, a.packedZeniths, kelvins.apply(a)),
        new Side(b.platform, b.packedZeniths, kelvins.apply(b)),
        epochDays,
        latsDeg,
        kept);
  }
}
