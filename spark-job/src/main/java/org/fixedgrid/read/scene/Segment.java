package org.fixedgrid.read.scene;

import java.io.Serializable;
import org.fixedgrid.error.BadInputException;

/** A file's place among the files, numbered from first to last, that make up a whole band. */
public record Segment(int number, int first, int last) implements Serializable {
  public static final Segment WHOLE = new Segment(1, 1, 1);

  public Segment {
    if (first < 0 || number < first || number > last || last > Limits.MAX_SEGMENTS) {
      throw new BadInputException(
          "The header contradicts itself: segment " + number + " of " + first + " to " + last);
    }
  }
}
