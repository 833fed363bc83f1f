package org.fixedgrid.jobs.export;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.io.storage.TextFile;
import org.fixedgrid.text.Words;

/** Reads the file of {@code --attributes}: a JSON object, or lines of key=value. */
public final class AttributeFile {
  private static final int MAX_ATTRIBUTES = 200;
  private static final int MAX_CHARS = 10_000;
  private static final Pattern NAME = Pattern.compile("[A-Za-z]\\w{0,99}");

  /** Readers place and date an image by these, and export knows its own files by some. */
  private static final Pattern OURS =
      Pattern.compile(
          "(?i)fixedgrid_.*|history|Conventions|coordinates|platform.*|instrument|sensor|sector|source_grid|sweep_angle_axis|(start|end)_time|time_coverage_(start|end)|geospatial_(lat|lon)_(min|max)");

  private final TextFile file;
  private final SortedMap<String, Object> attributes = new TreeMap<>();

  private AttributeFile(TextFile file) {
    this.file = file;
  }

  public static SortedMap<String, Object> read(Storage storage, String path) throws IOException {
    AttributeFile reading = new AttributeFile(new TextFile("--attributes", path));
    String text = reading.file.read(storage, 1);
    if (text.strip().startsWith("{")) {
      reading.json(text);
    } else {
      reading.lines(text);
    }
    if (reading.attributes.isEmpty()) {
      throw reading.file.refusal("it has no attributes");
    }
    return reading.attributes;
  }

  private void json(String text) throws IOException {
    try {
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build()
          .readValue(text, new TypeReference<Map<String, JsonNode>>() {})
          .forEach((name, value) -> add(name, plain(name, value)));
    } catch (JsonProcessingException e) {
      throw file.refusal("it is not JSON: " + e.getOriginalMessage());
    }
  }

  // ACDD separates the items of a list by commas.
  private Object plain(String name, JsonNode value) {
    if (value.isArray()) {
      return StreamSupport.stream(value.spliterator(), false)
          .map(item -> plain(name, item).toString())
          .collect(Collectors.joining(", "));
    }
    if (value.isObject() || value.isNull()) {
      throw file.refusal(name + " must be text, a number or a list of those");
    }
    return value.isDouble() && Double.isFinite(value.asDouble())
        ? (Object) value.asDouble()
        : value.isInt() ? (Object) value.asInt() : value.asText();
  }

  private void lines(String text) {
    List<String> lines = text.lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
        String[] halves = lines.get(i).split("\\s*=\\s*", 2);
        if (halves.length < 2) {
          throw file.refusal("line " + (i + 1) + " is not key=value");
        }
        add(halves[0], halves[1].replaceFirst("^\"([^\"]*)\"$", "$1"));
      }
    }
  }

  private void add(String name, Object value) {
    if (!NAME.matcher(name).matches()) {
      throw file.refusal(
          "'"
              + Words.printable(StringUtils.abbreviate(name, 40))
              + "' is no name for an attribute, which has only letters, digits and _");
    }
    if (OURS.matcher(name).matches()) {
      throw file.refusal(name + " is written by fixedgrid from the data, and cannot be set");
    }
    if (!attributes.getOrDefault(name, value).equals(value)) {
      throw file.refusal("it gives " + name + " two values");
    }
    attributes.put(name, value);
    if (attributes.size() > MAX_ATTRIBUTES || value.toString().length() > MAX_CHARS) {
      throw file.refusal(
          "it may have " + MAX_ATTRIBUTES + " attributes of " + MAX_CHARS + " characters each");
    }
  }
}
