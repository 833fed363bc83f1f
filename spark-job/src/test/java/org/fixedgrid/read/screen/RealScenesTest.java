package org.fixedgrid.read.screen;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The screen on every real image of radiances that there is, as it is and with faults planted. */
class RealScenesTest {
  private static final List<String> FOLDERS =
      List.of(
          "real/abi",
          "real/abi-bands",
          "real/pair",
          "real/ahi",
          "real/hrit/coms1",
          "real/hrit/himawaricast",
          "real/hrit/msg",
          "real/geotiff",
          "made");

  private static List<Part> parts() throws IOException {
    List<Part> parts = new ArrayList<>();
    for (String folder : FOLDERS) {
      try (Stream<Path> files = Files.list(Shared.file(folder))) {
        for (Path file :
            files.filter(each -> !each.toString().matches(".*\\.(md|tsv|txt)")).sorted().toList()) {
          try (Source source = LocalFiles.open(file)) {
            Formats.describe(source, ReadOptions.DEFAULT).stream()
                .filter(part -> ScreenedReader.suits(part.band()))
                .forEach(parts::add);
          }
        }
      }
    }
    assertThat(parts).hasSizeGreaterThan(35);
    return parts;
  }

  private static Image read(Part part, ReadOptions options, ScreenLog log) throws IOException {
    try (Source source = new Source(LocalFiles.STORAGE, part.file())) {
      return Image.of(part, Formats.opener(options, log).open(source, part));
    }
  }

  @Test
  void cleanScenesLoseUnderOnePixelInTwoThousand() throws IOException {
    Map<String, ScreenLog> scenes = new TreeMap<>();
    for (Part part : parts()) {
      read(
          part,
          ReadOptions.DEFAULT.screened(),
          scenes.computeIfAbsent(part.sceneKey(), key -> new ScreenLog()));
    }
    SoftAssertions.assertSoftly(
        softly ->
            scenes.forEach(
                (scene, log) -> {
                  long masked = log.masked().values().stream().mapToLong(each -> each).sum();
                  softly
                      .assertThat(masked)
                      .as("%s %s of %d", scene, log.masked(), log.valid())
                      .isLessThan(log.valid() / 2000);
                }));
  }

  @Test
  @Tag("long")
  void plantedFaultsOfEachKindAreMasked() throws IOException {
    Random random = new Random(25);
    Map<PlantedFault, Long> goodLost = new EnumMap<>(PlantedFault.class);
    Map<PlantedFault, DoubleSummaryStatistics> found = new EnumMap<>(PlantedFault.class);
    for (Part part : parts()) {
      Image clean = read(part, ReadOptions.DEFAULT, new ScreenLog());
      for (PlantedFault fault : PlantedFault.values()) {
        Image bad = fault.plantedIn(clean, random);
        float[][] left = bad.screened(new ScreenLog()).rows();
        long planted = 0;
        long masked = 0;
        long spoilt = 0;
        for (int row = 0; row < left.length; row++) {
          for (int col = 0; col < left[row].length; col++) {
            if (Math.abs(bad.rows()[row][col] - clean.rows()[row][col]) > 0) {
              planted++;
              masked += Float.isNaN(left[row][col]) ? 1 : 0;
            } else if (Float.isNaN(left[row][col]) && !Float.isNaN(clean.rows()[row][col])) {
              spoilt++;
            }
          }
        }

        goodLost.merge(fault, spoilt - 2 * planted, Long::sum);
        if (planted > 0) {
          found
              .computeIfAbsent(fault, unused -> new DoubleSummaryStatistics())
              .accept((double) masked / planted);
        }
      }
    }

    goodLost.remove(PlantedFault.PART_OF_A_LINE);
    assertThat(goodLost).allSatisfy((fault, beyondTwice) -> assertThat(beyondTwice).isNegative());
    assertThat(found)
        .hasSize(PlantedFault.values().length)
        .allSatisfy(
            (fault, shares) -> assertThat(shares.getAverage()).as("%s", fault).isGreaterThan(0.95));
  }
}
