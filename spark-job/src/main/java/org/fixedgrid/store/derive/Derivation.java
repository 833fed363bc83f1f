package org.fixedgrid.store.derive;

import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.text.Suggestions;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.jspecify.annotations.Nullable;

/** The bands that a command is to see in the place of those that are stored. */
public final class Derivation implements Serializable {
  private static final long serialVersionUID = 1;

  /** The bands of one scan start less than this apart: half the time between the fastest scans. */
  public static final Duration SAME_SCAN = Duration.ofSeconds(15);

  private static final Pattern DEFINITION =
      Pattern.compile("(?s)\\s*([A-Za-z]\\w{0,63})\\s*(?:\\[([^]\\[;]{1,64})])?\\s*=(.*\\S.*)");

  private final Map<String, Defined> defined = new LinkedHashMap<>();
  private final @Nullable Formula where;
  private final Selection bands;
  private final List<RasterLayer> layers;
  private final Map<String, String> settings = new TreeMap<>();

  record Defined(String name, String units, Formula formula) implements Serializable {}

  /**
   * What there is to derive from.
   *
   * @param units of each band and channel, by its name
   * @param hasTimes false for means, whose pixels were seen at no one time
   */
  public record Offer(Map<String, String> units, List<RasterLayer> layers, boolean hasTimes) {
    public static Offer of(
        Collection<SeriesKey> series, List<RasterLayer> layers, boolean hasTimes) {
      Map<String, String> units = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (SeriesKey each : series) {
        Stream.of(each.band(), each.channel())
            .forEach(
                name ->
                    units.merge(
                        name, each.units(), (a, b) -> a.equals(b) ? a : EvidentUnits.UNKNOWN));
      }
      return new Offer(units, layers, hasTimes);
    }
  }

  /**
   * One band that is seen.
   *
   * @param anchor the stored band whose scans, times and further rasters it has
   * @param inputs the names of the other stored bands that it reads
   * @param required those of them without which it has no value
   * @param before the inputs that would be the anchor if the scan had them
   * @param definition null if it is the anchor itself, under the condition
   */
  public record Output(
      SeriesKey series,
      SeriesKey anchor,
      Set<String> inputs,
      Set<String> required,
      List<String> before,
      @Nullable String definition,
      @Nullable Packing packing)
      implements Serializable {
    /** Whether a scan with these inputs gives it. */
    public boolean isGivenBy(Set<String> present) {
      return present.containsAll(required) && before.stream().noneMatch(present::contains);
    }

    /** Whether it is the stored band, less the pixels that fail the condition. */
    public boolean isCopy() {
      return definition == null;
    }
  }

  /** Refuses, before any work, what cannot be computed from the offer. */
  public Derivation(SparkSession spark, Expressions typed, Selection bands, Offer offer) {
    this.bands = bands;
    layers = offer.layers;
    FormulaParser parser = new FormulaParser(spark);
    List<String> texts = new ArrayList<>();
    for (String text : typed.definitions()) {
      Matcher parts = DEFINITION.matcher(text);
      if (!parts.matches()) {
        throw new UsageException(
            "--define takes NAME=EXPR or NAME[UNITS]=EXPR, with a name of letters, digits and _,"
                + " not '"
                + text
                + "'");
      }
      String name = parts.group(1);
      if (offer.units.containsKey(name) || defined.containsKey(key(name)) || isOfPixel(name)) {
        throw new UsageException("--define: the name " + name + " is taken; choose another");
      }
      Formula formula = parser.parse("--define " + name, parts.group(3), false);
      String evident = EvidentUnits.of(formula, unitsOf(formula, "--define " + name, offer));
      if (stored(formula, false).findAny().isEmpty()) {
        throw new UsageException(
            "--define "
                + name
                + " names no band, so it has no scans; write it like if(C13 IS NULL, NULL,"
                + " solar_zenith)");
      }
      defined.put(
          key(name),
          new Defined(name, parts.group(2) == null ? evident : parts.group(2).strip(), formula));
      texts.add(
          name
              + (parts.group(2) == null ? "" : "[" + parts.group(2).strip() + "]")
              + "="
              + oneLine(parts.group(3)));
    }
    if (!texts.isEmpty()) {
      settings.put(Expressions.DEFINE, String.join("; ", texts));
    }
    String condition = typed.where();
    where = condition == null ? null : parser.parse("--where", condition, true);
    if (where != null && condition != null) {
      unitsOf(where, "--where", offer);
      settings.put(Expressions.WHERE, oneLine(condition));
    }
  }

