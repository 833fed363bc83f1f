package org.fixedgrid.read.calibration;

import java.io.IOException;
import java.util.function.Predicate;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;

/** Divides reflectances by the cosine of the solar zenith angle, at each line's own time. */
final class SunNormaliser implements PartReader {
  /** Past 80° the division mostly magnifies noise, and twilight. */
  private static final double LEAST_COSINE = Math.cos(Math.toRadians(80));

  private final PartReader reader;
  private final Part part;
  private final SunCosines sun;
  private final float[][] line;
  private PixelRows block = new PixelRows.Values(0, new float[0][]);

  SunNormaliser(PartReader reader, Part part) {
    this.reader = reader;
    this.part = part;
    sun = new SunCosines(part.grid(), part.window());
    line = new float[1][part.window().width()];
  }

  // A row at a time, so that only the rows which a tile needs are worked out.
  @Override
  public PixelRows read(int row) throws IOException {
    if (row >= block.firstRow() + block.height()) {
      block = reader.read(row);
    }
    float[] values = line[0];
    block.calibrate(row - block.firstRow(), 0, values, 0, values.length);
    int gridLine = part.window().firstLine() + row;
    double[] cosines = sun.along(gridLine, Sun.at(part.lineTimes().at(gridLine)));
    for (int j = 0; j < values.length; j++) {
      values[j] = cosines[j] >= LEAST_COSINE ? (float) (values[j] / cosines[j]) : Float.NaN;
    }
    return new PixelRows.Values(row, line);
  }

  @Override
  public void limitTo(Predicate<Window> isWanted) {
    reader.limitTo(isWanted);
  }

  @Override
  public void finish() throws IOException {
    reader.finish();
  }
}
