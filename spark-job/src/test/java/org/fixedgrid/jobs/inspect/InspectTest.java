package org.fixedgrid.jobs.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.testing.Archives;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.text.Json;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectTest {
  @TempDir static Path in;

  @BeforeAll
  static void archive() throws IOException {
    for (String time : List.of("00:00", "00:10", "00:20", "00:50")) {
      Archives.abi(in, "2024-01-15T" + time + ":00Z");
    }
    Files.delete(Archives.himawari(in, "2024-01-15T00:00:00Z").get(6));
    Files.writeString(in.resolve("notes\u001b[2J.txt"), "Not a scene");
  }

  @Test
  void namesScenesGapsAndProblems() {
    assertThat(Cli.ok("inspect", in).out())
        .contains(
            "GOES-16 ABI CONUS, goes-east-2km (goes)",
            "C14 = temp_11_00um (temperature, K): 4 scans from 2024-01-15T00:00:00Z to 2024-01-15T00:50:00Z, every 10 min",
            "2 scans between 2024-01-15T00:20:00Z and 2024-01-15T00:50:00Z",
            "lacks segments [7]",
            "notes?[2J.txt: The file is not a fixed-grid scene");
  }

  @Test
  void jsonTellsTheSameOfFilesAndOfTheirDataset(@TempDir Path out) throws IOException {
    Cli.ok("harmonise", in, "--to", "cgms", "--out", out);

    JsonNode files = Json.read(Cli.ok("inspect", in, "--json").out(), JsonNode.class);
    JsonNode dataset = Json.read(Cli.ok("inspect", out, "--json").out(), JsonNode.class);

    assertThat(files.at("/scenes/0/first_line").asInt()).isEqualTo(Archives.REGION.firstLine());
    assertThat(files.at("/series/0/gaps/0/missing_scans").asInt()).isEqualTo(2);
    assertThat(dataset.at("/series/0/gaps")).isEqualTo(files.at("/series/0/gaps"));
    assertThat(dataset.at("/series/0/grid").asText()).isEqualTo("goes-east-2km,definition=cgms");
    assertThat(dataset.at("/datasets/0/settings/to").asText()).isEqualTo("cgms");
    assertThat(dataset.at("/rejected")).isEqualTo(files.at("/rejected")).hasSize(1);
  }

  @Test
  void nothingReadableIsAFailure(@TempDir Path empty) {
    assertThat(Cli.run("inspect", empty).code()).isEqualTo(1);
  }
}
