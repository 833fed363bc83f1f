package org.fixedgrid.store.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.fixedgrid.store.schema.TimeSpan;
import org.jspecify.annotations.Nullable;

/**
 * The times and channels that a row group may hold, by its statistics.
 *
 * @param onlyChannel null unless all its rows are known to have this one
 */
public record GroupRange(TimeSpan times, @Nullable String onlyChannel) {
  /** Of a row group that has no statistics. */
  public static final GroupRange ANY = new GroupRange(TimeSpan.ALL, null);

  /** With what the least and the greatest value of a column tell, as Parquet encodes them. */
  public GroupRange with(String column, byte @Nullable [] min, byte @Nullable [] max) {
    if (min == null || max == null) {
      return this;
    }
    return switch (column) {
      case "time" ->
          new GroupRange(
              new TimeSpan(time(min), time(max).plus(1, ChronoUnit.MICROS)), onlyChannel);
      case "channel" ->
          new GroupRange(
              times, Arrays.equals(min, max) ? new String(min, StandardCharsets.UTF_8) : null);
      default -> this;
    };
  }

  private static Instant time(byte[] micros) {
    return Instant.EPOCH.plus(
        ByteBuffer.wrap(micros).order(ByteOrder.LITTLE_ENDIAN).getLong(), ChronoUnit.MICROS);
  }
}
