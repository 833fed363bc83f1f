package org.fixedgrid.read.scene;

import org.fixedgrid.error.BadInputException;

/**
 * Thrown in place of describing a file that is sound, but holds no observation to read. Planning
 * counts it apart from the rejected files.
 */
public final class PassedOverException extends BadInputException {
  private static final long serialVersionUID = 1;
  private final Fate fate;

  private PassedOverException(Fate fate, String reason) {
    super(reason);
    this.fate = fate;
  }

  /** For an image that does not belong in a record of observations, such as a forecast. */
  public static PassedOverException notSelected(String reason) {
    return new PassedOverException(Fate.NOT_SELECTED, reason);
  }

  /** For a file that travels with images and holds none, such as an order's manifest. */
  public static PassedOverException companion(String reason) {
    return new PassedOverException(Fate.COMPANION, reason);
  }

  public Fate fate() {
    return fate;
  }
}