  /** Every word of the expressions that could be a band's name. */
  public static List<String> namesIn(Expressions typed) {
    return Stream.concat(typed.definitions().stream(), Stream.ofNullable(typed.where()))
        .flatMap(text -> Stream.of(text.split("\\W+", -1)))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  private static String oneLine(String text) {
    return text.strip().replaceAll("\\s+", " ");
  }

  static String key(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  private List<String> unitsOf(Formula formula, String option, Offer offer) {
    List<String> units = new ArrayList<>();
    for (String name : formula.inputs()) {
      Optional<PixelFact> fact = PixelFact.named(name);
      if (fact.filter(each -> each.needsTime() && !offer.hasTimes).isPresent()) {
        throw new UsageException(
            option + ": a mean has no " + name + "; give the option to the aggregate of the scans");
      }
      Defined earlier = defined.get(key(name));
      String known =
          earlier != null
              ? earlier.units
              : isOfPixel(name)
                  ? fact.map(PixelFact::units).orElse(EvidentUnits.UNKNOWN)
                  : offer.units.get(name);
      if (known == null) {
        List<String> names =
            Stream.of(
                    offer.units.keySet().stream(),
                    defined.values().stream().map(Defined::name),
                    layers.stream(),
                    Stream.of(PixelFact.values()))
                .flatMap(each -> each.map(Object::toString))
                .toList();
        throw new UsageException(option + ": " + Suggestions.unknown("band", name, names));
      }
      units.add(known);
    }
    return units;
  }

  private boolean isOfPixel(String name) {
    return layer(name).isPresent() || PixelFact.named(name).isPresent();
  }

  Optional<RasterLayer> layer(String name) {
    return layers.stream().filter(each -> each.name().equalsIgnoreCase(name)).findFirst();
  }

  @Nullable Defined defined(String name) {
    return defined.get(key(name));
  }

  @Nullable Formula where() {
    return where;
  }

  /**
   * The stored bands that a formula reads, or only those that it needs, through any definitions.
   */
  private Stream<String> stored(Formula formula, boolean onlyRequired) {
    return formula.inputs().stream()
        .filter(name -> !isOfPixel(name) && (!onlyRequired || formula.required().contains(name)))
        .flatMap(
            name ->
                Optional.ofNullable(defined(name))
                    .map(each -> stored(each.formula, onlyRequired))
                    .orElse(Stream.of(name)));
  }

  /** Every stored band or channel that any expression names. */
  public List<String> inputs() {
    return Stream.concat(defined.values().stream().map(Defined::formula), Stream.ofNullable(where))
        .flatMap(each -> stored(each, false))
        .distinct()
        .toList();
  }

  public List<String> definedNames() {
    return defined.values().stream().map(Defined::name).toList();
  }

  public Map<String, String> settings() {
    return settings;
  }

  /** The bands that are seen in the scans of one stored series. */
  public List<Output> outputs(SeriesKey stored) {
    List<Output> outputs = new ArrayList<>();
    if ((defined.isEmpty() || !bands.bands().isEmpty())
        && bands.keepsBand(stored.band(), stored.channel())) {
      outputs.add(output(stored, stored, List.of(), null));
    }
    for (Defined each : defined.values()) {
      List<String> anchors = anchors(each.formula);
      List<String> before = anchors.stream().takeWhile(name -> !answers(stored, name)).toList();
      if (bands.keepsBand(each.name, each.name) && before.size() < anchors.size()) {
        outputs.add(
            output(
                stored.as(each.name, each.name, Kind.QUANTITY, each.units), stored, before, each));
      }
    }
    return outputs;
  }

  /**
   * The first band that it needs. If it needs none, as coalesce(a, b), any that it names will do.
   */
  private List<String> anchors(Formula formula) {
    return stored(formula, true).findFirst().map(List::of).orElse(stored(formula, false).toList());
  }

  /** All the bands that a scan should have beside one of a stored series. */
  Output needs(SeriesKey stored) {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    // A platform that has none of the inputs is worth a word too.
    if (!outputs(stored).isEmpty() || !defined.isEmpty()) {
      inputs().stream().filter(name -> !answers(stored, name)).forEach(names::add);
    }
    return new Output(stored, stored, names, names, List.of(), null, null);
  }

  private Output output(
      SeriesKey series, SeriesKey anchor, List<String> before, @Nullable Defined definition) {
    List<Formula> formulas =
        Stream.concat(Stream.ofNullable(definition).map(Defined::formula), Stream.ofNullable(where))
            .toList();
    Function<Boolean, Set<String>> names =
        onlyRequired ->
            formulas.stream()
                .flatMap(each -> stored(each, onlyRequired))
                .filter(name -> !answers(anchor, name))
                .collect(
                    Collectors.toCollection(() -> new TreeSet<>(String.CASE_INSENSITIVE_ORDER)));
    return new Output(
        series,
        anchor,
        names.apply(false),
        names.apply(true),
        before,
        definition == null ? null : definition.name,
        definition != null && definition.formula.isBoolean() ? Packing.WHOLE : null);
  }

  public static boolean answers(SeriesKey series, String name) {
    return series.band().equalsIgnoreCase(name) || series.channel().equalsIgnoreCase(name);
  }
}
