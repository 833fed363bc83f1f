package org.fixedgrid.read.screen;

import java.util.Locale;

/** Why pixels were masked. A pixel that fails several tests counts for the first. */
public enum Defect {
  IMPOSSIBLE_VALUE,
  CONSTANT_BLOCK,
  PRODUCER_FLAG,
  STRAY_LIGHT,
  REPEATED_LINE,
  STRIPING,
  NOISY_LINE,
  SHIFTED_LINE,
  BAD_LINE,
  /** The rest of a scan that had too little left. */
  WHOLE_SCAN;

  /** As in the column {@code test}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
