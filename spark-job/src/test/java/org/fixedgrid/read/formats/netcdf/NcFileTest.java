package org.fixedgrid.read.formats.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.api.DatasetCreationOptions;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.codec.deflate.Inflate;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.testing.LocalFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The two .h5 files are synthetic, written by the HDF5 library: see make_layouts.py. */
class NcFileTest {
  @TempDir Path folder;

  private Path resource(String name) throws IOException {
    try (InputStream in = NcFileTest.class.getResourceAsStream(name)) {
      return Files.write(folder.resolve(name), in.readAllBytes());
    }
  }

  private static float[][] pixels(NcVariable variable, NcImage image) throws IOException {
    PartReader reader = new ValueCoding(variable).reader(image);
    float[][] values = new float[image.height()][image.width()];
    for (int row = 0; row < values.length; row++) {
      PixelRows block = reader.read(row);
      int index = row - block.firstRow();
      for (int col = 0; col < image.width(); col++) {
        values[row][col] =
            block instanceof PixelRows.Counts counts
                ? counts.table().value(counts.rows()[index][col])
                : ((PixelRows.Values) block).rows()[index][col];
      }
    }
    return values;
  }

  private static float[][] pattern(int height, int width) {
    float[][] values = new float[height][width];
    for (int i = 0; i < height * width; i++) {
      int row = i / width;
      values[row][i % width] = 100f * row + i % width;
    }
    return values;
  }

  @ParameterizedTest
  @ValueSource(strings = {"superblock0.h5", "superblock3.h5"})
  void everyLayoutGivesTheSamePixels(String name) throws IOException {
    try (Source source = LocalFiles.open(resource(name))) {
      NcFile file = NcFile.of(source);
      for (String path :
          new String[] {
            "contiguous",
            "plain_chunks",
            "big_endian",
            "floats",
            "doubles",
            "one_chunk",
            "checksum",
            "lzf",
            "a/b/growing",
            "growing_both",
            "skipped_filter",
            "layers"
          }) {
        NcVariable variable = file.variable(path);
        assertThat(pixels(variable, variable.image(3))).as(path).isDeepEqualTo(pattern(20, 30));
      }
      assertThat(file.variable("big_endian").numbers()[31]).isEqualTo(101);
      assertThat(file.attributes().text("title of file")).isEqualTo("synthetic");
      assertThat(file.attributes().number("longitude")).isEqualTo(104.7);
      assertThat(file.attributes().number("largest")).isEqualTo(65535);
      assertThat(file.groups("a")).containsExactly("b");
      assertThat(file.find("outside")).as("a link to another file").isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"superblock0.h5", "superblock3.h5"})
  void chunksThatWereNeverWrittenAreMissing(String name) throws IOException {
    try (Source source = LocalFiles.open(resource(name))) {
      for (String path : new String[] {"holes", "filled_holes"}) {
        NcVariable variable = NcFile.of(source).variable(path);
        float[][] pixels = pixels(variable, variable.image());
        assertThat(pixels[6]).containsExactly(pattern(20, 30)[6]);
        assertThat(pixels[7]).containsOnly(Float.NaN);
      }
    }
  }

  @Test
  void anIndexThatJhdfWouldScrambleIsRefused() throws IOException {
    try (Source old = LocalFiles.open(resource("superblock0.h5"));
        Source latest = LocalFiles.open(resource("superblock3.h5"))) {
      NcVariable readable = NcFile.of(old).variable("room_to_grow");
      assertThat(pixels(readable, readable.image())).isDeepEqualTo(pattern(20, 30));
      NcVariable refused = NcFile.of(latest).variable("room_to_grow");
      assertThatThrownBy(() -> pixels(refused, refused.image())).hasMessageContaining("h5repack");
    }
  }

  @Test
  void anUnknownFilterIsNamed() throws IOException {
    try (Source source = LocalFiles.open(resource("superblock0.h5"))) {
      NcVariable variable = NcFile.of(source).variable("scale_offset");
      assertThatThrownBy(() -> pixels(variable, variable.image()))
          .hasMessageContaining("HDF5 filter 6");
    }
  }

  @Test
  void flippingHoldsAcrossBlocks() throws IOException {
    float[][] stored = pattern(300, 5);
    Path path =
        new Fixture()
            .add("v", "y x", stored)
            .store("v", DatasetCreationOptions.builder().chunkDimensions(70, 2).shuffle().deflate())
            .hdf5(folder.resolve("tall.h5"));
    try (Source source = LocalFiles.open(path)) {
      NcVariable variable = NcFile.of(source).variable("v");
      float[][] flipped = pixels(variable, variable.image().stored(true, true));
      for (int i = 0; i < 1500; i++) {
        assertThat(flipped[299 - i / 5][4 - i % 5]).isEqualTo(stored[i / 5][i % 5]);
      }
    }
  }

