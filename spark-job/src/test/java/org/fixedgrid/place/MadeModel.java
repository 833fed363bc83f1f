package org.fixedgrid.place;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.testing.LocalFiles;

/** Synthetic elevation models. */
final class MadeModel {
  static final short FILL = 32767;

  private MadeModel() {}

  static double[] axis(double firstDeg, double stepDeg, int count) {
    return IntStream.range(0, count).mapToDouble(i -> firstDeg + i * stepDeg).toArray();
  }

  /** The variable z, in metres, of a longitude and latitude; NaN is no data. */
  static Fixture of(double[] lonsDeg, double[] latsDeg, DoubleBinaryOperator heightM) {
    short[][] heights = new short[latsDeg.length][lonsDeg.length];
    for (int i = 0; i < latsDeg.length; i++) {
      for (int j = 0; j < lonsDeg.length; j++) {
        double height = heightM.applyAsDouble(lonsDeg[j], latsDeg[i]);
        heights[i][j] = Double.isNaN(height) ? FILL : (short) Math.round(height);
      }
    }
    return new Fixture()
        .add("lon", "lon", lonsDeg, "units", "degrees_east")
        .add("lat", "lat", latsDeg, "units", "degrees_north")
        .add("z", "lat lon", heights, "units", "m", "_FillValue", FILL);
  }

  static Terrain read(Path file) throws IOException {
    return Terrain.read(LocalFiles.STORAGE, file.toString());
  }
}
