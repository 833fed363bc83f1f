package org.fixedgrid.internal.text;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds the valid name that a misspelt one was meant to be. */
public final class Suggestions {
  private Suggestions() {}

  /** The one-line complaint about an unknown name, such as a band or a preset. */
  public static String unknown(String what, String name, Collection<String> valid) {
    String complaint = "Unknown " + what + " '" + name + "'";
    return valid.isEmpty()
        ? complaint
        : complaint + ". Did you mean '" + nearest(name, valid) + "'?";
  }

  /** The valid name with the fewest edits from {@code name}, ignoring case. */
  public static String nearest(String name, Collection<String> valid) {
    String typed = name.toLowerCase(Locale.ROOT);
    return valid.stream()
        .min(Comparator.comparingInt(each -> edits(typed, each.toLowerCase(Locale.ROOT))))
        .orElseThrow();
  }

  // Levenshtein distance, written out because the geometry has no dependencies.
  private static int edits(String from, String to) {
    int[] costs = new int[to.length() + 1];
    Arrays.setAll(costs, j -> j);
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = costs[0];
      costs[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = costs[j];
        costs[j] = Math.min(replace, Math.min(costs[j], costs[j - 1]) + 1);
      }
    }
    return costs[to.length()];
  }
}
