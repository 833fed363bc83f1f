package org.fixedgrid.source;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.io.storage.Storage;
import scala.Tuple2;
import scala.collection.Iterator;

/**
 * Hadoop's settings for one read: its options, over the session's, over the context's. Not a
 * record, which would print the secrets among them.
 */
final class HadoopSettings {
  private static final String SPARK = "spark.";
  private static final String PREFIX = "spark.hadoop.";

  private final Map<String, String> options = new HashMap<>();

  HadoopSettings(Map<String, String> allOptions) {
    allOptions.forEach(
        (name, value) -> {
          if (isSetting(name)) {
            options.put(bare(name), value);
          }
        });
  }

  /** Hadoop's names have dots, and ours have none. */
  static boolean isSetting(String option) {
    return option.contains(".");
  }

  Storage storage(SparkSession session) {
    SparkConf atStart = session.sparkContext().getConf();
    Map<String, String> own = new HashMap<>();
    Iterator<Tuple2<String, String>> settings = session.conf().getAll().iterator();
    while (settings.hasNext()) {
      Tuple2<String, String> setting = settings.next();
      String name = setting._1();
      if (!name.startsWith(SPARK)) {
        own.put(name, setting._2());
      } else if (name.startsWith(PREFIX) && !setting._2().equals(atStart.get(name, null))) {
        // Those given at the start are in the context, where they may since have been changed.
        own.putIfAbsent(bare(name), setting._2());
      }
    }
    own.putAll(options);
    return new Storage(session.sparkContext().hadoopConfiguration(), own);
  }

  private static String bare(String name) {
    return name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name;
  }
}
