package org.fixedgrid.surface;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.stream.Stream;
import org.fixedgrid.source.FixedGridSource;
import org.fixedgrid.testing.Shared;
import org.fixedgrid.testing.TestSpark;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A program written against one release keeps working in every later one. */
class ReleasedSurfaceTest {
  private static final String OPTION = "source option ";
  private static final NavigableSet<String> TODAY = Surface.lines();

  /** The package in python/ tests its own lines. */
  private static List<String> promised() throws IOException {
    return Files.readAllLines(Shared.CHECKOUT.resolve("public-surface.txt")).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#") && !line.startsWith("python "))
        .toList();
  }

  @Test
  void nothingReleasedIsGoneOrChanged() throws IOException {
    assertThat(promised().stream().filter(it -> !it.startsWith(OPTION) && !TODAY.contains(it)))
        .as("promised in public-surface.txt, but gone or changed")
        .isEmpty();
  }

  @Test
  void everyAdditionIsListed() throws IOException {
    List<String> promised = promised();

    assertThat(TODAY.stream().filter(line -> !promised.contains(line)))
        .as("new, and to be added to public-surface.txt if it is meant to last")
        .isEmpty();
  }

  static Stream<String> sourceOptions() throws IOException {
    return promised().stream()
        .filter(line -> line.startsWith(OPTION))
        .map(line -> line.substring(OPTION.length()));
  }

  @ParameterizedTest
  @MethodSource("sourceOptions")
  void theDataSourceTakesEveryReleasedOption(String option) {
    assertThatCode(() -> openSource(option)).doesNotThrowAnyException();
  }

  @Test
  void theDataSourceRefusesAnOptionThatItLacks() {
    assertThatThrownBy(() -> openSource("gone=true")).hasMessageContaining("gone");
  }

  private static void openSource(String option) {
    TestSpark.sql();
    Map<String, String> options = new HashMap<>(Map.of("path", "scenes", "to", "goes"));
    String[] pair = option.split("=", 2);
    options.put(pair[0], pair[1]);
    new FixedGridSource().getTable(null, null, options);
  }
}
