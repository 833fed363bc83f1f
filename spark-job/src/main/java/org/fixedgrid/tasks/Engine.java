package org.fixedgrid.tasks;

import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.io.storage.Storage;

/** Spark, with each part started only when it is first asked for. */
public interface Engine {
  JavaSparkContext context();

  /** Takes seconds to start, which a job that needs only {@link #context} can save. */
  SparkSession sql();

  /** Starts Spark only for work that is not small and local. */
  Workers workers();

  Storage storage();
}
