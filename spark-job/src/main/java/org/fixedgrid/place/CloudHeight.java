package org.fixedgrid.place;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.read.calibration.MappedReader;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.PartOpener;

/**
 * Where the heights of a scan's clouds come from.
 *
 * @param products the names that the satellites give their height products; none to estimate
 */
public record CloudHeight(List<String> products) implements Serializable {
  /** A product's greater heights are strays. */
  public static final int HIGHEST_M = 20_000;

  private static final String ESTIMATE = "estimate";

  /** The clearer window first. */
  private static final List<String> WINDOW_CHANNELS = List.of("temp_10_40um", "temp_11_00um");

  // The troposphere of the standard atmosphere, continued to the height of the tropics'.
  private static final double SURFACE_K = 288.15;
  private static final double LAPSE_K_PER_M = 0.0065;
  private static final double HIGHEST_ESTIMATE_M = 16_000;

  /** From "estimate", or from bands' names with commas between them, in any case and order. */
  public static CloudHeight parse(String text) {
    List<String> names =
        Stream.of(text.split(",", -1))
            .map(name -> name.strip().toUpperCase(Locale.ROOT))
            .distinct()
            .sorted()
            .toList();
    boolean estimate = names.stream().anyMatch(ESTIMATE::equalsIgnoreCase);
    if (names.contains("") || (estimate && names.size() > 1)) {
      throw new UsageException(
          "--cloud-height takes either estimate or the bands that hold heights, such as CTH or"
              + " CTH,HT, not '"
              + text
              + "'");
    }
    return new CloudHeight(estimate ? List.of() : names);
  }

  public boolean isEstimate() {
    return products.isEmpty();
  }

  public String setting() {
    return isEstimate() ? ESTIMATE : String.join(",", products);
  }

  /** The bands or channels that give heights, the preferred one first. */
  public List<String> bands() {
    return isEstimate() ? WINDOW_CHANNELS : products;
  }

  /** Why one of {@link #bands} gives no heights, if it does not. */
  public Optional<String> fault(Band band) {
    boolean usable =
        isEstimate()
            ? band.units().matches("K|[Kk]elvin")
            : band.kind() != Kind.CLASS && metresPerUnit(band) > 0;
    return usable
        ? Optional.empty()
        : Optional.of(
            "--cloud-height needs "
                + band.name()
                + (isEstimate() ? " in K" : " in m or km")
                + ", but it has "
                + (band.kind() == Kind.CLASS ? "classes" : "the units '" + band.units() + "'"));
  }

  /** Opens parts as heights in metres. A product has none where the sky is clear. */
  public PartOpener inMetres(PartOpener opener) {
    return (source, part) -> new MappedReader(opener.open(source, part), toMetres(part.band()));
  }

  private DoubleUnaryOperator toMetres(Band band) {
    if (isEstimate()) {
      return kelvin -> {
        double heightM = (SURFACE_K - kelvin) * (1 / LAPSE_K_PER_M);
        return heightM < 0 ? 0 : heightM > HIGHEST_ESTIMATE_M ? HIGHEST_ESTIMATE_M : heightM;
      };
    }
    double scale = metresPerUnit(band);
    return value -> value * scale >= 1 && value * scale <= HIGHEST_M ? value * scale : Double.NaN;
  }

  private static double metresPerUnit(Band band) {
    String units = band.units().strip().toLowerCase(Locale.ROOT);
    if (units.matches("km|kilomet(er|re)s?")) {
      return 1000;
    }
    return units.matches("m|gpm|met(er|re)s?") ? 1 : 0;
  }
}
