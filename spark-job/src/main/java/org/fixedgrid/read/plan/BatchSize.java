package org.fixedgrid.read.plan;

import org.fixedgrid.tasks.Workers;

/**
 * How much goes in one batch. The files of one ten minutes are never split, whatever their size.
 */
public record BatchSize(int files, long bytes) {
  private static final int FILES_PER_CORE = 1000;
  private static final int MAX_FILES = 50_000;
  private static final long BYTES_PER_CORE = 2L << 30;

  /** Enough to keep the cluster busy and fill large files, and few enough for the driver's heap. */
  public static BatchSize of(Workers workers) {
    int cores = Math.max(2, workers.parallelism());
    return new BatchSize(Math.min(MAX_FILES, FILES_PER_CORE * cores), BYTES_PER_CORE * cores);
  }
}
