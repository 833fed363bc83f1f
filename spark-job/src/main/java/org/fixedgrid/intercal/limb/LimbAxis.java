package org.fixedgrid.intercal.limb;

import java.io.Serializable;

/** Equally spaced nodes, at least two. Beyond the ends, the end's value holds. */
public record LimbAxis(float first, float step, int count) implements Serializable {
  /** From below the least latitude to above the greatest. */
  public static LimbAxis wholeDegreesOver(float southDeg, float northDeg) {
    int first = (int) Math.floor(southDeg);
    return new LimbAxis(first, 1, (int) Math.floor(northDeg) - first + 2);
  }

  public float at(int node) {
    return first + node * step;
  }

  /** For each value, the node before it and the fraction of the way to the next; NaN for NaN. */
  float[] positions(float[] values, float[] into) {
    float start = first;
    float perStep = 1 / step;
    float last = count - 1.0001f;
    for (int i = 0; i < values.length; i++) {
      into[i] = Math.max(0, Math.min(last, (values[i] - start) * perStep));
    }
    return into;
  }
}
