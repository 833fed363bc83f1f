package org.fixedgrid.testing;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;

/** Reads our Parquet with DuckDB, which shares no code with the writer. */
public final class Duck {
  private Duck() {}

  /** A dataset's data files, by the documented glob, for a FROM clause. */
  public static String table(Path dataset) {
    return "read_parquet('" + dataset + "/month=*/**/*.parquet')";
  }

  private static Connection connect() throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    return DriverManager.getConnection("jdbc:duckdb:", offline);
  }

  public static void execute(String sql) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public static List<List<Object>> query(String sql) throws SQLException {
    try (Connection connection = connect();
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<List<Object>> rows = new ArrayList<>();
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          boolean blob = result.getMetaData().getColumnTypeName(i).equals("BLOB");
          row.add(blob ? result.getBytes(i) : result.getObject(i));
        }
        rows.add(row);
      }
      return rows;
    }
  }

  /** The first column of each row, as text. */
  public static List<String> texts(String sql) throws SQLException {
    return query(sql).stream().map(row -> String.valueOf(row.get(0))).toList();
  }

  public static long number(String sql) throws SQLException {
    return ((Number) query(sql).get(0).get(0)).longValue();
  }

  /** One line for each row of a tile dataset, pixels included, in a fixed order. */
  public static List<String> fingerprint(Path dataset) throws SQLException {
    return texts(
        "SELECT concat_ws(' ', platform, sector, band, epoch_us(time), epoch_us(tile_time), tile_y,"
            + " tile_x, valid_count, mean_value, raster.grid, md5(raster.data)) AS line FROM "
            + table(dataset)
            + " ORDER BY line");
  }

  public static List<String> rejections(Path dataset) throws SQLException {
    return texts(
        "SELECT parse_filename(path) || ': ' || reason FROM '"
            + dataset
            + "/_rejected/*.parquet' ORDER BY 1");
  }
}
