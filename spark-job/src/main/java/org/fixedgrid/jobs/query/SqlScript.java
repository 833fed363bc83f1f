package org.fixedgrid.jobs.query;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;

/** SQL text, cut into statements at the semicolons outside quotes and comments. */
public final class SqlScript {
  private static final int MAX_BYTES = 16 << 20;
  // What editors and web pages leave unseen: a byte-order mark, a zero-width space, DOS's end mark.
  private static final String INVISIBLE = "\uFEFF\u200B\u001A";

  /** One statement, with its comments blanked so that its lines stay where they were. */
  record Statement(String sql, int firstLine) {}

  private final String name;
  private final String text;
  private final List<Statement> statements = new ArrayList<>();

  private SqlScript(String name, String text) {
    this.name = name;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n');
    split();
    if (statements.isEmpty()) {
      throw new UsageException("There is no SQL statement in " + name);
    }
  }

  public static SqlScript of(String query) {
    return new SqlScript("the query", query);
  }

  public static SqlScript read(Storage storage, String file) throws IOException {
    Path path = storage.qualify(file);
    try (InputStream in = storage.fileSystem(path).open(path)) {
      return read(file, in);
    } catch (FileNotFoundException e) {
      throw new UsageException("Cannot read " + file + ": no such file");
    }
  }

  /** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
  public static SqlScript read(String name, InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new UsageException(
          "Cannot read " + name + ": SQL is limited to " + (MAX_BYTES >> 20) + " MiB");
    }
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean broken =
        charset(bytes).newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString();
    if (broken || text.indexOf(0) >= 0) {
      int line = lineAt(text, broken ? text.length() : text.indexOf(0));
      throw new UsageException(
          "Cannot read " + name + ": line " + line + " is not UTF-8 text. Save the file as UTF-8");
    }
    return new SqlScript(name, text);
  }

  // SQL starts with an ASCII character, so UTF-16 without a mark shows a zero byte.
  private static Charset charset(byte[] bytes) {
    if (bytes.length < 2) {
      return UTF_8;
    }
    if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
      return UTF_16LE;
    }
    return bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) ? UTF_16BE : UTF_8;
  }

  List<Statement> statements() {
    return statements;
  }

  /** Such as "Line 3 of daily.sql". */
  String place(int line) {
    return "Line " + line + " of " + name;
  }

  private void split() {
    StringBuilder sql = new StringBuilder();
    int line = 1;
    for (int at = 0; at < text.length(); ) {
      char c = text.charAt(at);
      int end = at + 1;
      if (c == '\'' || c == '"' || c == '`') {
        end = endOfQuote(at);
        sql.append(text, at, end);
      } else if (text.startsWith("--", at)) {
        end = text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
      } else if (text.startsWith("/*", at)) {
        end = endOfComment(at);
        String comment = text.substring(at, end);
        sql.append(comment.startsWith("/*+") ? comment : comment.replaceAll("[^\n]", " "));
      } else if (c == ';') {
        line = add(sql.toString(), line);
        sql.setLength(0);
      } else {
        sql.append(Character.isSpaceChar(c) || INVISIBLE.indexOf(c) >= 0 ? ' ' : c);
      }
      at = end;
    }
    add(sql.toString(), line);
  }

  /** Returns the line on which the text ends. */
  private int add(String sql, int line) {
    if (!sql.isBlank()) {
      int start = sql.length() - sql.stripLeading().length();
      statements.add(new Statement(sql.strip(), line + lineAt(sql, start) - 1));
    }
    return line + lineAt(sql, sql.length()) - 1;
  }

  private int endOfQuote(int start) {
    char quote = text.charAt(start);
    // A backslash escapes, except in a name and in a raw string such as r'C:\'.
    boolean raw = quote == '`' || text.substring(Math.max(0, start - 2), start).matches("\\W?[rR]");
    for (int at = start + 1; at < text.length(); at++) {
      if (text.charAt(at) == quote) {
        return at + 1;
      }
      if (text.charAt(at) == '\\' && !raw) {
        at++;
      }
    }
    throw new UsageException(
        place(lineAt(text, start)) + ": the quote " + quote + " is not closed");
  }

  // Comments nest in Spark SQL.
  private int endOfComment(int start) {
    int depth = 0;
    for (int at = start; at < text.length(); at++) {
      int change = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
      depth += change;
      at += Math.abs(change);
      if (depth == 0) {
        return at + 1;
      }
    }
    throw new UsageException(place(lineAt(text, start)) + ": the comment is not closed");
  }

  private static int lineAt(String text, int index) {
    return 1 + (int) text.chars().limit(index).filter(c -> c == '\n').count();
  }
}
