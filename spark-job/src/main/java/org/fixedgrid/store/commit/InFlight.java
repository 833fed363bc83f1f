package org.fixedgrid.store.commit;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fixedgrid.tasks.Daemons;

/** Requests to storage, many at once. They wait on the network, so the cores do not limit them. */
public final class InFlight {
  /** Within the 96 connections and 64 threads that S3A allows by default. */
  private static final int REQUESTS = 64;

  public interface Request<T> {
    void send(T item) throws IOException;
  }

  private InFlight() {}

  /** After a failure no more are sent, and it is thrown once those in flight have ended. */
  public static <T> void forEach(Collection<T> items, Request<T> request) throws IOException {
    if (items.size() == 1) {
      request.send(items.iterator().next());
      return;
    }
    AtomicBoolean failed = new AtomicBoolean();
    List<Callable<Boolean>> calls =
        items.stream().<Callable<Boolean>>map(item -> () -> send(item, request, failed)).toList();
    ExecutorService pool =
        Executors.newFixedThreadPool(REQUESTS, Daemons.named("fixedgrid-storage"));
    try {
      for (Future<Boolean> each : pool.invokeAll(calls)) {
        await(each);
      }
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      pool.shutdown();
    }
  }

  private static <T> boolean send(T item, Request<T> request, AtomicBoolean failed)
      throws IOException {
    if (failed.get()) {
      return false;
    }
    try {
      request.send(item);
      return true;
    } catch (IOException | RuntimeException e) {
      failed.set(true);
      throw e;
    }
  }

  /** The result, or the failure as it was thrown. */
  static <T> T await(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof IOException io ? io : new IOException(e.getCause());
    }
  }

  private static InterruptedIOException interrupted() {
    Thread.currentThread().interrupt();
    return new InterruptedIOException("Interrupted while waiting for storage");
  }
}
