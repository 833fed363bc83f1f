package org.fixedgrid.sql;

import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One local Spark with the extensions, which may not fall back from generated code. */
final class TestSession {
  static final SparkSession SPARK =
      SparkSession.builder()
          .master("local[1]")
          .config("spark.ui.enabled", "false")
          .config("spark.driver.host", "127.0.0.1")
          .config("spark.driver.bindAddress", "127.0.0.1")
          .config("spark.sql.warehouse.dir", "target/warehouse")
          .config("spark.sql.shuffle.partitions", "1")
          .config("spark.sql.adaptive.enabled", "false")
          .config("spark.sql.session.timeZone", "Asia/Kathmandu")
          .config("spark.sql.codegen.fallback", "false")
          .config("spark.sql.codegen.factoryMode", "CODEGEN_ONLY")
          .config("spark.sql.extensions", FixedGridExtensions.class.getName())
          .config("spark.sql.catalog.geo", FixedGridCatalog.class.getName())
          .getOrCreate();

  private TestSession() {}

  static List<Row> rows(String query) {
    return SPARK.sql(query).collectAsList();
  }

  static Row row(String query) {
    return rows(query).get(0);
  }
}
