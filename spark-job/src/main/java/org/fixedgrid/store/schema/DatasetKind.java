package org.fixedgrid.store.schema;

import com.fasterxml.jackson.annotation.JsonValue;

/**
 * What the rows of a dataset are. Each kind is written by one command, and is stored by its name.
 */
public enum DatasetKind {
  SCANS("harmonise", "a dataset of scans"),
  MOSAIC("reconcile", "a mosaic"),
  MEANS("aggregate", "an aggregate");

  private final String command;
  private final String noun;

  DatasetKind(String command, String noun) {
    this.command = command;
    this.noun = noun;
  }

  /** For a message, with its article. */
  public String noun() {
    return noun;
  }

  /** The command that writes this kind. */
  @JsonValue
  @Override
  public String toString() {
    return command;
  }
}
