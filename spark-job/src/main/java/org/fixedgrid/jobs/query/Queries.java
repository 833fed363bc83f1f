package org.fixedgrid.jobs.query;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import org.apache.spark.sql.catalyst.catalog.TemporaryViewRelation;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.fixedgrid.sql.FixedGridFunctions;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Unlinked;
import scala.collection.JavaConverters;

/** Runs statements in order, and stops at the first that fails. */
public final class Queries {
  // Spark answers these by repeating them, which would spoil a CSV file.
  private static final Pattern SETTING = Pattern.compile("(?is)set\\s+(time\\s+zone\\b|[^=]+=).*");

  private static final String WAREHOUSE = "spark.sql.warehouse.dir";

  /**
   * The temporary views that statements have made. They are for later ones, and not for the user's
   * session.
   */
  private static final Map<SparkContext, Map<String, TemporaryViewRelation>> OWN_VIEWS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final SparkSession spark;
  private final ResultFormat format;
  private final PrintWriter out;
  private boolean printed;

  public Queries(Engine engine, ResultFormat format, PrintWriter out) {
    placeWarehouse(engine.context());
    this.spark = engine.sql();
    this.format = format;
    this.out = out;
    FixedGridFunctions.register(spark);
  }

  // Spark would leave a spark-warehouse in the working folder, for tables that end with the run.
  private static void placeWarehouse(JavaSparkContext context) {
    SparkConf conf = context.getConf();
    if (context.isLocal()
        && SparkSession.getDefaultSession().isEmpty()
        && !conf.contains(WAREHOUSE)
        && conf.get("spark.sql.catalogImplementation", "in-memory").equals("in-memory")) {
      // Spark deletes this folder when it stops.
      String folder = "file:" + SparkFiles.getRootDirectory() + "/warehouse";
      SparkSession.builder().config(WAREHOUSE, folder).getOrCreate();
    }
  }

  public void run(SqlScript script) {
    Map<String, TemporaryViewRelation> users = views();
    OWN_VIEWS
        .getOrDefault(spark.sparkContext(), Map.of())
        .forEach(
            (name, view) -> {
              if (!users.containsKey(name)) {
                spark.sessionState().catalog().createTempView(name, view, true);
              }
            });
    try {
      runEach(script);
    } finally {
      Map<String, TemporaryViewRelation> own = views();
      own.keySet().removeAll(users.keySet());
      OWN_VIEWS.put(spark.sparkContext(), own);
    }
  }

  private Map<String, TemporaryViewRelation> views() {
    SessionCatalog catalog = spark.sessionState().catalog();
    Map<String, TemporaryViewRelation> views = new HashMap<>();
    for (Object name :
        JavaConverters.asJavaCollection(
            (scala.collection.Iterable<?>) Unlinked.call(catalog, "getTempViewNames"))) {
      views.put((String) name, catalog.getRawTempView((String) name).get());
    }
    return views;
  }

  private void runEach(SqlScript script) {
    for (SqlScript.Statement statement : script.statements()) {
      boolean planned = false;
      try {
        Dataset<Row> result = spark.sql(statement.sql());
        planned = true;
        if (result.columns().length > 0 && !SETTING.matcher(statement.sql()).matches()) {
          print(result);
        }
      } catch (Exception e) {
        // Scala throws checked exceptions without declaring them.
        throw SqlMistakes.explain(e, script, statement, planned);
      }
    }
  }

  private void print(Dataset<Row> result) {
    try (ResultPager pages = new ResultPager(result, format)) {
      List<ResultPage.Measure> measures = pages.measure();
      out.print(printed ? "\n" : "");
      printed = true;
      Consumer<String[]> printer = start(result.schema().fields(), measures);
      Iterator<ResultPage> each = pages.fetch(measures);
      // The error is a reader, such as head, that has had enough.
      while (!out.checkError() && each.hasNext()) {
        each.next().rows().forEach(printer);
      }
    }
  }

  /** Prints the headings, and returns what prints a row. */
  private Consumer<String[]> start(StructField[] columns, List<ResultPage.Measure> measures) {
    String[] headings =
        Arrays.stream(columns).map(c -> CellText.heading(c.name(), format)).toArray(String[]::new);
    if (format == ResultFormat.CSV) {
      Consumer<String[]> csv = cells -> out.print(String.join(",", cells) + "\n");
      csv.accept(headings);
      return csv;
    }
    int[] widths = new int[columns.length];
    boolean[] numeric = new boolean[columns.length];
    for (int i = 0; i < columns.length; i++) {
      numeric[i] = columns[i].dataType() instanceof NumericType;
      for (ResultPage.Measure measure : measures) {
        widths[i] = Math.max(widths[i], measure.widths().get(i));
      }
    }
    return new TextTable(out, headings, widths, numeric)::print;
  }
}
