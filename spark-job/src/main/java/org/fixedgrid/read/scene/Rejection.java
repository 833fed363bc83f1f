package org.fixedgrid.read.scene;

import java.io.Serializable;
import org.fixedgrid.text.Words;

/** A file that could not be used, and why. */
public record Rejection(String path, String reason) implements Serializable {
  @Override
  public String toString() {
    return Words.printable(path + ": " + reason);
  }
}
