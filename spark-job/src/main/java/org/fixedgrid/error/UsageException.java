package org.fixedgrid.error;

/** The command line asks for something impossible: one line on the screen, and exit code 2. */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public UsageException(String message) {
    super(message);
  }
}
