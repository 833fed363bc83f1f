package org.fixedgrid.store.read;

import java.time.Instant;
import java.util.Set;
import org.fixedgrid.store.parquet.GroupRange;
import org.fixedgrid.store.schema.TimeSpan;

/**
 * The rows that a task lists.
 *
 * @param channels none stands for all
 */
record WantedRows(TimeSpan times, Set<String> channels) {
  static final WantedRows ALL = new WantedRows(TimeSpan.ALL, Set.of());

  boolean keeps(Instant time, String channel) {
    return times.contains(time) && keeps(channel);
  }

  boolean mayKeep(GroupRange group) {
    String channel = group.onlyChannel();
    return times.overlaps(group.times()) && (channel == null || keeps(channel));
  }

  private boolean keeps(String channel) {
    return channels.isEmpty() || channels.contains(channel);
  }
}
