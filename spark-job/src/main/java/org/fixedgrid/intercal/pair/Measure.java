package org.fixedgrid.intercal.pair;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Objects;
import org.fixedgrid.read.scene.Kind;
import org.jspecify.annotations.Nullable;

/** What two values must share to be merged or compared. */
public record Measure(String channel, String units, Kind kind)
    implements Serializable, Comparable<Measure> {
  private static final Comparator<Measure> ORDER =
      Comparator.comparing(Measure::channel)
          .thenComparing(Measure::units)
          .thenComparing(Measure::kind);

  /** Kelvin has no useful zero: spreads and corrections are differences in it, not ratios. */
  public boolean inKelvin() {
    return units.equals("K");
  }

  /** A brightness temperature in one of the common channels, and not a product in kelvin. */
  public boolean infrared() {
    return kind == Kind.TEMPERATURE && inKelvin() && channel.startsWith("temp_");
  }

  /** A reflectance in one of the common channels, and not a product such as an albedo. */
  public boolean solar() {
    return kind == Kind.REFLECTANCE && channel.startsWith("refl_");
  }

  /** To follow a label; empty for a pure number. */
  public String unitsInBrackets() {
    return units.isEmpty() || units.equals("1") ? "" : " (" + units + ")";
  }

  @Override
  public int compareTo(Measure other) {
    return ORDER.compare(this, other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Measure measure && compareTo(measure) == 0;
  }

  // An enum's own hash differs between JVMs, and would scatter one key over a shuffle.
  @Override
  public int hashCode() {
    return Objects.hash(channel, units, kind.name());
  }

  @Override
  public String toString() {
    return channel + unitsInBrackets();
  }
}
