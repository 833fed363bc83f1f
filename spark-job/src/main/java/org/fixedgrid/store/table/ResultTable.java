package org.fixedgrid.store.table;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.parquet.StreamFile;

/**
 * Writes a table without rasters, whose rows are of type T. The columns are in the order in which
 * they are added. {@link TableRows} reads the table back.
 */
public final class ResultTable<T> {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private static final LogicalTypeAnnotation MICROS =
      LogicalTypeAnnotation.timestampType(true, TimeUnit.MICROS);

  /** What a spreadsheet would run, unless it is a plain number. */
  private static final Pattern FORMULA =
      Pattern.compile("(?![-+]?[\\d.,]+([eE][-+]?\\d+)?$)[-+=@\\t\\r]");

  private final List<Type> types = new ArrayList<>();
  private final List<BiConsumer<T, Group>> fillers = new ArrayList<>();

  public ResultTable<T> text(String name, Function<T, String> value) {
    return add(
        Types.required(BINARY).as(LogicalTypeAnnotation.stringType()).named(name),
        (row, out) -> out.add(name, value.apply(row)));
  }

  public ResultTable<T> optionalText(String name, Function<T, Optional<String>> value) {
    return add(
        Types.optional(BINARY).as(LogicalTypeAnnotation.stringType()).named(name),
        (row, out) -> value.apply(row).ifPresent(text -> out.add(name, text)));
  }

  public ResultTable<T> index(String name, ToIntFunction<T> value) {
    return add(
        Types.required(INT32).named(name), (row, out) -> out.add(name, value.applyAsInt(row)));
  }

  public ResultTable<T> optionalIndex(String name, Function<T, OptionalInt> value) {
    return add(
        Types.optional(INT32).named(name),
        (row, out) -> value.apply(row).ifPresent(index -> out.add(name, index)));
  }

  public ResultTable<T> count(String name, ToLongFunction<T> value) {
    return add(
        Types.required(INT64).named(name), (row, out) -> out.add(name, value.applyAsLong(row)));
  }

  /** A value that is not finite is written as NULL. */
  public ResultTable<T> number(String name, ToDoubleFunction<T> value) {
    return add(
        Types.optional(DOUBLE).named(name),
        (row, out) -> {
          double number = value.applyAsDouble(row);
          if (Double.isFinite(number)) {
            out.add(name, number);
          }
        });
  }

  /** The same, in single precision. */
  public ResultTable<T> single(String name, ToDoubleFunction<T> value) {
    return add(
        Types.optional(PrimitiveType.PrimitiveTypeName.FLOAT).named(name),
        (row, out) -> {
          double number = value.applyAsDouble(row);
          if (Double.isFinite(number)) {
            out.add(name, (float) number);
          }
        });
  }

  public ResultTable<T> optionalTime(String name, Function<T, Optional<Instant>> value) {
    return add(
        Types.optional(INT64).as(MICROS).named(name),
        (row, out) ->
            value
                .apply(row)
                .ifPresent(time -> out.add(name, ChronoUnit.MICROS.between(Instant.EPOCH, time))));
  }

  /** For a column that has no NULL. */
  public ResultTable<T> requiredNumber(String name, ToDoubleFunction<T> value) {
    return add(
        Types.required(DOUBLE).named(name), (row, out) -> out.add(name, value.applyAsDouble(row)));
  }

  public ResultTable<T> day(String name, Function<T, LocalDate> value) {
    return add(
        Types.required(INT32).as(LogicalTypeAnnotation.dateType()).named(name),
        (row, out) -> out.add(name, Math.toIntExact(value.apply(row).toEpochDay())));
  }

  public ResultTable<T> time(String name, Function<T, Instant> value) {
    return add(
        Types.required(INT64).as(MICROS).named(name),
        (row, out) -> out.add(name, ChronoUnit.MICROS.between(Instant.EPOCH, value.apply(row))));
  }

  private ResultTable<T> add(Type type, BiConsumer<T, Group> filler) {
    types.add(type);
    fillers.add(filler);
    return this;
  }

  /** Adds the table to a transaction, from the driver. */
  public void stage(Transaction transaction, String place, Stream<T> rows) throws IOException {
    transaction.add(write(transaction.area(), place, rows.iterator()));
  }

  /** Writes a new file for a place in the output. */
  public StagedFile write(StagingArea area, String place, Iterator<T> rows) throws IOException {
    StagingArea.Output file = area.create(place);
    writeParquet(file, rows);
    return file.staged();
  }

  public List<String> columns() {
    return types.stream().map(Type::getName).toList();
  }

  /** Closes the stream. */
  public void writeParquet(OutputStream file, Iterator<T> rows) throws IOException {
    MessageType schema = new MessageType("fixedgrid", types);
    try (file;
        ParquetWriter<Group> writer =
            ExampleParquetWriter.builder(new StreamFile(file))
                .withConf(new Configuration(false))
                .withType(schema)
                .withCompressionCodec(CompressionCodecName.ZSTD)
                .withRowGroupSize(ROW_GROUP_BYTES)
                .build()) {
      while (rows.hasNext()) {
        writer.write(group(schema, rows.next()));
      }
    }
  }

  /**
   * Closes the stream. Text that a spreadsheet would take for a formula gets a leading apostrophe.
   */
  public void writeCsv(OutputStream file, Iterator<T> rows) throws IOException {
    MessageType schema = new MessageType("fixedgrid", types);
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(file, StandardCharsets.UTF_8), 1 << 16)) {
      out.write(
          columns().stream().map(ResultTable::cell).collect(Collectors.joining(",", "", "\n")));
      while (rows.hasNext()) {
        Group row = group(schema, rows.next());
        for (int i = 0; i < types.size(); i++) {
          out.write(row.getFieldRepetitionCount(i) == 0 ? "" : cell(row, i));
          out.write(i + 1 < types.size() ? ',' : '\n');
        }
      }
    }
  }

  private String cell(Group row, int column) {
    LogicalTypeAnnotation kind = types.get(column).getLogicalTypeAnnotation();
    if (MICROS.equals(kind)) {
      return Instant.EPOCH.plus(row.getLong(column, 0), ChronoUnit.MICROS).toString();
    }
    return kind == null ? row.getValueToString(column, 0) : cell(row.getString(column, 0));
  }

  private static String cell(String text) {
    return StringEscapeUtils.escapeCsv(FORMULA.matcher(text).lookingAt() ? "'" + text : text);
  }

  private Group group(MessageType schema, T row) {
    Group group = new SimpleGroup(schema);
    fillers.forEach(filler -> filler.accept(row, group));
    return group;
  }
}
