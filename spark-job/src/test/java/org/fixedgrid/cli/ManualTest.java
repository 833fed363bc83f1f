package org.fixedgrid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.Duck;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The demo, and then every example in the README and the manual on what the demo leaves. */
class ManualTest {
  private static final String LAUNCHER = "scripts/fixedgrid ";
  private static final Pattern SHELL_BLOCK = Pattern.compile("(?s)```sh\\n(.*?)```");

  @TempDir static Path temp;
  private static Cli demo;

  @BeforeAll
  static void runDemo() {
    demo = Cli.ok("demo", "--out", temp.resolve("fixedgrid-demo"));
  }

  static Stream<String> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Shared.CHECKOUT.resolve("docs"))) {
      List<String> names =
          docs.map(page -> Shared.CHECKOUT.relativize(page).toString())
              .filter(name -> name.endsWith(".md"))
              .sorted()
              .toList();
      return Stream.concat(Stream.of("README.md", "CHANGELOG.md"), names.stream());
    }
  }

  @Test
  void theDemosQueryFindsEverySatellite() throws Exception {
    String line = demo.out().lines().reduce("", (earlier, later) -> later).strip();

    String table = Cli.ok(words(line)).out();

    assertThat(demo.out()).contains("synthetic");
    assertThat(table.lines().filter(row -> row.matches(".*(FY-4A|Himawari-8).* \\d{3}\\.\\d+.*")))
        .hasSize(6);
  }

  @Test
  void theDemoFindsItsPlantedBiases() throws Exception {
    List<List<Object>> biases =
        Duck.query(
            "SELECT sum(n * mean_diff) / sum(n) FROM '"
                + temp
                + "/fixedgrid-demo/merged/pairs/**/*.parquet'"
                + " WHERE platform_b = 'Himawari-8' GROUP BY platform_a ORDER BY platform_a");

    // Counts are 0.05 K apart, and rounding them is without bias.
    assertThat((double) biases.get(0).get(0)).as("FY-4A").isCloseTo(-0.4, within(0.02));
    assertThat((double) biases.get(1).get(0)).as("GOES-18").isCloseTo(-0.7, within(0.02));
  }

  @Test
  void theDemoLeavesSomeoneElsesFolderAlone() {
    assertThat(Cli.run("demo", "--out", temp).err()).contains("holds other files");
  }

  @ParameterizedTest
  @MethodSource("pages")
  @Tag("long")
  void examplesRun(String name, @TempDir Path out) throws Exception {
    for (String example : examples(Files.readString(Shared.CHECKOUT.resolve(name)))) {
      String placed =
          example
              .replace("fixedgrid-demo", temp + "/fixedgrid-demo")
              .replaceAll("(?<=[ '\"`=])out/", out + "/");
      Cli run = Cli.run(words(placed));
      assertThat(run.code()).as("%s%n%s", example, run.err()).isZero();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(String name) throws IOException {
    Path page = Shared.CHECKOUT.resolve(name);
    Matcher link =
        Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?").matcher(Files.readString(page));
    while (link.find()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as("%s in %s", link.group(), name).contains(link.group(2));
      }
    }
    if (name.matches("docs/.*/.*")) {
      assertThat(Shared.CHECKOUT.resolve("docs/README.md"))
          .content(UTF_8)
          .contains("(" + name.substring("docs/".length()) + ")");
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }

  private static List<String> examples(String text) {
    List<String> examples = new ArrayList<>();
    Matcher block = SHELL_BLOCK.matcher(text);
    while (block.find()) {
      // A command runs to the end of its line, unless a backslash or an open quote carries it on.
      Matcher command =
          Pattern.compile(
                  "(?ms)^"
                      + LAUNCHER
                      + "(?:[^'\"\\\\\\n]++|\\\\.|'[^']*+'|\"(?:[^\"\\\\]++|\\\\.)*+\")*+")
              .matcher(block.group(1));
      while (command.find()) {
        examples.add(command.group());
      }
    }
    examples.removeIf(example -> example.startsWith(LAUNCHER + "demo"));
    return examples;
  }

  /** Split by a real shell, so that an example's quoting is tested too. */
  private static Object[] words(String commandLine) throws IOException, InterruptedException {
    Process shell =
        new ProcessBuilder(
                "bash", "-c", "printf '%s\\0' " + commandLine.substring(LAUNCHER.length()))
            .start();
    String words = new String(shell.getInputStream().readAllBytes(), UTF_8);
    assertThat(shell.getErrorStream()).as(commandLine).isEmpty();
    assertThat(shell.waitFor()).isZero();
    return words.split("\0");
  }
}
