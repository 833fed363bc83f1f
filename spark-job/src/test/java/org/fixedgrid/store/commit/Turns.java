package org.fixedgrid.store.commit;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lets one writer at a time make requests. Each request of the others waits, to land later. */
final class Turns implements MemoryStore.Gate {
  static final int TO_THE_END = Integer.MAX_VALUE;

  /** What happens at the end of a turn. */
  enum Then {
    STALLS,
    DIES,
    STORE_LOSES_FILES
  }

  record Turn(String writer, int requests, Then then) {}

  private final Deque<Turn> turns;
  private final Set<String> killed = new HashSet<>();
  private final Set<String> ended = new HashSet<>();
  private int inTurn;
  private int inAll;

  /** Each writer's last turn must be a fatal one, or {@link #TO_THE_END}. */
  Turns(List<Turn> turns) {
    this.turns = new ArrayDeque<>(turns);
    advance();
  }

  @Override
  public synchronized <T> T pass(String writer, String operation, MemoryStore.Request<T> request)
      throws IOException {
    while (!killed.contains(writer) && !turns.element().writer().equals(writer)) {
      try {
        wait();
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
    }
    if (killed.contains(writer)) {
      throw new IOException("Killed");
    }
    try {
      return request.run();
    } finally {
      inTurn++;
      inAll++;
      advance();
    }
  }

  synchronized void end(String writer) {
    ended.add(writer);
    advance();
  }

  synchronized int requests() {
    return inAll;
  }

  private synchronized void advance() {
    while (!turns.isEmpty()) {
      Turn turn = turns.element();
      boolean over = ended.contains(turn.writer()) || killed.contains(turn.writer());
      if (!over && inTurn < turn.requests()) {
        return;
      }
      turns.remove();
      if (turn.then() == Then.DIES) {
        killed.add(turn.writer());
      } else if (turn.then() == Then.STORE_LOSES_FILES) {
        MemoryStore.content().loseStagedFiles();
      }
      inTurn = 0;
      notifyAll();
    }
  }
}
