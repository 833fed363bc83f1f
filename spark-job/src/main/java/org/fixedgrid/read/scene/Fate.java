package org.fixedgrid.read.scene;

/**
 * What became of a listed file. Each has exactly one: of those that its bands and times meet, the
 * first in this order.
 */
public enum Fate {
  REJECTED("rejected"),
  WAITING("waiting for segments"),
  NEWER("newer"),
  WRITTEN("written"),
  REMOVED("removed"),
  EXPIRED("expired"),
  DONE_BEFORE("done before"),
  COPY("copy"),
  COMPANION("companion"),
  NOT_SELECTED("not selected");

  private final String words;

  Fate(String words) {
    this.words = words;
  }

  /** As the user reads and queries it. */
  @Override
  public String toString() {
    return words;
  }
}
