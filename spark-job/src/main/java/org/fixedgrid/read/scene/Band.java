package org.fixedgrid.read.scene;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.fixedgrid.internal.Packing;
import org.jspecify.annotations.Nullable;

/**
 * One image variable of a scan.
 *
 * @param name the source's own, such as C13, IR_108 or RRQPE
 * @param packing holds the source's values: {@link Packing#KELVIN} or {@link Packing#REFLECTANCE}
 *     for calibrated counts, an integer product's own scale and offset, or null for a float product
 * @param byDefault false for quality flags, which are read only when asked for by name
 * @param meanings of the numbers of a class, where the file gives them
 */
public record Band(
    String name,
    String units,
    @Nullable Double wavelengthUm,
    Kind kind,
    @Nullable Packing packing,
    boolean byDefault,
    Map<Integer, String> meanings)
    implements Serializable {

  /** What producers call their quality flags, as a regular expression. */
  public static final String FLAG_WORDS = "dqf\\d*|pqi|qa|qc|qf|quality|conditions";

  private static final Pattern FLAG_WORD = Pattern.compile("(?i)" + FLAG_WORDS);

  public Band(
      String name,
      String units,
      @Nullable Double wavelengthUm,
      Kind kind,
      @Nullable Packing packing,
      boolean byDefault) {
    this(name, units, wavelengthUm, kind, packing, byDefault, Map.of());
  }

  /** With CF's flag_values and flag_meanings. If they do not pair up, nothing is known. */
  public Band meaning(double[] values, String words) {
    String[] names = words.strip().split("[\\s,]+", -1);
    Map<Integer, String> paired = new TreeMap<>();
    for (int i = 0;
        kind == Kind.CLASS
            && !words.isBlank()
            && values.length == names.length
            && i < values.length;
        i++) {
      paired.put((int) values[i], names[i]);
    }
    return new Band(name, units, wavelengthUm, kind, packing, byDefault, paired);
  }

  /** Whether a name, such as DQF, also stands for each band that starts with it and a "_". */
  public static boolean isFlagWord(String name) {
    return FLAG_WORD.matcher(name).matches();
  }

  /** What a band answers to: DQF_C13 also to DQF, but crr_quality not to its product crr. */
  public static List<String> namesOf(String band, String channel) {
    String first = band.split("_", 2)[0];
    return isFlagWord(first) ? List.of(band, channel, first) : List.of(band, channel);
  }

  public Band named(String other) {
    return new Band(other, units, wavelengthUm, kind, packing, byDefault, meanings);
  }

  public static Band temperature(String name, double wavelengthUm) {
    return new Band(name, "K", wavelengthUm, Kind.TEMPERATURE, Packing.KELVIN, true);
  }

  public static Band reflectance(String name, double wavelengthUm) {
    return new Band(name, "1", wavelengthUm, Kind.REFLECTANCE, Packing.REFLECTANCE, true);
  }
}
