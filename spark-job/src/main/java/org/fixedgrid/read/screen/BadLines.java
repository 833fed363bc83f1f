package org.fixedgrid.read.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which lines are at fault, from the seams between them. A broken seam does not say which
 * of its sides is bad, so this finds the fewest lines whose masking explains the broken seams.
 */
final class BadLines {
  /** To explain one seam, at most so many lines are masked. A run of twice as many has two. */
  static final int MOST_LINES_FOR_A_SEAM = 64;

  /** A run whose one edge is plain may end at a seam that is only doubtful. */
  private static final float DOUBTFUL = 0.6f;

  /** Sound detectors that differ a little reach 1, but not this. */
  private static final float BROKEN = 1.35f;

  /** An image that was enlarged repeats a line more often than this. */
  private static final int LINES_PER_REPEAT = 5;

  private static final float OUTER_OVER_INNER = 1.5f;

  /** What it costs to keep a line that juts out. */
  private static final float SPIKY_LINE = 3;

  private static final float NEVER = Float.POSITIVE_INFINITY;

  private BadLines() {}

  /**
   * The defect of each line; null if it has none.
   *
   * @param seams for each line, that with the one above
   */
  static @Nullable Defect[] find(List<Seam> seams) {
    boolean[] repeated = repeats(seams);
    // Around a repeated line the scene jumps, through no fault of the lines that follow.
    List<Seam> telling = new ArrayList<>(seams);
    for (int i = 0; i < repeated.length; i++) {
      if (seams.get(i).isRepeated() || (i > 0 && repeated[i - 1])) {
        telling.set(i, Seam.UNKNOWN);
      }
    }
    SeamScores scores = new SeamScores(telling);
    boolean[] bad = cheapest(scores);
    closeGaps(bad, scores.scores);
    @Nullable Defect[] defects = new Defect[bad.length];
    for (int first = 0; first < bad.length; first++) {
      int end = first;
      while (end < bad.length && bad[end]) {
        end++;
      }
      if (end > first) {
        Arrays.fill(defects, first, end, cause(scores, first, end));
        first = end;
      }
    }
    for (int i = 0; i < repeated.length; i++) {
      defects[i] = repeated[i] ? Defect.REPEATED_LINE : defects[i];
    }
    return defects;
  }

  private static boolean[] repeats(List<Seam> seams) {
    boolean[] repeated = new boolean[seams.size()];
    int runs = 0;
    for (int i = 1; i < repeated.length; i++) {
      repeated[i] = seams.get(i).isRepeated();
      runs += repeated[i] && !repeated[i - 1] ? 1 : 0;
    }
    long known = seams.stream().filter(Seam::isKnown).count();
    return (long) runs * LINES_PER_REPEAT > known ? new boolean[repeated.length] : repeated;
  }

  /** Viterbi's algorithm, with the two states good and bad. A bad line costs 1. */
  private static boolean[] cheapest(SeamScores seams) {
    int count = seams.scores.length;
    boolean[] goodAfterBad = new boolean[count];
    boolean[] badAfterBad = new boolean[count];
    float good = 0;
    float bad = NEVER;
    for (int i = 0; i < count; i++) {
      float score = seams.scores[i];
      float turn = score < DOUBTFUL ? NEVER : 0;
      float unexplained =
          score >= BROKEN ? Math.min(MOST_LINES_FOR_A_SEAM, 2 * (float) Math.pow(score, 4)) : 0;
      goodAfterBad[i] = bad + turn < good + unexplained;
      badAfterBad[i] = bad <= good + turn;
      float nextGood = Math.min(bad + turn, good + unexplained);
      bad = 1 + Math.min(bad, good + turn);
      good = nextGood + (seams.isSpiky[i] ? SPIKY_LINE : 0);
    }
    boolean[] states = new boolean[count];
    boolean isBad = bad < good;
    for (int i = count - 1; i >= 0; i--) {
      states[i] = isBad;
      isBad = isBad ? badAfterBad[i] : goodAfterBad[i];
    }
    return states;
  }

  /**
   * Joins runs whose outer seams are far worse than those that face each other. One line between
   * two runs goes too, since nothing says that it is the good one.
   */
  private static void closeGaps(boolean[] bad, float[] scores) {
    int first = -1;
    int end = -1;
    for (int next = 0; next < bad.length; next++) {
      if (bad[next]) {
        int last = next;
        while (last + 1 < bad.length && bad[last + 1]) {
          last++;
        }
        float beyond = last + 1 < bad.length ? scores[last + 1] : 0;
        boolean isOneRun =
            first >= 0
                && next - end <= MOST_LINES_FOR_A_SEAM
                && Math.min(scores[first], beyond)
                    > OUTER_OVER_INNER * Math.max(scores[end], scores[next]);
        if (isOneRun || (first >= 0 && next - end == 1)) {
          Arrays.fill(bad, end, next, true);
        } else {
          first = next;
        }
        end = last + 1;
        next = last;
      }
    }
  }

  /** That of the worst seam at or within a run. */
  private static Defect cause(SeamScores seams, int first, int end) {
    Defect cause = Defect.BAD_LINE;
    float worst = 0;
    for (int i = first; i <= Math.min(end, seams.scores.length - 1); i++) {
      if (seams.scores[i] > worst) {
        worst = seams.scores[i];
        cause = seams.defects[i];
      }
    }
    return cause;
  }
}
