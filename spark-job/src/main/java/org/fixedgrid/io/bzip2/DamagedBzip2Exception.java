package org.fixedgrid.io.bzip2;

import java.io.IOException;

/** The data are wrong. Data that only break off give an {@link java.io.EOFException}. */
public final class DamagedBzip2Exception extends IOException {
  private static final long serialVersionUID = 1;

  DamagedBzip2Exception(String cause) {
    super(cause);
  }
}
