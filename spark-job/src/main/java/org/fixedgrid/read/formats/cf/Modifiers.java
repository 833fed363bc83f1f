package org.fixedgrid.read.formats.cf;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.read.scene.Band;

/** Names a band that Satpy has corrected, or left uncalibrated, apart from the measured one. */
public final class Modifiers {
  private Modifiers() {}

  /** {@code attribute} finds one of the variable's. IR_039 may become IR_039_co2_corrected. */
  public static Band mark(Band band, Function<String, Optional<String>> attribute) {
    String suffix =
        Stream.concat(
                attribute.apply("modifiers").stream(),
                attribute.apply("calibration").filter("counts"::equals).stream())
            .flatMap(text -> Stream.of(text.split("\\W+", -1)))
            .filter(word -> !word.isEmpty() && !word.equals("None") && !band.name().contains(word))
            .map(word -> "_" + word)
            .collect(Collectors.joining());
    return band.named(band.name() + suffix);
  }
}