  @Test
  void rowsColumnsAndLayersMayLieAlongAnyDimensions() throws IOException {
    float[][] expected = pattern(300, 5);
    float[][][] stored = new float[5][300][3];
    for (int i = 0; i < 1500; i++) {
      stored[i % 5][i / 5][2] = expected[i / 5][i % 5];
    }
    Path path =
        new Fixture()
            .add("plain", "", stored)
            .add("chunked", "", stored)
            .store("chunked", DatasetCreationOptions.builder().chunkDimensions(2, 70, 3).deflate())
            .hdf5(folder.resolve("turned.h5"));
    try (Source source = LocalFiles.open(path)) {
      for (NcVariable variable : NcFile.of(source).variables()) {
        assertThat(pixels(variable, variable.image(1, 0, new int[] {0, 0, 2})))
            .isDeepEqualTo(expected);
      }
    }
  }

  @Test
  void truncationIsFoundOnOpening() throws IOException {
    Path classic = new Fixture().add("v", "y x", pattern(20, 30)).classic(folder.resolve("c.nc"));
    for (Path path : new Path[] {classic, resource("superblock0.h5"), resource("superblock3.h5")}) {
      byte[] whole = Files.readAllBytes(path);
      Files.write(path, Arrays.copyOf(whole, whole.length - 10));
      try (Source source = LocalFiles.open(path)) {
        assertThatThrownBy(() -> source.guard(() -> NcFile.of(source)))
            .isInstanceOf(BadInputException.class)
            .hasMessageStartingWith("The file is truncated");
      }
    }
  }

  @Test
  void integersKeepTheirExactValues() throws IOException {
    Path path =
        new Fixture()
            .add(
                "signed",
                "y x",
                new short[][] {{-32767, -1, 32767, -32768}},
                "_FillValue",
                (short) -32768)
            .set("signed", "scale_factor", 0.01f, "add_offset", 5f)
            .add("unsigned", "y x", new short[][] {{0, -6, -5, -1}}, "_Unsigned", "true")
            .set("unsigned", "_FillValue", (short) -1, "valid_range", new short[] {0, -6})
            .add("physical", "y x", new short[][] {{-10, 10, 11, -11}}, "scale_factor", 0.5f)
            .set("physical", "valid_range", new float[] {-5, 5})
            .add("bytes", "y x", new byte[][] {{-128, -1, 0, 127}})
            .add("wide", "y x", new int[][] {{0, 1, (1 << 24) + 1, 3}})
            .classic(folder.resolve("integers.nc"));
    try (Source source = LocalFiles.open(path)) {
      NcFile file = NcFile.of(source);
      assertExact(file.variable("signed"), -322.67f, 4.99f, 332.67f, Float.NaN);
      assertExact(file.variable("unsigned"), 0, 65530, Float.NaN, Float.NaN);
      assertExact(file.variable("physical"), -5, 5, Float.NaN, Float.NaN);
      assertExact(file.variable("bytes"), -128, -1, 0, 127);
      NcVariable wide = file.variable("wide");
      assertThatThrownBy(() -> pixels(wide, wide.image())).hasMessageContaining("16777217");
    }
  }

  private static void assertExact(NcVariable variable, float... expected) throws IOException {
    assertThat(pixels(variable, variable.image())[0]).containsExactly(expected);
    Packing packing = new ValueCoding(variable).packing();
    for (float value : expected) {
      assertThat(new float[] {Decoded.afterPacking(packing, value)}).containsExactly(value);
    }
  }

  @ParameterizedTest
  @EnumSource(Inflate.class)
  void bothInflatersCheckSizeAndChecksum(Inflate inflate) throws DataFormatException {
    byte[] plain = new byte[1000];
    plain[999] = 7;
    byte[] packed = new byte[100];
    Deflater deflater = new Deflater();
    deflater.setInput(plain);
    deflater.finish();
    int length = deflater.deflate(packed);
    deflater.end();
    byte[] output = new byte[1000];
    assertThat(inflate.run(packed, length, output)).isEqualTo(1000);
    assertThat(output).isEqualTo(plain);
    assertThatThrownBy(() -> inflate.run(packed, length, new byte[999]))
        .isInstanceOf(DataFormatException.class);
    packed[length - 1]++;
    assertThatThrownBy(() -> inflate.run(packed, length, new byte[1004]))
        .isInstanceOf(DataFormatException.class);
  }
}
