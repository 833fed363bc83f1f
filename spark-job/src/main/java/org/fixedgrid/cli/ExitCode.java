package org.fixedgrid.cli;

/** The exit codes that scripts may rely on. */
final class ExitCode {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int WRONG_USAGE = 2;

  /** Something was rejected or incomplete, and --strict was given; or check found a loss. */
  static final int STRICT = 3;

  private ExitCode() {}
}
