package org.fixedgrid.io.storage;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;

/** A CSV file that a user gives, as editors and spreadsheets save it. */
public final class CsvFile {
  private final String option;
  private final String path;

  /** A row under the header. */
  public final class Row {
    private final List<String> header;
    private final List<String> cells;
    private final long line;

    private Row(List<String> header, List<String> cells, long line) {
      this.header = header;
      this.cells = cells;
      this.line = line;
    }

    public long line() {
      return line;
    }

    /** Of a column that every row must fill. */
    public String text(String column) {
      return find(column).orElseThrow(() -> refusal("has no " + column));
    }

    /** Empty if the file has no such column, or the cell is blank. */
    public Optional<String> find(String column) {
      int at = header.indexOf(column);
      if (at != header.lastIndexOf(column)) {
        throw CsvFile.this.refusal("it has two columns named " + column);
      }
      String value = at >= 0 && at < cells.size() ? cells.get(at) : "";
      if (value.contains("\n") || value.contains("\"")) {
        throw refusal("has a stray quotation mark or line break in its " + column);
      }
      return value.isEmpty() ? Optional.empty() : Optional.of(value);
    }

    /** The fault is a clause whose subject is this line. */
    public UsageException refusal(String fault) {
      return CsvFile.this.refusal("line " + line + " " + fault);
    }
  }

  /** {@code option} is the one that named the file, such as --channels. */
  public CsvFile(String option, String path) {
    this.option = option;
    this.path = path;
  }

  /** The rows under the first one that has all these names, in any case. */
  public List<Row> read(Storage storage, int maxMegabytes, List<String> columns)
      throws IOException {
    Path qualified = storage.qualify(path);
    try (InputStream in = storage.fileSystem(qualified).open(qualified)) {
      byte[] bytes = in.readNBytes((maxMegabytes << 20) + 1);
      if (bytes.length > maxMegabytes << 20) {
        throw refusal("it is over " + maxMegabytes + " MB");
      }
      return parse(decode(bytes), columns);
    } catch (FileNotFoundException e) {
      throw refusal("no such file");
    } catch (TextParsingException e) {
      throw refusal("line " + (e.getLineIndex() + 1) + " is not CSV");
    }
  }

  private String decode(byte[] bytes) {
    // Only UTF-16's byte-order mark starts with FE or FF.
    Charset charset =
        bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE
            ? StandardCharsets.UTF_16
            : StandardCharsets.UTF_8;
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      if (text.indexOf('\0') < 0) {
        return text.replaceAll("\\p{Cf}|\\x1A", "")
            .replaceAll("\\p{Zs}", " ")
            .replaceAll("\r\n?", "\n");
      }
    } catch (CharacterCodingException e) {
      // Refused below: which code page it is could only be guessed.
    }
    throw refusal("it is not UTF-8 text; save it as CSV in UTF-8");
  }

  // The separator is the one under which a row holds the names. Rows above it are titles.
  private List<Row> parse(String text, List<String> columns) {
    for (char separator : ",;\t|".toCharArray()) {
      CsvParserSettings format = new CsvParserSettings();
      format.getFormat().setDelimiter(separator);
      format.getFormat().setLineSeparator("\n");
      format.setNullValue("");
      format.setEmptyValue("");
      format.setMaxCharsPerColumn(-1);
      format.setReadInputOnSeparateThread(false);
      CsvParser parser = new CsvParser(format);
      parser.beginParsing(new StringReader(text));
      for (String[] row = parser.parseNext(); row != null; row = parser.parseNext()) {
        if (folded(row).containsAll(columns)) {
          return rows(parser, folded(row));
        }
      }
    }
    throw refusal("it needs a header row with the columns " + String.join(",", columns));
  }

  private List<Row> rows(CsvParser parser, List<String> header) {
    List<Row> rows = new ArrayList<>();
    for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
      Row row = new Row(header, stripped(cells).toList(), parser.getContext().currentLine());
      if (row.cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw row.refusal("has more values than the header has columns");
      }
      if (!row.cells.stream().allMatch(String::isEmpty) && !folded(cells).equals(header)) {
        rows.add(row);
      }
    }
    return rows;
  }

  private static Stream<String> stripped(String[] cells) {
    return Arrays.stream(cells).map(cell -> cell == null ? "" : cell.strip());
  }

  private static List<String> folded(String[] cells) {
    return stripped(cells).map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  public UsageException refusal(String cause) {
    return new UsageException("Cannot use " + option + " " + path + ": " + cause);
  }
}
