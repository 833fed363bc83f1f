package org.fixedgrid.jobs.reconcile;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.TestSpark;
import org.fixedgrid.text.Json;

/** What reconcile wrote. The tables are read by DuckDB, which shares no code with the writer. */
record Results(Path root) {

  /** In the query, a name in braces stands for that table. */
  List<Map<String, Object>> query(String sql) throws SQLException {
    String text =
        sql.replace("{pairs}", table("pairs/*/*.parquet"))
            .replace("{mosaic}", table("mosaic/month=*/**/*.parquet"));
    for (String name :
        List.of(
            "daily", "monthly", "trends", "steps", "corrections", "limb", "spectral", "solar")) {
      text = text.replace("{" + name + "}", table("biases/" + name + ".parquet"));
    }
    List<Map<String, Object>> rows = new ArrayList<>();
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:", offline);
        Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(text)) {
      while (result.next()) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          Object value = result.getObject(i);
          row.put(
              result.getMetaData().getColumnLabel(i),
              value instanceof Number number ? (Object) number.doubleValue() : value);
        }
        rows.add(row);
      }
    }
    return rows;
  }

  private String table(String glob) {
    return "read_parquet('" + root + "/" + glob + "')";
  }

  double number(String sql) throws SQLException {
    return (double) query(sql).get(0).values().iterator().next();
  }

  /** In order of time, channel, units and tile. */
  List<TileRow> mosaic() throws IOException {
    DatasetFolder mosaic = DatasetFolder.open(LocalFiles.STORAGE, root + "/mosaic");
    return mosaic.tiles(mosaic.read(TestSpark.sql())).collect().stream()
        .sorted(
            Comparator.<TileRow, Instant>comparing(row -> row.label().time())
                .thenComparing(row -> row.label().channel())
                .thenComparing(row -> row.label().units())
                .thenComparing(row -> row.label().tileY())
                .thenComparing(row -> row.label().tileX()))
        .toList();
  }

  /** Every row of every table, to the last bit. */
  List<String> everything() throws SQLException {
    List<String> rows = new ArrayList<>();
    for (String table :
        List.of("mosaic", "pairs", "daily", "monthly", "trends", "steps", "corrections")) {
      query("select t::varchar from {" + table + "} t order by 1")
          .forEach(row -> rows.add(table + row.values()));
    }
    return rows;
  }

  JsonNode lastSummary() throws IOException {
    try (Stream<Path> runs = Files.list(root.resolve("_runs"))) {
      Path last = runs.max(Comparator.naturalOrder()).orElseThrow();
      return Json.read(Files.readString(last), JsonNode.class);
    }
  }

  List<String> dataFiles() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .map(file -> root.relativize(file).toString())
          .filter(name -> name.contains("month=") && name.endsWith(".parquet"))
          .sorted()
          .toList();
    }
  }
}
