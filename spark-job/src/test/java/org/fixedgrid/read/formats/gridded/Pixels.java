package org.fixedgrid.read.formats.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.testing.LocalFiles;

/** Reads files as a run would, whatever their format, and compares pixels by where they look. */
final class Pixels {
  // float32 values and float32 scales, each good to 6e-8, through Planck's law or an offset.
  private static final double ROUNDING = 2e-6;
  // A float32 coordinate is good to 0.001 pixel; any slip is half a pixel or more.
  private static final double PLACE_PIXELS = 0.005;

  private Pixels() {}

  static List<Part> parts(Path file, ReadOptions options) throws IOException {
    try (Source source = LocalFiles.open(file)) {
      return Formats.describe(source, options);
    }
  }

  /** Each image of a band. */
  static List<Decoded> all(Path file, String band, ReadOptions options) throws IOException {
    return parts(file, options).stream()
        .filter(part -> part.band().name().equals(band))
        .map(part -> new Decoded(Formats.of(part), part, options))
        .toList();
  }

  static Decoded only(Path file, String band) throws IOException {
    List<Decoded> all = all(file, band, ReadOptions.DEFAULT);
    assertThat(all).hasSize(1);
    return all.get(0);
  }

  /** Each pixel of the edited image is the original's that has its scan angles. */
  static void assertAreOf(Decoded edited, Decoded original) {
    Part part = edited.part();
    assertThat(part.sceneKey()).isEqualTo(original.part().sceneKey());
    assertThat(part.start()).isEqualTo(original.part().start());
    assertThat(part.band().kind()).isEqualTo(original.part().band().kind());
    assertThat(part.grid().definition()).isEqualTo(original.part().grid().definition());
    assertThat(part.grid().viewpoint()).isEqualTo(original.part().grid().viewpoint());
    ScanLattice from = part.grid().lattice();
    ScanLattice to = original.part().grid().lattice();
    Window window = part.window();
    int[] cols =
        IntStream.range(window.firstCol(), window.endCol())
            .map(col -> whole(to.col(from.xRad(col))))
            .toArray();
    for (int row = 0; row < window.height(); row++) {
      int line = whole(to.line(from.yRad(window.firstLine() + row)));
      for (int j = 0; j < cols.length; j++) {
        float expected = original.at(line, cols[j]);
        float found = edited.rows()[row][j];
        if (Float.isNaN(found) != Float.isNaN(expected)
            || Math.abs(found - expected) > ROUNDING * (1 + Math.abs(expected))) {
          assertThat(found).as("line %d, column %d", line, cols[j]).isEqualTo(expected);
        }
      }
    }
  }

  private static int whole(double pixel) {
    assertThat(pixel).isCloseTo(Math.rint(pixel), within(PLACE_PIXELS));
    return (int) Math.round(pixel);
  }
}
