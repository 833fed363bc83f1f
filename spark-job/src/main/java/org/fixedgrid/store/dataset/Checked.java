package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.YearMonth;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.ScanId;
import org.jspecify.annotations.Nullable;

/** A dataset or a cube, as the command check sees it. */
public interface Checked {
  /** What a run does about the faults that it finds. */
  enum Remedy {
    NONE,
    /** Forgets what is lost or damaged, so that the command which made it writes it again. */
    REPAIR,
    /** Does the same, and then stops waiting for it. */
    ACCEPT_LOSS
  }

  DatasetKind kind() throws IOException;

  /** Every page or chunk of the months that {@code deep} accepts is read. */
  Faults check(Predicate<YearMonth> deep, Remedy remedy, PrintWriter progress) throws IOException;

  /** Before this time every scan has expired. */
  default Instant keptFrom() throws IOException {
    return Instant.MIN;
  }

  /** Tells of each scan that is or was held: with null if it is there, or else why it is not. */
  void forEachScan(BiConsumer<ScanId, @Nullable String> action) throws IOException;
}
