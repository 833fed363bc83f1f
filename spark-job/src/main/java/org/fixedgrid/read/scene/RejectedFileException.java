package org.fixedgrid.read.scene;

import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.InputFile;

/** A {@link BadInputException} that has been given its file's name. */
public final class RejectedFileException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private final Rejection rejection;

  public RejectedFileException(InputFile file, BadInputException cause) {
    super(file.path() + ": " + cause.getMessage(), cause);
    this.rejection = new Rejection(file.path(), String.valueOf(cause.getMessage()));
  }

  public Rejection rejection() {
    return rejection;
  }
}
