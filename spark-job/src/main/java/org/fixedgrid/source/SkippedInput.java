package org.fixedgrid.source;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.CollectionAccumulator;
import org.fixedgrid.error.JobException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** What the data source passes over. It is logged, and counted for whoever is {@link #watch}ing. */
public final class SkippedInput implements Serializable {
  private static final long serialVersionUID = 1;

  private static final ThreadLocal<CollectionAccumulator<String>> WATCHED = new ThreadLocal<>();

  private final boolean strict;
  private final @Nullable CollectionAccumulator<String> skipped = WATCHED.get();

  SkippedInput(boolean strict) {
    this.strict = strict;
  }

  /** Runs queries on this thread, and returns what their sources skipped, each once. */
  public static List<String> watch(JavaSparkContext spark, Runnable queries) {
    CollectionAccumulator<String> skipped = spark.sc().collectionAccumulator();
    WATCHED.set(skipped);
    try {
      queries.run();
    } finally {
      WATCHED.remove();
    }
    return skipped.value().stream().distinct().sorted().toList();
  }

  /** Passes over bad input, as harmonise does, unless the query is strict. */
  void refuse(String what) {
    if (strict) {
      throw new JobException(what);
    }
    note(what);
  }

  void note(String what) {
    LoggerFactory.getLogger(FixedGridSource.class).warn("Skipped {}", what);
    if (skipped != null) {
      skipped.add(what);
    }
  }
}
