package org.fixedgrid.io.storage;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;

/** A CSV file that a user gives, as editors and spreadsheets save it. */
public final class CsvFile {
  private final TextFile file;

  /** The other names of a column, the most likely first. */
  private final Map<String, List<String>> aliases;

  private List<String> names = List.of();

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

    /** The cells under {@link #otherColumns}, as they are. */
    public List<String> others(List<String> known) {
      return otherPlaces(header, known)
          .mapToObj(at -> at < cells.size() ? cells.get(at) : "")
          .toList();
    }

    /** The fault is a clause whose subject is this line. */
    public UsageException refusal(String fault) {
      return CsvFile.this.refusal("line " + line + " " + fault);
    }
  }

  /** {@code option} is the one that named the file, such as --channels. */
  public CsvFile(String option, String path) {
    this(option, path, Map.of());
  }

  /** A column that the file lacks is sought under its {@code aliases}. */
  public CsvFile(String option, String path, Map<String, List<String>> aliases) {
    this.aliases = aliases;
    file = new TextFile(option, path);
  }

  /** The rows under the first one that has all these names, in any case. */
  public List<Row> read(Storage storage, int maxMegabytes, List<String> columns)
      throws IOException {
    try {
      return parse(file.read(storage, maxMegabytes), columns);
    } catch (TextParsingException e) {
      throw refusal("line " + (e.getLineIndex() + 1) + " is not CSV");
    }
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
        if (header(row).containsAll(columns)) {
          names = stripped(row).toList();
          return rows(parser, header(row));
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
      if (!row.cells.stream().allMatch(String::isEmpty) && !header(cells).equals(header)) {
        rows.add(row);
      }
    }
    return rows;
  }

  /** Once the file is read: the names, as it spells them, of the columns that are not known. */
  public List<String> otherColumns(List<String> known) {
    return otherPlaces(header(names.toArray(String[]::new)), known).mapToObj(names::get).toList();
  }

  private static IntStream otherPlaces(List<String> header, List<String> known) {
    return IntStream.range(0, header.size())
        .filter(at -> !header.get(at).isEmpty() && !known.contains(header.get(at)));
  }

  private List<String> header(String[] cells) {
    List<String> header = new ArrayList<>(folded(cells));
    aliases.forEach(
        (column, others) ->
            Stream.concat(Stream.of(column), others.stream())
                .filter(header::contains)
                .findFirst()
                .ifPresent(name -> Collections.replaceAll(header, name, column)));
    return header;
  }

  private static Stream<String> stripped(String[] cells) {
    return Arrays.stream(cells).map(cell -> cell == null ? "" : cell.strip());
  }

  private static List<String> folded(String[] cells) {
    return stripped(cells).map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  public UsageException refusal(String cause) {
    return file.refusal(cause);
  }
}
