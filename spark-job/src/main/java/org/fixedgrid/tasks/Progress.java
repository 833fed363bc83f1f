package org.fixedgrid.tasks;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.fixedgrid.text.Words;

/** Reports long work in whole lines, which suit a cluster's log too. Short work prints nothing. */
public final class Progress implements AutoCloseable {
  private static final double FIRST_INTERVAL_SECONDS = 4;
  private static final double QUIET_START_SECONDS = 15;
  private static final double LAST_INTERVAL_SECONDS = 60;

  /** Anything less would be printed as 0.0. */
  private static final double SLOWEST_PER_SECOND = 0.05;

  private final PrintWriter err;
  private final String noun;
  private final DoubleSupplier done;
  private final DoubleSupplier fraction;
  private final long startNanos = System.nanoTime();
  private final ScheduledExecutorService timer;
  private double nextSeconds = FIRST_INTERVAL_SECONDS;

  /**
   * Both suppliers are called from another thread.
   *
   * @param noun what is counted, in the singular
   * @param fraction of all the work, from 0 to 1
   */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing depends on a report.
  public Progress(PrintWriter err, String noun, DoubleSupplier done, DoubleSupplier fraction) {
    this.err = err;
    this.noun = noun;
    this.done = done;
    this.fraction = fraction;
    this.timer = Executors.newSingleThreadScheduledExecutor(Daemons.named("fixedgrid-progress"));
    timer.scheduleAtFixedRate(this::tick, 1, 1, TimeUnit.SECONDS);
  }

  private void tick() {
    double seconds = (System.nanoTime() - startNanos) / 1e9;
    // Before any work is done there is no rate to tell, only that the run is alive.
    if (seconds >= nextSeconds && (fraction.getAsDouble() > 0 || seconds >= QUIET_START_SECONDS)) {
      nextSeconds =
          seconds + Math.max(FIRST_INTERVAL_SECONDS, Math.min(LAST_INTERVAL_SECONDS, seconds / 10));
      err.println(line(noun, done.getAsDouble(), fraction.getAsDouble(), seconds));
      err.flush();
    }
  }

  static String line(String noun, double done, double fraction, double seconds) {
    long whole = (long) (done + 1e-6);
    int percent = (int) (100 * Math.min(1, fraction));
    // A job may be far along before its first item is whole, and a rate of none says nothing.
    String text =
        whole == 0
            ? "Working (" + percent + "%)"
            : Words.count(whole, noun) + " done (" + percent + "%), " + rate(done / seconds);
    return fraction > 0 && fraction < 1
        ? text + ", about " + Words.duration(seconds * (1 - fraction) / fraction) + " left"
        : text;
  }

  private static String rate(double perSecond) {
    return perSecond >= SLOWEST_PER_SECOND
        ? String.format(Locale.ROOT, "%.1f a second", perSecond)
        : String.format(Locale.ROOT, "%.2f a minute", 60 * perSecond);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
