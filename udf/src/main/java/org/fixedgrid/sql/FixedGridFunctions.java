package org.fixedgrid.sql;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;

/** Loads the functions into a session that is already running. */
public final class FixedGridFunctions {
  private FixedGridFunctions() {}

  /** Adds every function to this session, and to no other. A second call changes nothing. */
  public static void register(SparkSession spark) {
    // By way of the extensions, which know how each Spark release qualifies a function's name.
    SparkSessionExtensions extensions = new SparkSessionExtensions();
    new FixedGridExtensions().apply(extensions);
    extensions.registerFunctions(spark.sessionState().functionRegistry());
  }

  /** The help text of each function: its arguments, result and purpose. */
  public static List<String> usage() {
    return Arrays.stream(Catalogue.values()).map(Catalogue::usage).toList();
  }
}
