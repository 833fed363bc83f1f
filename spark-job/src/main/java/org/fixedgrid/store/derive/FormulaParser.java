package org.fixedgrid.store.derive;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry$;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser$;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.fixedgrid.error.UsageException;
import scala.Option;
import scala.runtime.AbstractPartialFunction;

/** Has Spark parse and resolve expressions, once they are known to do nothing but compute. */
final class FormulaParser {
  private static final int MAX_CHARS = 4000;

  /** Spark's own groups of functions. None of these reads, calls out or looks at another row. */
  private static final Set<String> GROUPS =
      Set.of(
          "math_funcs",
          "conditional_funcs",
          "predicate_funcs",
          "bitwise_funcs",
          "conversion_funcs");

  /** What is not a function or an operator, by a word in the name of its class. */
  private static final Pattern FOREIGN =
      Pattern.compile(
          "Subquery|Exists|ListQuery|Star|Window|Lambda|Identifier|Parameter|Regex|ExtractValue|Alias");

  private final SparkSession session;

  /** The session is one of our own, so the user's functions and settings have no say. */
  FormulaParser(SparkSession users) {
    session = users.newSession();
    // As Spark 3.5 has it: a division by zero is NULL, and does not end the job.
    session.conf().set("spark.sql.ansi.enabled", "false");
    session.conf().set("spark.sql.caseSensitive", "false");
    session.conf().set("spark.sql.alwaysInlineCommonExpr", "true");
    session.conf().set("spark.sql.optimizer.collapseProjectAlwaysInline", "true");
  }

  /**
   * {@code option} says where the text came from. A condition gives 1 where it holds, else NULL.
   */
  Formula parse(String option, String text, boolean isCondition) {
    Option<SparkSession> active = SparkSession.getActiveSession();
    SparkSession.setActiveSession(session);
    try {
      return resolve(text, inputs(text), isCondition);
    } catch (Exception e) { // Scala throws checked ones undeclared.
      if (!(e instanceof AnalysisException || e instanceof IllegalArgumentException)) {
        throw e;
      }
      String cause = String.valueOf(e.getMessage()).strip().lines().findFirst().orElse("");
      throw new UsageException(
          option + ": " + cause.replaceFirst("^\\[[A-Z_.]+] ", "").replaceFirst(" SQLSTATE.*", ""));
    } finally {
      SparkSession.setActiveSession(active.isDefined() ? active.get() : null);
    }
  }

  /** The names in a text, which is refused here if it holds anything but arithmetic. */
  private static List<String> inputs(String text) {
    if (text.length() > MAX_CHARS || Stream.of("--", "/*", "${", ";").anyMatch(text::contains)) {
      throw new IllegalArgumentException(
          "An expression has at most "
              + MAX_CHARS
              + " characters, and no comment, variable or semicolon");
    }
    Map<String, String> names = new LinkedHashMap<>();
    for (Expression node : nodes(CatalystSqlParser$.MODULE$.parseExpression(text))) {
      if (node instanceof UnresolvedAttribute attribute) {
        String name = attribute.name().replaceAll("^`|`$", "");
        names.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      } else if (node instanceof UnresolvedFunction function) {
        requireComputes(function.prettyName());
      } else if (FOREIGN.matcher(node.getClass().getSimpleName()).find()) {
        throw new IllegalArgumentException(
            "An expression can only compute with the values of one pixel; it can hold no query");
      }
    }
    return List.copyOf(names.values());
  }

  private static void requireComputes(String function) {
    Option<ExpressionInfo> info =
        FunctionRegistry$.MODULE$
            .builtin()
            .lookupFunction(new FunctionIdentifier(function.toLowerCase(Locale.ROOT)));
    if (info.isEmpty() || !GROUPS.contains(info.get().getGroup())) {
      throw new IllegalArgumentException(
          "An expression can use only Spark's mathematical, logical and conditional functions, and "
              + function
              + " is not one");
    }
  }

  static List<Expression> nodes(Expression tree) {
    List<Expression> nodes = new ArrayList<>();
    for (Object node = tree; node != null; node = tree.apply(nodes.size())) {
      nodes.add((Expression) node);
    }
    return nodes;
  }

  private Formula resolve(String text, List<String> inputs, boolean isCondition) {
    StructType schema = new StructType();
    for (String name : inputs) {
      schema = schema.add(name, DataTypes.DoubleType);
    }
    Dataset<Row> pixels =
        session.createDataFrame(
            JavaSparkContext.fromSparkContext(session.sparkContext()).<Row>emptyRDD(), schema);
    Dataset<Row> typed = pixels.selectExpr(text);
    if (!typed.queryExecution().analyzed().deterministic()) {
      throw new IllegalArgumentException("The expression must give the same in every run");
    }
    DataType type = typed.schema().fields()[0].dataType();
    boolean isBoolean = type.equals(DataTypes.BooleanType);
    if (!isBoolean && !(type instanceof NumericType)) {
      throw new IllegalArgumentException(
          "The expression gives a " + type.simpleString() + ", and not a number or a truth value");
    }
    Column result =
        isCondition
            ? functions.when(functions.col("value").cast("boolean"), 1.0)
            : functions.col("value").cast("double");
    Function<Dataset<Row>, Expression> plan =
        rows -> optimised(rows.selectExpr(text).toDF("value").select(result.as("result")));
    Expression tree = plan.apply(pixels);
    if (nodes(tree).stream().anyMatch(CodegenFallback.class::isInstance)) {
      throw new IllegalArgumentException("The expression must be plain arithmetic");
    }
    Set<String> required =
        inputs.stream()
            .filter(
                name ->
                    plan.apply(pixels.withColumn(name, functions.lit(null).cast("double")))
                            instanceof Literal constant
                        && constant.value() == null)
            .collect(Collectors.toSet());
    return new Formula(inputs, required, isBoolean, tree.transformUp(new Binding(inputs)));
  }

  private static Expression optimised(Dataset<Row> oneColumn) {
    Project project = (Project) oneColumn.queryExecution().optimizedPlan();
    Expression column =
        (Expression) ((scala.collection.Iterable<?>) project.productElement(0)).head();
    return column instanceof Alias alias ? alias.child() : column;
  }

  /** Turns each name into its place among the inputs. */
  private static final class Binding extends AbstractPartialFunction<Expression, Expression> {
    private final List<String> inputs;

    Binding(List<String> inputs) {
      this.inputs = inputs.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
    }

    @Override
    public boolean isDefinedAt(Expression node) {
      return node instanceof AttributeReference;
    }

    @Override
    public Expression apply(Expression node) {
      return new BoundReference(
          inputs.indexOf(((AttributeReference) node).name().toLowerCase(Locale.ROOT)),
          DataTypes.DoubleType,
          true);
    }
  }
}
