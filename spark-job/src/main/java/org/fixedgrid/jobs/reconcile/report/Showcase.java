package org.fixedgrid.jobs.reconcile.report;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.intercal.pair.Measure;

/** A slot of the mosaic that is worth drawing. */
public record Showcase(Measure measure, long epochSecond, List<String> platforms)
    implements Serializable {

  /** The one with more platforms, or else the later. */
  public Showcase better(Showcase other) {
    int order = Integer.compare(platforms.size(), other.platforms.size());
    return order > 0 || (order == 0 && epochSecond > other.epochSecond) ? this : other;
  }

  Instant slot() {
    return Instant.ofEpochSecond(epochSecond);
  }
}
