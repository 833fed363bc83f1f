package org.fixedgrid.read.formats.hsd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.read.formats.binary.Damage;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.NameHint;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;
import org.fixedgrid.testing.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HsdFormatTest {
  private static final HsdFormat FORMAT = new HsdFormat();
  private static final Instant START = Instant.parse("2024-01-15T03:00:00Z");
  private static final SyntheticScene.Field SLOPE = (lon, lat) -> 270 + lat / 3 + lon / 20;

  @TempDir Path folder;

  private static Decoded read(Path file) throws IOException {
    return Decoded.of(FORMAT, file, ReadOptions.DEFAULT);
  }

  @Test
  void readsARealRegionAsSatpyDoes() throws IOException {
    String file = "ahi/HS_H08_20160706_0800_B13_R302_R20_S0101.DAT.bz2";
    Decoded region = read(Shared.file("real/" + file));

    Instant slot = Instant.parse("2016-07-06T08:02:30Z");
    assertThat(region.part().scan()).isEqualTo(new Scan("Himawari-8", "AHI", "R302", slot));
    assertThat(region.part().band()).isEqualTo(Band.temperature("B13", 10.4073));
    assertThat(region.part().grid()).hasToString("himawari-2km");
    assertThat(region.part().window()).isEqualTo(new Window(1445, 1855, 500, 500));
    assertThat(region.part().lineTimes().at(1445)).isEqualTo("2016-07-06T08:04:44.820Z");
    assertThat(FORMAT.hint(region.part().file().name()))
        .contains(new NameHint("Himawari-8", "AHI", slot, "B13"));
    assertThat(Decoded.expected(file))
        .hasSize(25)
        .allSatisfy(
            // Satpy calibrates in float32.
            point ->
                assertThat((double) region.centredOn(point.lonDeg(), point.latDeg()))
                    .isCloseTo(point.value(), within(0.001)));
  }

  @Test
  void rejectsARealCutDownloadFromItsHeader() {
    Path file = Shared.file("real/bad/HS_H08_20211005_1620_B01_FLDK_R10_S0210.DAT.bz2");
    assertThatThrownBy(() -> Decoded.describe(FORMAT, file, ReadOptions.DEFAULT))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("The file is truncated");
  }

  @Test
  void segmentsTileTheDiskWithUnbiasedValues() throws IOException {
    FixedGrid grid = FixedGrid.parse("himawari-2km,size=275,step_urad=1120");
    SyntheticScene scene = new SyntheticScene(grid, grid.window(), START, SLOPE);
    List<Path> files = SyntheticHsd.writeBzip2(folder, scene);

    assertThat(files.get(4)).hasFileName("HS_H08_20240115_0300_B14_FLDK_R20_S0510.DAT.bz2");
    int line = 0;
    double errorSum = 0;
    int count = 0;
    for (Path file : files) {
      Decoded segment = read(file);
      Part part = segment.part();
      assertThat(part.segment()).isEqualTo(new Segment(files.indexOf(file) + 1, 1, 10));
      assertThat(part.scan()).isEqualTo(new Scan("Himawari-8", "AHI", Scan.FULL_DISK, START));
      assertThat(part.window().firstLine()).isEqualTo(line);
      for (; line < part.window().endLine(); line++) {
        float[] kelvin = scene.kelvinAlong(line);
        for (int col = 0; col < kelvin.length; col++) {
          assertThat(Float.isNaN(segment.at(line, col))).isEqualTo(Float.isNaN(kelvin[col]));
          if (!Float.isNaN(kelvin[col])) {
            // Half a count at 235 K, the coldest of the field.
            assertThat(segment.at(line, col)).isCloseTo(kelvin[col], within(0.01f));
            errorSum += segment.at(line, col) - kelvin[col];
            count++;
          }
        }
      }
    }
    assertThat(line).isEqualTo(275);
    // Rounding down instead would leave 0.006 K.
    assertThat(errorSum / count).isCloseTo(0, within(0.0002));
  }

  @Test
  void aSatelliteWithOtherBandsIsRefused() throws IOException {
    FixedGrid grid = FixedGrid.parse("himawari-2km");
    SyntheticScene scene = new SyntheticScene(grid, new Window(900, 3000, 2, 2), START, SLOPE);
    Path file = SyntheticHsd.write(folder, scene).get(0);
    byte[] name = "Himawari-10".getBytes(StandardCharsets.US_ASCII);
    Files.write(file, ByteBuffer.wrap(Files.readAllBytes(file)).put(6, name).array());
    Damage.rejection(new HsdFormat(), file).hasMessageContaining("'Himawari-10', whose bands");
  }

  @Test
  void aRegionIsAWindowOfThePresetAtEachResolution() throws IOException {
    for (String preset : List.of("himawari-2km", "himawari-1km", "himawari-500m")) {
      FixedGrid grid = FixedGrid.parse(preset);
      Window window = new Window(grid.lines() / 5, grid.cols() * 3 / 5, 7, 12);
      Part part =
          read(SyntheticHsd.write(folder, new SyntheticScene(grid, window, START, SLOPE)).get(0))
              .part();
      assertThat(part.grid()).hasToString(preset);
      assertThat(part.window()).isEqualTo(window);
    }
  }
}
