package org.fixedgrid.store.dataset;

import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.text.Words;

/** What a check has found. */
public final class Faults {
  private static final int MAX_NAMED = 1000;

  private final List<Fault> named = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private boolean isListLost;
  private long count;
  private long unmended;
  private long files;
  private long bytes;

  /**
   * {@code cause} is a clause whose subject is the place, which is relative to what was checked.
   */
  public record Fault(String place, String cause, boolean isMended) {}

  public void add(Fault fault) {
    unmended += fault.isMended ? 0 : 1;
    if (count++ < MAX_NAMED) {
      named.add(fault);
    }
  }

  /** Adds those of a dataset inside this one. */
  public void add(String folder, Faults inner) {
    inner.named.forEach(
        fault -> named.add(new Fault(folder + "/" + fault.place, fault.cause, fault.isMended)));
    notes.addAll(inner.notes);
    count += inner.count;
    unmended += inner.unmended;
    looked(inner.files, inner.bytes);
  }

  /** Adds the loss of a file that says what else there should be. No repair can mend that. */
  public void addLostList(String place, String advice) {
    add(new Fault(place, "is lost or damaged; " + advice, false));
    isListLost = true;
  }

  public boolean isListLost() {
    return isListLost;
  }

  public void looked(long moreFiles, long moreBytes) {
    files += moreFiles;
    bytes += moreBytes;
  }

  /** A sentence on something that is no fault. */
  public void note(String sentence) {
    notes.add(sentence);
  }

  /** The first thousand. */
  public List<Fault> named() {
    return named;
  }

  public List<String> notes() {
    return notes;
  }

  public long count() {
    return count;
  }

  public long unmended() {
    return unmended;
  }

  /** Such as "Checked 12 files (3.1 GB): nothing is lost or damaged." */
  public String verdict() {
    return "Checked "
        + Words.count(files, "file")
        + " ("
        + Words.size(bytes)
        + "): "
        + (count == 0
            ? "nothing is lost or damaged."
            : Words.count(count, "fault")
                + (unmended < count ? ", " + (count - unmended) + " of them repaired." : "."));
  }
}
