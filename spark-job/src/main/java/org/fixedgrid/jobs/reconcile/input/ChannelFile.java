package org.fixedgrid.jobs.reconcile.input;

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
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Channels;
import org.jspecify.annotations.Nullable;

/** Reads the CSV file of {@code --channels}, as editors and spreadsheets save it. */
public final class ChannelFile {
  private static final List<String> COLUMNS = List.of("source", "band", "channel");
  private static final int MAX_BYTES = 1 << 20;

  private final String name;

  private ChannelFile(String name) {
    this.name = name;
  }

  public static Channels read(Storage storage, String path) throws IOException {
    ChannelFile file = new ChannelFile(path);
    Path qualified = storage.qualify(path);
    try (InputStream in = storage.fileSystem(qualified).open(qualified)) {
      return file.parse(file.decode(in.readNBytes(MAX_BYTES + 1)));
    } catch (FileNotFoundException e) {
      throw file.refusal("no such file");
    } catch (TextParsingException e) {
      throw file.refusal("line " + (e.getLineIndex() + 1) + " is not CSV");
    }
  }

  private String decode(byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw refusal("it is over 1 MB, which no table of channels needs");
    }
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

  // The separator is the one under which a row holds the three names. Rows above it are titles.
  private Channels parse(String text) {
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
        List<String> header = Arrays.stream(row).map(ChannelFile::folded).toList();
        if (header.containsAll(COLUMNS)) {
          return rows(parser, header);
        }
      }
    }
    throw refusal("it needs a header row with the columns source,band,channel");
  }

  private Channels rows(CsvParser parser, List<String> header) {
    for (String column : COLUMNS) {
      if (header.indexOf(column) != header.lastIndexOf(column)) {
        throw refusal("it has two columns named " + column);
      }
    }
    // Names that differ only in case would make two channels that are never compared.
    Map<String, String> spellings = new HashMap<>();
    Channels.BUILT_IN.entries().forEach(row -> spellings.put(folded(row.channel()), row.channel()));
    Map<List<String>, String> seen = new HashMap<>();
    List<Channels.Entry> entries = new ArrayList<>();
    for (String[] row = parser.parseNext(); row != null; row = parser.parseNext()) {
      List<String> cells = Arrays.stream(row).map(ChannelFile::folded).toList();
      if (cells.stream().allMatch(String::isEmpty) || cells.equals(header)) {
        continue;
      }
      String line = "line " + parser.getContext().currentLine();
      if (cells.stream().skip(header.size()).anyMatch(cell -> !cell.isEmpty())) {
        throw refusal(line + " has more values than the header has columns");
      }
      String source = cell(row, header, "source", line);
      String band = cell(row, header, "band", line);
      String typed = cell(row, header, "channel", line);
      String channel = spellings.computeIfAbsent(folded(typed), unused -> typed);
      String earlier = seen.putIfAbsent(List.of(folded(source), folded(band)), channel);
      if (earlier == null) {
        entries.add(new Channels.Entry(source, band, channel));
      } else if (!earlier.equals(channel)) {
        throw refusal(
            line
                + " puts "
                + source
                + " "
                + band
                + " in "
                + channel
                + ", but it is already in "
                + earlier);
      }
    }
    return new Channels(entries);
  }

  private String cell(String[] row, List<String> header, String column, String line) {
    int at = header.indexOf(column);
    String value = at < row.length && row[at] != null ? row[at].strip() : "";
    if (value.isEmpty()) {
      throw refusal(line + " has no " + column);
    }
    if (value.contains("\n") || value.contains("\"")) {
      throw refusal(line + " has a stray quotation mark or line break in its " + column);
    }
    return value;
  }

  private static String folded(@Nullable String cell) {
    return cell == null ? "" : cell.strip().toLowerCase(Locale.ROOT);
  }

  private UsageException refusal(String cause) {
    return new UsageException("Cannot use --channels " + name + ": " + cause);
  }
}
