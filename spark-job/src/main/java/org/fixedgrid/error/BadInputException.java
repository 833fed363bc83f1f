package org.fixedgrid.error;

import org.jspecify.annotations.Nullable;

/**
 * A file cannot be used, and trying again will not help. The message is the cause and, where there
 * is one, the remedy; whoever catches it adds the file's name.
 */
public class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInputException(String reason) {
    super(reason);
  }

  public BadInputException(String reason, @Nullable Throwable cause) {
    super(reason, cause);
  }
}
