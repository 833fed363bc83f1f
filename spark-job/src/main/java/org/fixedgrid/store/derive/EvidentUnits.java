package org.fixedgrid.store.derive;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import org.apache.spark.sql.catalyst.expressions.Abs;
import org.apache.spark.sql.catalyst.expressions.Add;
import org.apache.spark.sql.catalyst.expressions.BinaryArithmetic;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Coalesce;
import org.apache.spark.sql.catalyst.expressions.Divide;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Greatest;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Least;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Subtract;
import org.apache.spark.sql.catalyst.expressions.UnaryExpression;
import org.apache.spark.sql.catalyst.expressions.UnaryMinus;
import scala.collection.JavaConverters;

/** The units of a formula's result, where they follow from those of its inputs beyond doubt. */
final class EvidentUnits {
  static final String UNKNOWN = "unknown";

  private final List<String> inputs;

  /**
   * {@code weight} is the sum of a linear formula's coefficients: 1 for a mean, 0 for a difference.
   */
  private record Term(String units, double weight) {}

  private EvidentUnits(List<String> inputs) {
    this.inputs = inputs;
  }

  /** {@code inputs} are the units of the formula's. */
  static String of(Formula formula, List<String> inputs) {
    if (formula.isBoolean()) {
      return "1";
    }
    // C13 * 1.8 is no longer in kelvin, though (C13 + C15) / 2 is.
    return new EvidentUnits(inputs)
        .of(formula.tree())
        .filter(term -> Math.abs(term.weight) < 1e-9 || Math.abs(Math.abs(term.weight) - 1) < 1e-9)
        .map(Term::units)
        .orElse(UNKNOWN);
  }

  private Optional<Term> of(Expression node) {
    if (node instanceof BoundReference input) {
      return Optional.of(new Term(inputs.get(input.ordinal()), 1));
    } else if (node instanceof Cast || node instanceof Abs || node instanceof UnaryMinus) {
      return of(((UnaryExpression) node).child());
    } else if (node instanceof Add || node instanceof Subtract) {
      BinaryArithmetic sum = (BinaryArithmetic) node;
      return alike(
          sum,
          (a, b) -> new Term(a.units, a.weight + (node instanceof Add ? b.weight : -b.weight)));
    } else if (node instanceof Divide ratio) {
      return ratio.right() instanceof Literal by && by.value() instanceof Number number
          ? of(ratio.left())
              .filter(term -> term.weight != 0)
              .map(term -> new Term(term.units, term.weight / number.doubleValue()))
          : alike(ratio, (a, b) -> new Term("1", 1));
    } else if (node instanceof If choice) {
      return choiceOf(List.of(choice.trueValue(), choice.falseValue()));
    } else if (node instanceof Coalesce || node instanceof Least || node instanceof Greatest) {
      return choiceOf(List.copyOf(JavaConverters.asJavaCollection(choices(node))));
    }
    return Optional.empty();
  }

  @SuppressWarnings("unchecked") // Their one field is their arguments.
  private static scala.collection.Iterable<Expression> choices(Expression node) {
    return (scala.collection.Iterable<Expression>) node.productElement(0);
  }

  private Optional<Term> alike(BinaryArithmetic pair, BinaryOperator<Term> result) {
    return of(pair.left())
        .flatMap(
            a ->
                of(pair.right())
                    .filter(b -> b.units.equals(a.units) && !b.units.equals(UNKNOWN))
                    .map(b -> result.apply(a, b)));
  }

  /** A constant among the choices is taken to be in the units of the others. */
  private Optional<Term> choiceOf(List<Expression> choices) {
    List<Optional<Term>> terms =
        choices.stream()
            .filter(each -> !(each instanceof Literal))
            .map(this::of)
            .distinct()
            .toList();
    return terms.size() == 1 ? terms.get(0) : Optional.empty();
  }
}
