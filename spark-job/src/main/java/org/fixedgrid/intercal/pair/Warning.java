package org.fixedgrid.intercal.pair;

import java.io.Serializable;
import java.util.Comparator;

/**
 * Something that was done to a satellite's channel, or left undone, of which its user must hear.
 *
 * @param text a sentence without its full stop, which a list of satellites and channels can follow
 */
public record Warning(String platform, String channel, String text)
    implements Serializable, Comparable<Warning> {
  private static final Comparator<Warning> ORDER =
      Comparator.comparing(Warning::text)
          .thenComparing(Warning::platform)
          .thenComparing(Warning::channel);

  @Override
  public int compareTo(Warning other) {
    return ORDER.compare(this, other);
  }
}
