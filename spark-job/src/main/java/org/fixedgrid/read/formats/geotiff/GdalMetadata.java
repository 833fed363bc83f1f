package org.fixedgrid.read.formats.geotiff;

import java.io.IOException;
import java.io.StringReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.text.Words;
import org.jdom2.Element;
import org.jdom2.JDOMException;
import org.jdom2.input.SAXBuilder;

/** The items that GDAL keeps in a tag of its own, as one band of the file sees them. */
public final class GdalMetadata {
  private static final int MAX_CHARS = 4 << 20;

  /**
   * For the whole file, under the key -1, and for each band. A role is under "role:" and itself.
   */
  private final Map<Integer, Map<String, String>> items;

  private final int band;

  private GdalMetadata(Map<Integer, Map<String, String>> items, int band) {
    this.items = items;
    this.band = band;
  }

  /** One of a GeoTIFF file's own items. */
  public static Optional<String> item(Source source, String name) throws IOException {
    return of(TiffTags.of(source)).text(name);
  }

  static GdalMetadata of(TiffTags tags) {
    String xml = tags.text(GeoTiffCodes.GDAL_METADATA);
    Map<Integer, Map<String, String>> items = new HashMap<>();
    for (Element item : xml.isEmpty() ? List.<Element>of() : parse(xml)) {
      String sample = item.getAttributeValue("sample", "-1");
      String role = item.getAttributeValue("role", "");
      if (sample.matches("-1|\\d{1,4}") && item.getAttributeValue("domain", "").isEmpty()) {
        items
            .computeIfAbsent(Integer.parseInt(sample), key -> new HashMap<>())
            .put(
                role.isEmpty()
                    ? item.getAttributeValue("name", "").replaceFirst("^NC_GLOBAL#", "")
                    : "role:" + role,
                // GDAL escapes a value twice.
                item.getTextTrim()
                    .replace("&quot;", "\"")
                    .replace("&lt;", "<")
                    .replace("&gt;", ">")
                    .replace("&amp;", "&"));
      }
    }
    return new GdalMetadata(items, -1);
  }

  private static List<Element> parse(String xml) {
    if (xml.length() > MAX_CHARS) {
      throw new BadInputException(
          "The file has more than " + MAX_CHARS + " characters of GDAL metadata");
    }
    SAXBuilder parser = new SAXBuilder();
    // A file may not make us open others, or expand entities.
    parser.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    try {
      return parser.build(new StringReader(xml)).getRootElement().getChildren("Item");
    } catch (JDOMException | IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "The file is damaged: its GDAL metadata are not plain XML; fetch it again", e);
    }
  }

  GdalMetadata ofBand(int index) {
    return new GdalMetadata(items, index);
  }

  /** The first of these that the band has, or else the file. */
  Optional<String> text(String... names) {
    return Stream.of(band, -1)
        .map(key -> items.getOrDefault(key, Map.of()))
        .flatMap(some -> Stream.of(names).map(name -> some.getOrDefault(name, "")))
        .filter(value -> !value.isEmpty())
        .findFirst()
        .map(Words::printable);
  }

  boolean has(String... names) {
    return text(names).isPresent();
  }

  /** The values of an attribute in any of the netCDF variables that the file was made from. */
  Stream<String> ofAnyVariable(String attribute) {
    return items.getOrDefault(-1, Map.of()).entrySet().stream()
        .filter(item -> item.getKey().equals(attribute) || item.getKey().endsWith("#" + attribute))
        .map(Map.Entry::getValue);
  }

  /** Of a number or a list such as {0,4095}; none if absent. */
  double[] numbers(String name) {
    return text(name).stream()
        .flatMap(list -> Stream.of(list.replaceAll("[{}]", "").split(",", -1)))
        .mapToDouble(text -> number(name, text))
        .toArray();
  }

  double number(String name, double absent) {
    return Arrays.stream(numbers(name)).findFirst().orElse(absent);
  }

  /** As C prints it. */
  static double number(String what, String text) {
    try {
      return Double.parseDouble(
          text.replaceFirst("(?i)nan", "NaN").replaceFirst("(?i)inf(inity)?", "Infinity"));
    } catch (NumberFormatException e) {
      throw new BadInputException("The header is wrong: " + what + " is not a number", e);
    }
  }
}
