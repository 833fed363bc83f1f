package org.fixedgrid.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fixedgrid.sql.TestSession.SPARK;
import static org.fixedgrid.sql.TestSession.rows;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
  private static final Path DOCS =
      Path.of(System.getProperty("fixedgrid.checkout", ".."), "docs/reference");
  private static final String START = "<!-- Written by DocsTest from the catalogue. -->\n";
  private static final String END = "<!-- End of the written part. -->";

  /** With -Ddocs.update=true it rewrites that part of the page. */
  @Test
  void theSqlPageListsTheCatalogue() throws IOException {
    StringBuilder table = new StringBuilder("| Function | Returns | Meaning |\n|---|---|---|\n");
    StringBuilder examples = new StringBuilder("\n```sql\n");
    for (Catalogue function : Catalogue.values()) {
      String type = function.resultText();
      table.append("| `" + function.signature() + "` | `" + type + "` | ");
      table.append(function.summary() + " |\n");
      examples.append(function.example() + ";\n");
    }
    Path file = DOCS.resolve("sql.md");
    String page = Files.readString(file);
    String expected =
        page.substring(0, page.indexOf(START))
            + (START + table + examples + "```\n")
            + page.substring(page.indexOf(END));
    if (Boolean.getBoolean("docs.update")) {
      Files.writeString(file, expected);
    }
    assertThat(Files.readString(file)).isEqualTo(expected);
  }

  @Test
  void everyQueryOnTheSqlPageGivesAnAnswer() throws IOException {
    rows(
        """
        CREATE OR REPLACE TEMPORARY VIEW tiles AS
        SELECT 'FY-4A' AS platform, 'temp_11_00um' AS channel, 8 AS tile_y, 49 AS tile_x,
          'fy4a-4km' AS source_grid, now() AS time, now() AS tile_time,
          named_struct('grid', 'latlon-1', 'first_line', 50, 'first_col', 296, 'height', 1,
            'width', 1, 'dtype', 'uint16', 'scale_factor', 1d, 'add_offset', 0d,
            'data', X'1801') AS raster
        """);
    List<String> queries = new ArrayList<>();
    blocks("sql.md", "sql").forEach(block -> queries.addAll(List.of(block.split(";\n", 0))));
    assertThat(queries).hasSizeGreaterThan(Catalogue.values().length);
    for (String query : queries) {
      List<Row> rows = rows(query);
      assertThat(rows).as(query).isNotEmpty().noneMatch(Row::anyNull);
    }
  }

  @Test
  void theJavaExampleCompilesAndGivesWhatThePageSays(@TempDir Path folder) throws Exception {
    String source = blocks("java-api.md", "java").get(0);
    Path file = Files.writeString(folder.resolve("Example.java"), source);
    String[] options = {
      "-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path"), "" + file
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, options)).isZero();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      Object lines =
          loader.loadClass("Example").getMethod("run", SparkSession.class).invoke(null, SPARK);
      assertThat(lines).isEqualTo(blocks("java-api.md", "text").get(0).lines().toList());
    }
  }

  private static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?sm)^```" + language + "\n(.*?)^```")
        .matcher(Files.readString(DOCS.resolve(page)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }
}
