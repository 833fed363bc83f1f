package org.fixedgrid.tasks;

import java.util.concurrent.ThreadFactory;

/** Background threads that never keep the JVM from ending. */
public final class Daemons {
  private Daemons() {}

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }
}
