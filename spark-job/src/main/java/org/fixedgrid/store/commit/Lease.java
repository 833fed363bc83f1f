package org.fixedgrid.store.commit;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.tasks.Daemons;

/**
 * A sign that a run is writing to a folder, so that another does not start.
 *
 * <p>A writer puts down a file of its own and then looks for others, which needs no atomic create
 * and so works on object stores. It rewrites the file as a heartbeat. A file is cleared when its
 * process is known to be gone or, from another machine, when it has stopped beating.
 *
 * <p>A late heartbeat can bring that file back. So the lease is held by a second file, which is
 * written only once, and sorts after the first so that a rival judges the heartbeat first.
 */
final class Lease implements Closeable {
  static final String FOLDER = "_locks";
  private static final Pattern NAME =
      Pattern.compile("([0-9a-f-]{36})_(\\d{1,18})_(\\d{1,18})_([0-9a-f-]{36})\\.lock");

  /** The last parts of the two names start so; that of release 1.0.0 is a UUID. */
  private static final String BEATING = "-0";

  private static final String HOLDING = "-1";

  private static final int BEATS_TO_EXPIRE = 12;

  /** Two JVMs may work out one process's start time a second apart. */
  private static final long START_SLACK_MILLIS = 2000;

  private static final Set<String> HELD_IN_THIS_JVM = ConcurrentHashMap.newKeySet();

  private final Storage storage;
  private final Path root;
  private final Path file;
  private final Path held;
  private final String machine;
  private final Duration expiry;
  private final ScheduledExecutorService heart;
  private boolean closed;
  private boolean displacedFirstRelease;

  Lease(Storage storage, Path root, Duration expiry) throws IOException {
    this.storage = storage;
    this.root = root;
    this.expiry = expiry;
    this.machine = machineId();
    ProcessHandle self = ProcessHandle.current();
    String name = machine + "_" + self.pid() + "_" + startMillis(self) + "_";
    String unique = UUID.randomUUID().toString().substring(BEATING.length()) + ".lock";
    this.file = new Path(new Path(root, FOLDER), name + BEATING + unique);
    this.held = new Path(new Path(root, FOLDER), name + HOLDING + unique);
    this.heart = Executors.newSingleThreadScheduledExecutor(Daemons.named("fixedgrid-lease"));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost lease is found by check().
  void acquire() throws IOException {
    HELD_IN_THIS_JVM.add(file.getName());
    storage.write(file, new byte[0]);
    storage.write(held, new byte[0]);
    long beatMillis = expiry.toMillis() / BEATS_TO_EXPIRE;
    heart.scheduleWithFixedDelay(this::beat, beatMillis, beatMillis, TimeUnit.MILLISECONDS);
    for (FileStatus other : storage.list(file.getParent())) {
      Matcher name = NAME.matcher(other.getPath().getName());
      if (name.matches() && !List.of(file.getName(), held.getName()).contains(name.group())) {
        boolean here = name.group(1).equals(machine);
        if (here ? isRunningHere(name) : isBeating(other, beatMillis)) {
          throw new JobException(
              "Another run is writing to "
                  + root
                  + " (process "
                  + name.group(2)
                  + (here ? " on this machine" : " on another machine")
                  + "); wait for it to end");
        }
        if (!here && !name.group(4).startsWith("-")) {
          displaceFirstRelease(other.getPath());
        }
        storage.delete(other.getPath());
      }
    }
  }

  private void displaceFirstRelease(Path lock) throws IOException {
    if (Uploads.areOffered(storage, root)) {
      throw new JobException(
          "A run of release 1.0.0 fell silent while writing to "
              + root
              + ", and on this store nothing could stop it if it woke. Make sure that it has"
              + " ended, then delete "
              + lock);
    }
    displacedFirstRelease = true;
  }

  /** Whether the lease was taken from a run of release 1.0.0 that may only have stalled. */
  boolean displacedFirstRelease() {
    return displacedFirstRelease;
  }

  /** Fails if another writer has taken this one for dead. */
  void check() throws IOException {
    if (!storage.exists(held)) {
      throw lost(root);
    }
  }

  static JobException lost(Path root) {
    return new JobException(
        "This run lost its lock on " + root + " to another one, and has stopped writing");
  }

  private synchronized void beat() {
    try {
      if (!closed && storage.exists(held)) {
        storage.write(file, new byte[0]);
      }
    } catch (IOException | RuntimeException | Error e) {
      // Anything thrown from here would cancel all later beats. The next may get through; if none
      // does, another run may take over.
    }
  }

  private static boolean isRunningHere(Matcher name) {
    long pid = Long.parseLong(name.group(2));
    if (pid == ProcessHandle.current().pid()) {
      return HELD_IN_THIS_JVM.contains(name.group());
    }
    // The start time tells the writer from a later process that was given its id.
    long started = Long.parseLong(name.group(3));
    return ProcessHandle.of(pid)
        .filter(process -> Math.abs(startMillis(process) - started) <= START_SLACK_MILLIS)
        .isPresent();
  }

  // Both times come from the file system's clock, so the machines' clocks need not agree.
  private boolean isBeating(FileStatus other, long beatMillis) throws IOException {
    while (true) {
      List<FileStatus> leases = storage.list(file.getParent());
      long theirs = modified(leases, other.getPath());
      if (theirs > other.getModificationTime()) {
        return true;
      }
      if (theirs < 0 || modified(leases, file) - theirs > expiry.toMillis()) {
        return false;
      }
      check();
      try {
        Thread.sleep(beatMillis);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new JobException("Interrupted while waiting for the lock on " + root, e);
      }
    }
  }

  private static long modified(List<FileStatus> leases, Path lease) {
    return leases.stream()
        .filter(status -> status.getPath().getName().equals(lease.getName()))
        .mapToLong(FileStatus::getModificationTime)
        .findAny()
        .orElse(-1);
  }

  private static long startMillis(ProcessHandle process) {
    return process.info().startInstant().map(Instant::toEpochMilli).orElse(0L);
  }

  // Process ids mean the same only within one boot and, in containers, one namespace.
  private static String machineId() throws IOException {
    java.nio.file.Path boot = java.nio.file.Path.of("/proc/sys/kernel/random/boot_id");
    java.nio.file.Path namespace = java.nio.file.Path.of("/proc/self/ns/pid");
    String identity =
        Files.isReadable(boot) && Files.isSymbolicLink(namespace)
            ? Files.readString(boot) + Files.readSymbolicLink(namespace)
            : InetAddress.getLocalHost().getHostName();
    return UUID.nameUUIDFromBytes(identity.getBytes(StandardCharsets.UTF_8)).toString();
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    heart.shutdown();
    HELD_IN_THIS_JVM.remove(file.getName());
    storage.delete(held);
    storage.delete(file);
  }
}
