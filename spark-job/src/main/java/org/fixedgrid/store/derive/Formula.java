package org.fixedgrid.store.derive;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeAndComment;
import org.apache.spark.sql.catalyst.expressions.codegen.CodeGenerator;
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenContext;
import org.apache.spark.sql.catalyst.expressions.codegen.ExprCode;
import org.apache.spark.sql.catalyst.expressions.codegen.JavaCode;
import org.apache.spark.sql.types.DataTypes;
import org.fixedgrid.tasks.Unlinked;
import scala.collection.JavaConverters;

/**
 * One expression, ready to run. It gives a number for each pixel, and NaN for NULL.
 *
 * @param inputs the names in it, as they were typed
 * @param required those of them without which it is NULL whatever the others are
 * @param isBoolean whether it gives only 0 and 1
 * @param tree with a reference to each input by its place
 */
record Formula(List<String> inputs, Set<String> required, boolean isBoolean, Expression tree)
    implements Serializable {
  /**
   * Spark generates the code for one pixel. The loop around it is ours, since a row for each pixel
   * would cost several times the arithmetic.
   */
  @SuppressWarnings("unchecked") // The class is written here.
  BiConsumer<float[][], float[]> compile() {
    CodegenContext context = new CodegenContext();
    StringBuilder arrays = new StringBuilder();
    StringBuilder loads = new StringBuilder();
    List<ExprCode> variables = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      arrays.append("float[] array# = ((float[][]) in)[#];\n".replace("#", String.valueOf(i)));
      loads.append(
          "double input# = array#[pixel]; boolean lacks# = input# != input#;\n"
              .replace("#", String.valueOf(i)));
      variables.add(
          ExprCode.apply(
              JavaCode.isNullVariable("lacks" + i),
              JavaCode.variable("input" + i, DataTypes.DoubleType)));
    }
    context.INPUT_ROW_$eq(null);
    Unlinked.call(context, "currentVars_$eq", JavaConverters.asScalaBuffer(variables).toList());
    ExprCode code = tree.genCode(context);
    String source =
        String.join(
            "\n",
            "public Object generate(Object[] references) { return new Loop(references); }",
            "class Loop implements java.util.function.BiConsumer {",
            "private Object[] references;",
            context.declareMutableStates(),
            "public Loop(Object[] references) { this.references = references;",
            context.initMutableStates(),
            "}",
            "public void accept(Object in, Object out) { float[] results = (float[]) out;",
            arrays,
            "for (int pixel = 0; pixel < results.length; pixel++) {",
            loads,
            code.code().toString(),
            "float result = (float) (" + code.value() + ");",
            // Infinity times zero is NaN, and any finite number gives zero.
            "results[pixel] = " + code.isNull() + " ? Float.NaN : result + result * 0;",
            "} }",
            context.declareAddedFunctions(),
            "}");
    Object[] references = new Object[context.references().size()];
    Arrays.setAll(references, i -> context.references().apply(i));
    return (BiConsumer<float[][], float[]>)
        CodeGenerator.compile(new CodeAndComment(source, context.getPlaceHolderToComments()))
            ._1()
            .generate(references);
  }
}
