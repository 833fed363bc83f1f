package org.fixedgrid.io.archive;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.fixedgrid.io.archive.ExpandedContent.Salvage;
import org.fixedgrid.io.storage.Content;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.OutsideFailure;
import org.fixedgrid.io.storage.Spool;
import org.jspecify.annotations.Nullable;

/**
 * The compressed archives that this JVM has expanded to scratch. A .tar.gz can only be read from
 * its start, so without these each member would cost half of the archive.
 *
 * <p>Not a Caffeine cache, which may refuse a new entry in favour of old ones.
 */
final class ExpandedArchives {
  private static final int MAX_ARCHIVES = 256;
  private static final long MAX_BYTES = 32L << 30;
  private static final int SHARE_OF_SCRATCH = 4;
  private static final Duration IDLE = Duration.ofMinutes(10);

  // The least recently used first. It guards the entries' users and times as well.
  private static final Map<InputFile, Entry> HELD = new LinkedHashMap<>(16, 0.75f, true);
  private static boolean sweepIsDue;

  private ExpandedArchives() {}

  private static final class Entry {
    volatile @Nullable Salvage expansion;
    int users;
    long releasedNanos;

    synchronized Salvage expand(Supplier<Salvage> expander) {
      Salvage known = expansion;
      if (known == null) {
        known = expander.get();
        expansion = known;
      }
      return known;
    }

    long bytes() {
      Salvage known = expansion;
      return known == null ? 0 : known.spool().size();
    }
  }

  /** One reader's hold on an expanded archive. */
  static final class Held implements Content {
    private final Entry entry;
    private final Salvage expansion;
    private final OutsideFailure outside;
    private boolean closed;

    private Held(Entry entry, Salvage expansion, OutsideFailure outside) {
      this.entry = entry;
      this.expansion = expansion;
      this.outside = outside;
    }

    /** Why this is only the start of the archive, if it is. */
    @Nullable String cut() {
      return expansion.cut();
    }

    @Override
    public long size() {
      return expansion.spool().size();
    }

    @Override
    public int read(long position, byte[] buffer, int offset, int length) {
      return expansion.spool().read(position, buffer, offset, length, outside);
    }

    @Override
    public void close() {
      if (!closed) {
        closed = true;
        release(entry);
      }
    }
  }

  static Held hold(InputFile archive, Supplier<Salvage> expander, OutsideFailure outside) {
    Entry entry;
    synchronized (HELD) {
      entry = HELD.computeIfAbsent(archive, unused -> new Entry());
      entry.users++;
      if (entry.expansion == null) {
        trim();
      }
    }
    try {
      return new Held(entry, entry.expand(expander), outside);
    } catch (RuntimeException | Error e) {
      release(entry);
      throw e;
    }
  }

  private static void release(Entry entry) {
    synchronized (HELD) {
      entry.users--;
      entry.releasedNanos = System.nanoTime();
      sweepLater();
    }
  }

  // A notebook's JVM lives on, and should get its disk back.
  private static void sweepLater() {
    if (!sweepIsDue && !HELD.isEmpty()) {
      sweepIsDue = true;
      CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES).execute(ExpandedArchives::sweep);
    }
  }

  private static void sweep() {
    synchronized (HELD) {
      sweepIsDue = false;
      HELD.values()
          .removeIf(
              entry -> System.nanoTime() - entry.releasedNanos > IDLE.toNanos() && drop(entry));
      sweepLater();
    }
  }

  /** Makes room for one more. */
  private static void trim() {
    long bytes = HELD.values().stream().mapToLong(Entry::bytes).sum();
    long room = Math.min(MAX_BYTES, (bytes + Spool.folder().getUsableSpace()) / SHARE_OF_SCRATCH);
    Iterator<Entry> entries = HELD.values().iterator();
    while (entries.hasNext() && (bytes > room || HELD.size() > MAX_ARCHIVES)) {
      Entry entry = entries.next();
      if (drop(entry)) {
        bytes -= entry.bytes();
        entries.remove();
      }
    }
  }

  private static boolean drop(Entry entry) {
    Salvage expansion = entry.expansion;
    if (entry.users == 0 && expansion != null) {
      expansion.spool().close();
    }
    return entry.users == 0;
  }
}
