package org.fixedgrid.store.derive;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user typed after --define and --where.
 *
 * @param definitions each is NAME=EXPR or NAME[UNITS]=EXPR
 */
public record Expressions(List<String> definitions, @Nullable String where) {
  public static final Expressions NONE = new Expressions(List.of(), null);

  /** The names of the options, and of a result's settings. */
  public static final String DEFINE = "define";

  public static final String WHERE = "where";

  public boolean isEmpty() {
    return equals(NONE);
  }
}
