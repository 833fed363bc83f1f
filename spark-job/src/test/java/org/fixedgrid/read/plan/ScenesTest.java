package org.fixedgrid.read.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.scene.Segment;
import org.junit.jupiter.api.Test;

class ScenesTest {
  private static final Instant START = Instant.parse("2024-01-15T00:00:00Z");

  private static Part part(String name, String grid, int segment, int producedSeconds) {
    return part(
        name,
        grid,
        new Window(10 * segment, 0, 10, 10),
        new Segment(segment, 1, 2),
        producedSeconds);
  }

  private static Part crop(String name, String grid, Window window) {
    return part(name, grid, window, Segment.WHOLE, 0);
  }

  private static Part part(
      String name, String grid, Window window, Segment segment, int producedSeconds) {
    return new Part(
        "format",
        new InputFile("file:/" + name, 1, 0),
        "",
        new Scan("Himawari-8", "AHI", Scan.FULL_DISK, START),
        Band.temperature("B13", 10.4),
        FixedGrid.parse(grid),
        window,
        segment,
        START,
        LineTimes.steady(window, START, START),
        START.plusSeconds(producedSeconds));
  }

  private static List<String> names(Part... parts) {
    List<Scene> scenes = Scenes.assemble(List.of(parts));
    assertThat(scenes).hasSize(1);
    return scenes.get(0).everyPart().stream().map(part -> part.file().name()).toList();
  }

  @Test
  void theNewestProductionOfEachSegmentWins() {
    assertThat(
            names(
                part("z-old-1", "himawari-2km", 1, 10),
                part("a-new-1", "himawari-2km", 1, 20),
                part("only-2", "himawari-2km", 2, 5)))
        .containsExactly("a-new-1", "only-2");
  }

  @Test
  void segmentsOnDifferentGridsAreNeverJoined() {
    assertThat(names(part("1", "himawari-2km", 1, 0), part("2", "himawari-2km,lon=145", 2, 1)))
        .containsExactly("2");
  }

  @Test
  void aCoarserFileIsACopyOnlyInsideFinerOnes() {
    Part fine = crop("fine", "himawari-1km", new Window(200, 200, 100, 100));

    assertThat(names(fine, crop("inside", "himawari-2km", new Window(100, 100, 50, 50))))
        .containsExactly("fine");
    assertThat(names(fine, crop("wider", "himawari-2km", new Window(100, 100, 50, 51))))
        .containsExactly("fine", "wider");
  }

  @Test
  void anEditedFileYieldsToItsOriginal() {
    Window window = new Window(0, 0, 9, 9);

    assertThat(
            names(
                crop("a.nc", "himawari-2km", window), crop("a_masked.nc", "himawari-2km", window)))
        .containsExactly("a.nc");
  }

  @Test
  void noPixelOfAnyWindowIsLeftOutAndNoCopyKept() {
    Random random = new Random(12);
    for (int round = 0; round < 300; round++) {
      List<Part> crops = new ArrayList<>();
      for (int i = 0; i < 6; i++) {
        Window window =
            new Window(
                random.nextInt(6), random.nextInt(6), random.nextInt(1, 7), random.nextInt(1, 7));
        crops.add(crop("crop-" + i, "himawari-2km", window));
      }

      List<Part> kept = Scenes.assemble(crops).get(0).parts();

      assertThat(pixels(kept)).isEqualTo(pixels(crops));
      for (Part part : kept) {
        List<Part> larger =
            crops.stream()
                .filter(other -> other.window().pixels() > part.window().pixels())
                .toList();
        assertThat(pixels(larger).containsAll(pixels(List.of(part)))).isFalse();
      }
      Collections.shuffle(crops, random);
      assertThat(Scenes.assemble(crops).get(0).parts()).isEqualTo(kept);
    }
  }

  private static Set<Integer> pixels(List<Part> parts) {
    return IntStream.range(0, 12 * 12)
        .filter(i -> parts.stream().anyMatch(part -> part.window().contains(i / 12, i % 12)))
        .boxed()
        .collect(Collectors.toSet());
  }
}
