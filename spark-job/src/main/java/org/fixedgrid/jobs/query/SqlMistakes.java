package org.fixedgrid.jobs.query;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkException;
import org.apache.spark.sql.AnalysisException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.sql.FixedGridFunctions;

/** Turns the failure of a statement into one line that says where and why. */
final class SqlMistakes {
  private static final Pattern OUR_FUNCTION =
      Pattern.compile("^\\[UNRESOLVED_ROUTINE][^`]*`(fg\\w*)`", Pattern.CASE_INSENSITIVE);

  private SqlMistakes() {}

  /** A statement that cannot be planned is wrong usage; one that fails on its data is not. */
  static RuntimeException explain(
      Exception failure, SqlScript script, SqlScript.Statement statement, boolean planned) {
    if (failure instanceof AnalysisException mistake) {
      int below = mistake.line().isDefined() ? (Integer) mistake.line().get() - 1 : 0;
      // For a path in FROM, only the cause says what is wrong with the files.
      Throwable root = ExceptionUtils.getRootCause(mistake);
      String reason =
          root instanceof AnalysisException || root.getMessage() == null
              ? ""
              : " (" + brief(root.getMessage()) + ")";
      return new UsageException(
          script.place(statement.firstLine() + below)
              + ": "
              + brief(mistake.getSimpleMessage())
              + reason);
    }
    List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
    if (chain.stream().anyMatch(SqlMistakes::isExplainedElsewhere)) {
      return new IllegalStateException(brief(String.valueOf(failure.getMessage())), failure);
    }
    // Spark's wrappers only say which task failed.
    Throwable cause =
        chain.stream()
            .filter(each -> !(each instanceof SparkException) && each.getMessage() != null)
            .findFirst()
            .orElse(chain.get(chain.size() - 1));
    String message =
        script.place(statement.firstLine()) + ": " + brief(String.valueOf(cause.getMessage()));
    return !planned && failure instanceof IllegalArgumentException
        ? new UsageException(message)
        : new JobException(message, failure);
  }

  private static boolean isExplainedElsewhere(Throwable cause) {
    return cause instanceof UsageException
        || cause instanceof JobException
        || cause instanceof IOException
        || cause instanceof OutOfMemoryError;
  }

  private static String brief(String message) {
    Matcher unknown = OUR_FUNCTION.matcher(message);
    if (unknown.find()) {
      List<String> names =
          FixedGridFunctions.usage().stream().map(u -> u.substring(0, u.indexOf('('))).toList();
      return Suggestions.unknown("function", unknown.group(1), names);
    }
    return message
        .strip()
        .lines()
        .findFirst()
        .orElse("")
        .replaceFirst("^\\[[A-Z0-9_.]+] ", "")
        .replaceFirst(" SQLSTATE: \\w+.*$|; line \\d+( pos \\d+)?;?$", "");
  }
}
