package org.fixedgrid.jobs.export.zarr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.MadeTiles;
import org.fixedgrid.testing.Cli;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A cube whose chunks hold several times must read like one with the usual chunks, whatever happens
 * to it.
 */
class ChunksTest {
  private static final String GRID = "latlon-1,tile=20";
  private static final Instant FIRST = Instant.parse("2024-01-01T12:00:00Z");

  @TempDir Path folder;

  private Path dataset() {
    return folder.resolve("dataset");
  }

  private Path deep() {
    return folder.resolve("deep.zarr");
  }

  private void add(String band, int day, Window window) throws IOException {
    MadeTiles.add(
        dataset(),
        MadeTiles.HARMONISED,
        new MadeTiles.Image(
            "GOES-16",
            band,
            FIRST.plus(Duration.ofDays(day)),
            GRID,
            window,
            Packing.KELVIN,
            day % 50));
  }

  private Cli export(Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of("export", dataset(), "--format", "zarr", "--out", deep()),
                Stream.of(more))
            .toArray());
  }

  private void assertLikeTheUsual(String chunks) throws IOException {
    Cli run = export("--chunks", chunks);
    assertThat(run.code()).as(run.err()).isZero();
    Cli.ok("export", dataset(), "--format", "zarr", "--out", folder.resolve("usual.zarr"));
    assertThat(ReadCube.pictures(deep()))
        .isNotEmpty()
        .isEqualTo(ReadCube.pictures(folder.resolve("usual.zarr")));
  }

  /**
   * Scans come in any order and place, so chunks fill up, shift along the time axis and are laid
   * out anew.
   */
  @ParameterizedTest
  @ValueSource(strings = {"time=3,y=16,x=24", "time=50,lat=7,lon=64", "y=9,x=31"})
  @Tag("long")
  void anyHistoryGivesTheUsualPictures(String chunks) throws IOException {
    Random random = new Random(chunks.hashCode());
    List<Integer> days = new ArrayList<>(IntStream.range(0, 18).map(i -> 17 * i).boxed().toList());
    Collections.shuffle(days, random);
    for (int i = 0; i < days.size(); i++) {
      add(
          i % 5 == 4 ? "C14" : "C13",
          days.get(i),
          new Window(40 + random.nextInt(50), 60 + random.nextInt(50), 15, 25));
      if (i % 6 == 5) {
        Instant gone = FIRST.plus(Duration.ofDays(days.get(i - 4)));
        Cli.ok("remove", dataset(), "--from", gone, "--until", gone.plusSeconds(1));
      }
      if (i % 2 == 1) {
        assertLikeTheUsual(chunks);
      }
    }
    assertThat(Cli.run("check", deep(), "--deep").code()).isZero();
  }

  @Test
  void aLostChunkStopsAnAppendAndIsRepairedInEveryMonthThatSharedIt() throws IOException {
    Window window = new Window(40, 60, 15, 15);
    for (int day : new int[] {0, 70, 140}) {
      add("C13", day, window);
    }
    assertLikeTheUsual("time=8,y=32,x=32");
    Files.delete(deep().resolve("C13/0.0.0"));
    add("C13", 300, window);

    assertThat(export().err()).contains("C13/0.0.0: it is lost or damaged");
    assertThat(Cli.run("check", deep(), "--repair").out()).contains("restore 3 images");
    assertLikeTheUsual("time=8,y=32,x=32");
    assertThat(export("--chunks", "time=4").err()).contains("has the chunks time=8,y=32,x=32");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "24", "time=0", "y=4,lat=4", "band=1", "time=9999,y=999"})
  void aWrongShapeIsRefused(String text) {
    assertThatThrownBy(() -> ChunkShape.parse(text))
        .isInstanceOf(UsageException.class)
        .hasMessageStartingWith("--chunks");
  }
}
