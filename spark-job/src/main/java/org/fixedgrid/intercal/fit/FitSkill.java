package org.fixedgrid.intercal.fit;

import java.io.Serializable;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a fit did on days that it was not fitted to.
 *
 * @param n the pixels that it was fitted to, on {@code days} days
 * @param beforeK the difference between the satellites on the held-out days, without the fit
 */
public record FitSkill(
    int n, int days, int heldOutN, int heldOutDays, double beforeK, double afterK)
    implements Serializable {

  public double shareLeft() {
    return afterK / beforeK;
  }

  /**
   * Every third of the days, from the second on. Whole days, as a day's pixels share its weather.
   */
  public static Set<Integer> heldOut(int[] epochDays) {
    int[] days = Overlap.distinct(epochDays).toArray();
    return IntStream.range(0, days.length)
        .filter(i -> i % 3 == 1)
        .mapToObj(i -> days[i])
        .collect(Collectors.toSet());
  }
}
