package org.fixedgrid.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fixedgrid.sql.TestSession.SPARK;
import static org.fixedgrid.sql.TestSession.row;
import static org.fixedgrid.sql.TestSession.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FunctionsTest {
  /** 2, missing and 3, in the one-degree cells east of 116E 39N. */
  private static final String RASTER =
      "named_struct('grid', 'latlon-1', 'first_line', 50, 'first_col', 296, 'height', 1,"
          + " 'width', 3, 'dtype', 'uint16', 'scale_factor', 0.5d, 'add_offset', 1d,"
          + " 'data', X'0200FFFF0400')";

  /** From PROJ 9.1, PyEphem and the GOES-R guide; the tolerance follows the digits given. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          fg_lonlat('fy4a-4km', 500, 2000)                 | lon 135.369105 lat 35.710243
          geo.FG_LONLAT('FY4A-4km', '500', 2000.0)         | lon 135.369105 lat 35.710243
          fg_pixel('himawari-2km', 139.69, 35.69)          | line 964.970450 col 2705.266635
          fg_tile('himawari-2km', 139.69, 35.69)           | tile_y 1 tile_x 5
          fg_tile('latlon-0.05', 180, -90)                 | tile_y 29 tile_x 0
          fg_angles('goes-east-2km', -84.690932, 33.846162) | x -0.024052 y 0.095340
          fg_pixel_angles('goes-east-2km', 1009, 2282)     | x -0.024052 y 0.095340
          fg_angles_lonlat('goes-east-2km', -0.024052, 0.09534) | lon -84.690932 lat 33.846162
          fg_convert_pixel('fy4a-2km', 'himawari-2km', 1000, 4500) | line 919.761307 col 3273.471284
          fg_convert_angles('cgms', 'GOES', 0.1, 0.1)      | x 0.099498757145 y 0.100498726251
          fg_mirror_ray(0.05, -0.02)                       | east 0.039989 south -0.099754 nadir 0.994208
          fg_mirror_angles('goes-east-2km', -84.690932, 33.846162) | alpha 0.047670 beta 0.012026
          fg_view_angles('fy4a-2km', 116.4, 39.9)          | zenith 47.699941 azimuth 197.905833
          fg_sun_angles(TIMESTAMP '2024-06-21 04:00:00Z', 116.4, 39.9) | zenith 16.8 azimuth 167.0
          fg_sun_angles(TIMESTAMP_NTZ '2024-06-21 04:00:00', 116.4, 39.9) | zenith 16.8 azimuth 167.0
          fg_parallax('fy4a-2km', 116.4, 39.9, 12000)      | lon 116.35281 lat 39.78731
          """)
  void givesTheKnownAnswer(String call, String fields) {
    Row result = row("SELECT " + call).getStruct(0);
    String[] words = fields.split(" ", -1);
    for (int i = 0; i < words.length; i += 2) {
      int decimals = words[i + 1].replaceFirst("^[^.]*\\.?", "").length();
      assertThat(result.<Number>getAs(words[i]).doubleValue())
          .isCloseTo(Double.parseDouble(words[i + 1]), within(0.5 * Math.pow(10, -decimals)));
    }
  }

  @Test
  void spaceAndHiddenGroundAreNull() {
    assertAllNull(
        List.of(
            "fg_lonlat('fy4a-2km', 0, 0)",
            "fg_lonlat('fy4a-2km', double('NaN'), 2000)",
            "fg_pixel_angles('fy4a-2km', 0, 0)",
            "fg_angles_lonlat('fy4a-2km', 0.2, 0)",
            "fg_pixel('fy4a-2km', -75, 0)",
            "fg_pixel('latlon-1', 39.9, 116.4)",
            "fg_tile('fy4a-2km', -75, 0)",
            "fg_tile('fy4a-2km,size=100', 120, 0)",
            "fg_angles('fy4a-2km', -75, 0)",
            "fg_convert_pixel('fy4a-2km', 'goes-east-2km', 2000, 2000)",
            "fg_convert_angles('cgms', 'cgms', 0, double('NaN'))",
            "fg_mirror_ray(double('NaN'), 0)",
            "fg_mirror_angles('fy4a-2km', -75, 0)",
            "fg_view_angles('fy4a-2km', -75, 0)",
            "fg_sun_angles(DATE '2024-01-01', 0, 91)",
            "fg_parallax('fy4a-2km', -75, 0, 1000)"));
  }

  @Test
  void anyNullArgumentGivesNull() {
    List<String> calls = new ArrayList<>();
    for (Catalogue function : Catalogue.values()) {
      for (int i = 0; i < function.parameters().size(); i++) {
        List<String> arguments = arguments(function);
        arguments.set(i, "NULL");
        calls.add(function.sqlName() + "(" + String.join(", ", arguments) + ")");
      }
    }
    assertAllNull(calls);
  }

  @ParameterizedTest
  @EnumSource(value = Catalogue.class, mode = EnumSource.Mode.EXCLUDE, names = "FG_MEAN")
  void runsInsideWholeStageCodegenByEitherRoute(Catalogue function) {
    // Depending on the row keeps the optimiser from folding the call into a constant.
    String call =
        arguments(function).stream()
            .map(argument -> "if(id = 0, " + argument + ", NULL)")
            .collect(Collectors.joining(", ", function.sqlName() + "(", ")"));
    Dataset<Row> result = SPARK.sql("SELECT " + call + ", geo." + call + " FROM range(2)");
    assertThat(result.queryExecution().executedPlan()).isInstanceOf(WholeStageCodegenExec.class);
    assertThat(result.queryExecution().executedPlan().toString())
        .startsWith("*(1) Project [" + function.sqlName() + ".invoke")
        .doesNotContainIgnoringCase("applyfunctionexpression");
    List<Row> rows = result.collectAsList();
    assertThat(rows.get(0).get(0)).isNotNull().isEqualTo(rows.get(0).get(1));
    assertThat(rows.get(1).isNullAt(0)).isTrue();
  }

  @Test
  void gridsMayChangeFromRowToRow() {
    List<Row> rows =
        rows(
            "SELECT fg_lonlat(g, 0, 0).lat, fg_convert_pixel('latlon-1', g, 5.5, 0).line"
                + " FROM (SELECT concat('latlon-', id % 3 + 1) g FROM range(4))");
    assertThat(rows).map(row -> row.getDouble(0)).containsExactly(89.5, 89.0, 88.5, 89.5);
    assertThat(rows).map(row -> (float) row.getDouble(1)).containsExactly(5.5f, 2.5f, 1.5f, 5.5f);
  }

  @Test
  void eachDistinctStringIsParsedOnce() {
    AtomicInteger parses = new AtomicInteger();
    TextCache<String> cache = new TextCache<>(text -> text + parses.incrementAndGet());
    byte[] reused = new byte[1];
    List<String> results = new ArrayList<>();
    for (byte letter : new byte[] {'a', 'a', 'b', 'a', 'b'}) {
      reused[0] = letter;
      results.add(cache.get(UTF8String.fromBytes(reused)));
    }
    assertThat(results).containsExactly("a1", "a1", "b2", "a1", "b2");
  }

  @Test
  void twoFieldsOfACallCostOneCall() {
    String call = "fg_lonlat('fy4a-2km', id, id)";
    WholeStageCodegenExec stage =
        (WholeStageCodegenExec)
            SPARK
                .sql("SELECT " + call + ".lon, " + call + ".lat FROM range(2)")
                .queryExecution()
                .executedPlan();
    assertThat(stage.doCodeGen()._2().body()).containsOnlyOnce(".invoke(");
  }

  @Test
  void equalCallsMatchInGroupBy() {
    String tile = "fg_tile('latlon-1', id, 0).tile_x";
    assertThat(rows("SELECT " + tile + ", count(*) FROM range(12) GROUP BY " + tile))
        .map(Row::toString)
        .containsExactlyInAnyOrder("[30,6]", "[31,6]");
  }

  @Test
  void readsATile() {
    assertThat(row("SELECT fg_values(" + RASTER + ")").<Float>getList(0))
        .containsExactly(2f, null, 3f);
    assertThat(rows("SELECT fg_value_at(" + RASTER + ", 115.9 + id, 39.1) FROM range(5)"))
        .map(row -> row.get(0))
        .containsExactly(null, 2f, null, 3f, null);
    assertThat(rows("SELECT inline(fg_pixels(" + RASTER + "))"))
        .map(Row::toString)
        .containsExactly("[50,296,116.5,39.5,2.0]", "[50,298,118.5,39.5,3.0]");
  }

  @Test
  void makesARasterThatTheMeanTakes() {
    String made = "fg_raster(transform(fg_values(r), x -> x > 2 + id), r)";
    assertThat(
            row("SELECT fg_values(fg_mean("
                    + made
                    + ")) FROM range(2), VALUES ("
                    + RASTER
                    + ") AS t(r)")
                .<Float>getList(0))
        .containsExactly(0f, null, 0.5f);
    assertThat(
            row("SELECT fg_value_at(fg_raster(array(7, 8, 9), " + RASTER + "), 118.5, 39.5)")
                .get(0))
        .isEqualTo(9f);
    assertThatThrownBy(() -> rows("SELECT fg_raster(array(1), " + RASTER + ")"))
        .hasMessageContaining("values has 1 elements, and like has 3 pixels");
  }

  @Test
  void readsACompactTileAndRefusesADamagedOne() {
    String compact =
        RASTER
            .replace("uint16", "compact16")
            .replace("0200FFFF0400", "2D06A2D20300000003000000000000000202FB000201");
    assertThat(
            rows(
                "SELECT fg_values(fg_mean(r)), first(fg_values(r)), first(fg_pixels(r)) FROM VALUES"
                    + " ("
                    + compact
                    + ") AS t(r)"))
        .isEqualTo(
            rows(
                "SELECT fg_values(r), fg_values(r), fg_pixels(r) FROM VALUES ("
                    + RASTER
                    + ") AS t(r)"));
    // The same bytes under another offset are another tile.
    assertThat(
            rows(
                "SELECT fg_value_at("
                    + compact.replace("1d", "double(id)")
                    + ", 118.5, 39.5) FROM range(0, 2, 1, 1)"))
        .map(row -> row.get(0))
        .containsExactly(2f, 3f);
    assertThatThrownBy(() -> rows("SELECT fg_values(" + compact.replace("0201'", "0101'") + ")"))
        .hasMessageContaining("fg_values(raster): A compact raster is damaged");
  }

  @Test
  void readsFloatsInSpaceWhateverTheOrderOfFields() {
    String raster =
        "named_struct('data', X'0000C07F0000803F', 'extra', 1, 'dtype', 'float32', 'width', 1,"
            + " 'height', 2, 'grid', 'fy4a-2km', 'first_col', 7, 'first_line', 0,"
            + " 'add_offset', 0d, 'scale_factor', 1d)";
    assertThat(rows("SELECT inline(fg_pixels(" + raster + "))"))
        .map(Row::toString)
        .containsExactly("[1,7,null,null,1.0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          fg_lonlat('fy4-2km', id, 1)          | Did you mean 'fy4a-2km'?
          fg_lonlat('fy4a-2km', id)            | expected 3 argument(s) and got 2
          fg_pixel(id, 1, 'fy4a-2km')          | grid must be a string, not bigint
          fg_pixel('fy4a-2km', true, 1)        | lon must be a double, not boolean
          fg_pixel('fy4a-2km', lat => 1, lon => 2) | by position
          fg_angles('latlon-1', id, 1)         | has no satellite
          fg_convert_angles('cgms', 'go', id, 1) | Did you mean 'goes'?
          fg_sun_angles(id, 1, 1)              | time must be a timestamp, not bigint
          fg_values(named_struct('grid', 'a')) | has no field first_line of type int
          fg_values(id)                        | raster must be the raster column
          """)
  void aMistakeIsNamedBeforeTheQueryRuns(String call, String message) {
    assertThatThrownBy(() -> SPARK.sql("SELECT " + call + " FROM range(1)"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageStartingWith(call.substring(0, call.indexOf('(') + 1))
        .hasMessageContaining(message);
  }

  @Test
  void aMistakeInTheDataIsNamedWhenItIsMet() {
    assertThatThrownBy(() -> rows("SELECT geo.fg_pixel(concat('fy4a-', id), 1, 1) FROM range(1)"))
        .hasMessageContaining("fg_pixel(grid, lon, lat): Cannot read grid 'fy4a-0'");
    assertThatThrownBy(() -> rows("SELECT fg_values(" + RASTER.replace("0400", "") + ")"))
        .hasMessageContaining("fg_values(raster): Cannot read a raster of 1 x 3");
    assertThatThrownBy(
            () -> rows("SELECT fg_values(" + RASTER.replace("0.5d", "double(NULL)") + ")"))
        .hasMessageContaining("scale_factor is NULL");
  }

  @Test
  void theCatalogListsAndChecksItsFunctions() {
    assertThat(rows("SHOW FUNCTIONS IN geo LIKE '*fg_*'"))
        .hasSizeGreaterThanOrEqualTo(Catalogue.values().length);
    assertThatThrownBy(() -> SPARK.sql("SELECT geo.fg_lonlat(1)"))
        .isInstanceOf(AnalysisException.class)
        .hasMessageContaining("fg_lonlat(grid, line, col): expected 3");
    assertThatThrownBy(() -> SPARK.sql("SELECT geo.fg_nothing(1)"))
        .isInstanceOf(AnalysisException.class);
  }

  @Test
  void oneCallLoadsTheFunctionsIntoARunningSession() {
    SparkSession session = SPARK.newSession();
    String query = "SELECT fg_tile('latlon-1', 0, 0).tile_x";
    session.sessionState().functionRegistry().dropFunction(new FunctionIdentifier("fg_tile"));
    assertThatThrownBy(() -> session.sql(query)).isInstanceOf(AnalysisException.class);
    FixedGridFunctions.register(session);
    assertThat(session.sql(query).first().getInt(0)).isEqualTo(30);
    assertThat(session.sql("DESCRIBE FUNCTION EXTENDED fg_tile").collectAsList().toString())
        .contains("fg_tile(grid, lon, lat)", "The tile that holds", "SELECT fg_tile(");
  }

  private static void assertAllNull(List<String> calls) {
    Row row = row("SELECT " + String.join(", ", calls));
    for (int i = 0; i < calls.size(); i++) {
      assertThat(row.get(i)).as(calls.get(i)).isNull();
    }
  }

  /** Arguments that give an answer. */
  private static List<String> arguments(Catalogue function) {
    List<String> arguments = new ArrayList<>();
    for (Parameter parameter : function.parameters()) {
      arguments.add(
          switch (parameter.name()) {
            case "grid", "from_grid", "to_grid" -> "'fy4a-2km'";
            case "from_definition", "to_definition" -> "'goes'";
            case "raster", "like" -> RASTER;
            case "values" -> "array(1d, 2d, 3d)";
            case "time" -> "DATE '2024-01-01'";
            case "lon" -> "116.4";
            case "lat" -> "39.9";
            case "line", "col", "height_m" -> "2000";
            default -> "0.05";
          });
    }
    return arguments;
  }
}
