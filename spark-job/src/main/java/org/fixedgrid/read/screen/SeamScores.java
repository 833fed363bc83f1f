package org.fixedgrid.read.screen;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How badly each of some consecutive seams is broken, against those around it: 1 is at the
 * threshold.
 */
final class SeamScores {
  // The seams of clean real scenes stay below these.
  private static final float VOTE = 0.45f;
  private static final float GAP = 0.42f;
  private static final float ROUGHENING = 0.4f;
  private static final float SPIKES = 0.1f;

  private static final float USUAL_VOTES = 7;
  private static final float MOST_VOTE = 0.75f;
  private static final int NEIGHBOURS = 15;
  private static final int LONGEST_PERIOD = 32;
  private static final int LEAST_REPEATS = 6;
  private static final float PERIODIC_VOTE = 0.25f;

  /** NaN where the seam is unknown. */
  final float[] scores;

  final Defect[] defects;

  /** Whether the line below each seam juts out from both its neighbours in many pixels. */
  final boolean[] isSpiky;

  SeamScores(List<Seam> seams) {
    scores = new float[seams.size()];
    defects = new Defect[seams.size()];
    isSpiky = new boolean[seams.size()];
    Arrays.fill(defects, Defect.BAD_LINE);
    float[] votes = lessLocalMean(column(seams, Seam::vote));
    float[] gaps = column(seams, Seam::gap);
    float[] spikes = column(seams, Seam::spikes);
    // Where every detector is a little out, one must stand out from the rest.
    float bar = Math.max(VOTE, Math.min(MOST_VOTE, USUAL_VOTES * medianSize(votes)));
    for (int i = 0; i < scores.length; i++) {
      scores[i] = Math.abs(votes[i]) / bar;
      scores[i] += scores[i] > 1 ? 2 * Math.abs(seams.get(i).jumpVote()) : 0;
      raise(i, excess(gaps, i, GAP), Defect.SHIFTED_LINE);
      // Noise widens the gap too.
      float noise = Math.abs(seams.get(i).roughening()) / ROUGHENING;
      raise(i, noise, Defect.NOISY_LINE);
      defects[i] = noise > 1 ? Defect.NOISY_LINE : defects[i];
    }
    for (int i = 1; i < scores.length; i++) {
      float score = excess(spikes, i, SPIKES);
      isSpiky[i - 1] = score > 1;
      // In a run of noisy lines each juts out, which says nothing of where the run ends.
      boolean isAlone =
          !(spikes[i - 1] > spikes[i] / 2)
              && (i + 1 == scores.length || !(spikes[i + 1] > spikes[i] / 2));
      for (int side = i - 1; side <= i && score > 1 && isAlone; side++) {
        raise(side, Math.min(score, 2), defects[side]);
      }
    }
    findStripes(votes);
  }

  private void raise(int seam, float score, Defect defect) {
    if (score > scores[seam]) {
      scores[seam] = score;
      defects[seam] = defect;
    }
  }

  private static float[] column(List<Seam> seams, ToDoubleFunction<Seam> field) {
    float[] values = new float[seams.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) field.applyAsDouble(seams.get(i));
    }
    return values;
  }

  private static float medianSize(float[] values) {
    double[] sizes =
        IntStream.range(0, values.length)
            .mapToDouble(i -> Math.abs(values[i]))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sizes.length == 0 ? 0 : (float) sizes[sizes.length / 2];
  }

  // A mean, because the votes of stripes cancel in it, and would take over a median.
  private static float[] lessLocalMean(float[] values) {
    float[] rest = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      float sum = 0;
      int count = 0;
      for (int j = Math.max(0, i - NEIGHBOURS / 2);
          j < Math.min(values.length, i + NEIGHBOURS / 2 + 1);
          j++) {
        if (!Float.isNaN(values[j])) {
          sum += values[j];
          count++;
        }
      }
      rest[i] = values[i] - sum / count;
    }
    return rest;
  }

  /** Over the median of the neighbours, in units of a threshold. */
  private static float excess(float[] values, int at, float threshold) {
    int first = Math.max(0, at - NEIGHBOURS);
    int end = Math.min(values.length, at + NEIGHBOURS + 1);
    // Few values stand out at all, and only those are worth a sort.
    float bar = values[at] - threshold / 2;
    int below = 0;
    for (int i = first; i < end; i++) {
      below += values[i] < bar ? 1 : 0;
    }
    if (4 * below < end - first) {
      return 0;
    }
    float[] near = Arrays.copyOfRange(values, first, end);
    Arrays.sort(near);
    int known = near.length;
    while (Float.isNaN(near[known - 1])) {
      known--;
    }
    return (values[at] - near[known / 3]) / threshold;
  }

  /**
   * A faulty detector breaks the same seams in every swath, which shows even when each is faint.
   */
  private void findStripes(float[] votes) {
    for (int period = 2; period <= LONGEST_PERIOD; period++) {
      for (int phase = 0; phase < period; phase++) {
        int known = 0;
        int rising = 0;
        int falling = 0;
        for (int i = phase; i < votes.length; i += period) {
          known += Float.isNaN(votes[i]) ? 0 : 1;
          rising += votes[i] > PERIODIC_VOTE ? 1 : 0;
          falling += votes[i] < -PERIODIC_VOTE ? 1 : 0;
        }
        int agreeing = Math.max(rising, falling);
        if (agreeing >= LEAST_REPEATS && 3 * agreeing >= 2 * known) {
          for (int i = phase; i < votes.length; i += period) {
            if (Math.abs(votes[i]) > PERIODIC_VOTE / 3) {
              scores[i] = Math.max(scores[i], 1.5f);
              defects[i] = Defect.STRIPING;
            }
          }
        }
      }
    }
  }
}
