package org.fixedgrid.jobs.query;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.apache.spark.sql.Row;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.collection.Iterable;
import scala.collection.Iterator;
import scala.collection.Map;

/** Values as text: times in UTC, and structs, arrays and maps as JSON. */
final class CellText {
  private static final int ELEMENTS_IN_A_TABLE = 8;
  private static final String CALL = "invoke(fg_";

  private CellText() {}

  static String[] of(Row row, ResultFormat format) {
    String[] cells = new String[row.length()];
    for (int i = 0; i < cells.length; i++) {
      Object value = row.get(i);
      if (value == null) {
        cells[i] = format == ResultFormat.CSV ? "" : "NULL";
      } else {
        cells[i] = escaped(text(value, format), format);
      }
    }
    return cells;
  }

  /** Spark names an unnamed call of ours "invoke(fg_tile.invoke(...))". */
  static String heading(String column, ResultFormat format) {
    StringBuilder name = new StringBuilder(column.replace(".invoke(", "("));
    for (int start = name.indexOf(CALL); start >= 0; start = name.indexOf(CALL, start)) {
      int end = name.indexOf("(", start);
      name.delete(start, end + 1);
      int depth = 1;
      for (end = start; end < name.length() && depth > 0; end++) {
        depth += name.charAt(end) == '(' ? 1 : name.charAt(end) == ')' ? -1 : 0;
      }
      name.deleteCharAt(end - 1);
    }
    return escaped(name.toString(), format);
  }

  private static String escaped(String text, ResultFormat format) {
    if (format == ResultFormat.TABLE) {
      // A table goes to a terminal, which would obey control characters from a file's metadata.
      return text.replace("\t", "  ").replaceAll("[\\p{Cc}&&[^\n]]", "?");
    }
    // Quotes also tell empty text from NULL.
    return text.isEmpty() || text.chars().anyMatch(c -> ",\"\r\n".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }

  private static String text(Object value, ResultFormat format) {
    if (value instanceof Row row) {
      StringJoiner fields = new StringJoiner(", ", "{", "}");
      String[] names = row.schema().fieldNames();
      for (int i = 0; i < names.length; i++) {
        fields.add(quoted(names[i]) + ": " + json(row.get(i), format));
      }
      return fields.toString();
    }
    if (value instanceof Iterable<?> elements) {
      return collection(elements, format);
    }
    if (value instanceof byte[] bytes) {
      return format == ResultFormat.CSV
          ? HexFormat.of().formatHex(bytes)
          : "<" + Words.count(bytes.length, "byte") + ">";
    }
    if (value instanceof Timestamp time) {
      return time.toInstant().toString();
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }

  private static String collection(Iterable<?> elements, ResultFormat format) {
    boolean isMap = elements instanceof Map<?, ?>;
    StringJoiner text = new StringJoiner(", ", isMap ? "{" : "[", isMap ? "}" : "]");
    Iterator<?> each = elements.iterator();
    for (int shown = 0; each.hasNext(); shown++) {
      if (format == ResultFormat.TABLE && shown == ELEMENTS_IN_A_TABLE) {
        return text.add("... " + elements.size() + " in all").toString();
      }
      Object element = each.next();
      text.add(
          element instanceof Tuple2<?, ?> entry
              ? quoted(text(entry._1(), format)) + ": " + json(entry._2(), format)
              : json(element, format));
    }
    return text.toString();
  }

  private static String json(@Nullable Object value, ResultFormat format) {
    if (value == null) {
      return "null";
    }
    boolean bare =
        value instanceof Number number
            ? Double.isFinite(number.doubleValue())
            : value instanceof Boolean || value instanceof Row || value instanceof Iterable<?>;
    return bare ? text(value, format) : quoted(text(value, format));
  }

  private static String quoted(String text) {
    return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
  }
}
