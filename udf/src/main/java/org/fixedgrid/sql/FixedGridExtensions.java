package org.fixedgrid.sql;

import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import scala.Tuple3;
import scala.runtime.BoxedUnit;

/**
 * Loads the functions into every session of an application: set {@code
 * spark.sql.extensions=org.fixedgrid.sql.FixedGridExtensions} before Spark starts.
 */
public final class FixedGridExtensions implements SparkSessionExtensionsProvider {
  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    for (Catalogue function : Catalogue.values()) {
      Builder builder = new Builder(function);
      extensions.injectFunction(new Tuple3<>(builder.identifier(), builder.info(), builder));
    }
    return BoxedUnit.UNIT;
  }
}
