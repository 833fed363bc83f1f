package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.sql.FixedGridFunctions;
import org.junit.jupiter.api.Test;

/** The worked example of the GOES-R Product User's Guide, which gives six decimals. */
class LibraryTest {
  private static final double HALF_LAST_DIGIT = 5e-7;

  @Test
  void callsTheJavaApi() {
    LonLat ground = FixedGrid.parse("goes-east-2km").anglesLonLat(-0.024052, 0.095340);

    assertEquals(-84.690932, ground.lonDeg(), HALF_LAST_DIGIT);
    assertEquals(33.846162, ground.latDeg(), HALF_LAST_DIGIT);
  }

  @Test
  void callsTheSqlFunctions() throws IOException {
    try (SparkSession spark =
        SparkSession.builder().master("local").config("spark.ui.enabled", false).getOrCreate()) {
      FixedGridFunctions.register(spark);

      Row ground =
          spark
              .sql("SELECT fg_angles_lonlat('goes-east-2km', -0.024052, 0.095340)")
              .first()
              .getStruct(0);

      assertEquals(-84.690932, ground.getDouble(0), HALF_LAST_DIGIT);
      assertEquals(33.846162, ground.getDouble(1), HALF_LAST_DIGIT);
    }
  }
}
