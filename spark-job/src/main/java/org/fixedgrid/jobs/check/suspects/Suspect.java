package org.fixedgrid.jobs.check.suspects;

import java.io.Serializable;
import java.time.Instant;
import org.fixedgrid.store.schema.SeriesKey;
import org.jspecify.annotations.Nullable;

/**
 * A scan that departs from those before and after it.
 *
 * @param test which of its statistics departs most
 * @param score by how many robust deviations
 * @param before the start of the last scan before it that is no suspect of the same run, if any
 */
public record Suspect(
    SeriesKey series,
    Instant time,
    String test,
    double score,
    @Nullable Instant before,
    @Nullable Instant after)
    implements Serializable {}
