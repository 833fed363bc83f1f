package org.fixedgrid.jobs.reconcile.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.read.scene.Channels;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelFileTest {
  private static final String HEADER = "source,band,channel\n";
  private static final Channels.Entry ENTRY = new Channels.Entry("ABI", "C13", "temp_11_00um");

  @TempDir private Path folder;

  private List<Channels.Entry> read(byte[] content) throws IOException {
    Path file = Files.write(folder.resolve("channels.csv"), content);
    return ChannelFile.read(LocalFiles.STORAGE, file.toString()).entries();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + "ABI,C13,temp_11_00um",
        "\uFEFFSource, Band, Channel\r\n\r\n ABI ,\"C13\",TEMP_11_00UM\u00A0\r\n,,\r\n",
        "sep=;\rMy table\rchannel;why;source;band\rtemp_11_00um;\"near; enough\";ABI;C13\r",
        "# window bands\nsource\tband\tchannel\nABI\tC13\ttemp_11_00um\nabi\tc13\ttemp_11_00um\n"
      })
  void readsWhatEditorsAndSpreadsheetsSave(String text) throws IOException {
    assertThat(read(text.getBytes(UTF_8))).containsExactly(ENTRY);
    assertThat(read(("\uFEFF" + text).getBytes(UTF_16LE))).containsExactly(ENTRY);
  }

  private void assertRefused(byte[] content, String cause) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(UsageException.class)
        .hasMessageContainingAll("channels.csv", cause);
  }

  @Test
  void refusesWhatItWouldHaveToGuess() {
    assertRefused("ABI,C13,x\n".getBytes(UTF_8), "needs a header row");
    assertRefused((HEADER + "ABI,C13\n").getBytes(UTF_8), "line 2 has no channel");
    assertRefused((HEADER + "ABI,C13,10,4\n").getBytes(UTF_8), "line 2 has more values");
    assertRefused((HEADER + "ABI,C13,x\nabi,C13,y\n").getBytes(UTF_8), "line 3 puts abi C13 in y");
    assertRefused((HEADER + "ABI,C13,\"x\nAHI,B13,x\n").getBytes(UTF_8), "stray quotation mark");
    assertRefused((HEADER + "ABI,C13,10µm\n").getBytes(ISO_8859_1), "not UTF-8");
    assertRefused(new byte[2 << 20], "over 1 MB");
  }

  @Test
  void theManualHoldsTheBuiltInTable() throws IOException {
    List<Channels.Entry> documented = new ArrayList<>();
    List<String> sources = List.of();
    for (String line : Files.readAllLines(Shared.CHECKOUT.resolve("docs/reference/channels.md"))) {
      List<String> cells = List.of(line.replace("`", "").split(" *\\| *"));
      if (line.startsWith("| Channel |")) {
        sources = cells;
      } else if (line.matches("\\| `(refl|temp)_.*")) {
        for (int i = 2; i < cells.size(); i++) {
          for (String band : cells.get(i).split(", ", -1)) {
            if (!band.isEmpty()) {
              documented.add(new Channels.Entry(sources.get(i), band, cells.get(1)));
            }
          }
        }
      }
    }
    assertThat(documented).containsExactlyInAnyOrderElementsOf(Channels.BUILT_IN.entries());
  }

  @Test
  void theManualHoldsThePlatformIds() throws IOException {
    Matcher listed =
        Pattern.compile("([A-Z][\\w-]+) `(\\d+)`")
            .matcher(Files.readString(Shared.CHECKOUT.resolve("docs/reference/reconcile.md")));
    assertThat(listed.results())
        .hasSize(17)
        .allMatch(each -> Platforms.id(each.group(1)) == Integer.parseInt(each.group(2)));
  }
}
