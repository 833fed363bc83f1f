package org.fixedgrid.error;

import org.jspecify.annotations.Nullable;

/** The work cannot go on, for a cause that the message states: exit code 1, no stack trace. */
public class JobException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public JobException(String message) {
    super(message);
  }

  public JobException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
