package org.fixedgrid.read.formats.binary;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.Shared;

/** A part with all its pixels, addressed on the whole disk. */
public final class Decoded {
  private final Part part;
  private final float[][] rows;

  public Decoded(SceneFormat format, Part part, ReadOptions options) {
    this.part = part;
    try (Source source = new Source(LocalFiles.STORAGE, part.file())) {
      rows = source.guard(() -> pixels(format.open(source, part, options), part));
    }
  }

  /** The only part of a file. */
  public static Decoded of(SceneFormat format, Path file, ReadOptions options) throws IOException {
    List<Part> parts = describe(format, file, options);
    assertThat(parts).hasSize(1);
    return new Decoded(format, parts.get(0), options);
  }

  /** A value as a packed dataset gives it back. */
  public static float afterPacking(Packing packing, float value) {
    short[] stored = new short[1];
    assertThat(packing.packAll(new float[] {value}, stored, 0, 1)).isTrue();
    return packing.unpack(stored[0] & 0xFFFF);
  }

  public Part part() {
    return part;
  }

  public float[][] rows() {
    return rows;
  }

  public float at(int line, int col) {
    return rows[line - part.window().firstLine()][col - part.window().firstCol()];
  }

  public boolean covers(double lonDeg, double latDeg) {
    Pixel pixel = part.grid().pixel(lonDeg, latDeg);
    return part.window().contains((int) Math.round(pixel.line()), (int) Math.round(pixel.col()));
  }

  /** The value of the pixel that is centred on a ground point. */
  public float centredOn(double lonDeg, double latDeg) {
    Pixel pixel = part.grid().pixel(lonDeg, latDeg);
    int line = (int) Math.round(pixel.line());
    int col = (int) Math.round(pixel.col());
    // Far below the half pixel of any slip in a convention, and above float32 in other software.
    assertThat(Math.hypot(pixel.line() - line, pixel.col() - col)).isLessThan(0.01);
    return at(line, col);
  }

  /** The value that other software found at a ground point of a real file. */
  public record Expected(double lonDeg, double latDeg, double value) {}

  public static List<Expected> expected(String file) throws IOException {
    return points("expected/pixels.csv", file + ",");
  }

  /** The same for a band of a product in an archive format. */
  public static List<Expected> archived(String file, String band) throws IOException {
    return points("expected/archives.csv", file + "," + band + ",");
  }

  private static List<Expected> points(String table, String start) throws IOException {
    return Files.readAllLines(Shared.file(table)).stream()
        .filter(line -> line.startsWith(start))
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                new Expected(
                    Double.parseDouble(cells[2]),
                    Double.parseDouble(cells[3]),
                    Double.parseDouble(cells[4])))
        .toList();
  }

  /** The cells of a CSV resource, without its comments and its heading. */
  public static List<String[]> table(Class<?> beside, String resource) throws IOException {
    try (InputStream in = beside.getResourceAsStream(resource)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .skip(1)
          .map(line -> line.split(",", -1))
          .toList();
    }
  }

  public static List<Part> describe(SceneFormat format, Path file, ReadOptions options)
      throws IOException {
    try (Source source = LocalFiles.open(file)) {
      return source.guard(
          () -> {
            assertThat(format.recognises(source)).as("recognises %s", file).isTrue();
            return format.describe(source, options);
          });
    }
  }

  private static float[][] pixels(PartReader reader, Part part) throws IOException {
    float[][] values = new float[part.window().height()][];
    for (int row = 0; row < values.length; ) {
      PixelRows block = reader.read(row);
      for (; row < block.firstRow() + block.height(); row++) {
        values[row] = values(block, row - block.firstRow());
        assertThat(values[row].length).isEqualTo(part.window().width());
      }
    }
    reader.finish();
    return values;
  }

  private static float[] values(PixelRows block, int index) {
    if (block instanceof PixelRows.Counts counts) {
      float[] row = new float[counts.rows()[index].length];
      for (int col = 0; col < row.length; col++) {
        row[col] = counts.table().value(counts.rows()[index][col]);
      }
      return row;
    }
    return ((PixelRows.Values) block).rows()[index].clone();
  }
}
