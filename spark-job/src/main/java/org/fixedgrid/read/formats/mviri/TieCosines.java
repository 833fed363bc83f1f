package org.fixedgrid.read.formats.mviri;

import java.io.IOException;
import java.util.Arrays;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;

/**
 * The cosine of the solar zenith angle by which the easy FCDR's reflectance has been divided. The
 * file has the angle at every tenth visible pixel.
 */
final class TieCosines {
  private static final int SPACING = 10;
  private static final int SIDE = MviriConvention.VISIBLE_SIDE / SPACING;

  private final double[] cosines;

  TieCosines(NcVariable zeniths) throws IOException {
    if (!Arrays.equals(zeniths.shape(), new int[] {SIDE, SIDE})) {
      throw new BadInputException(
          "The variable "
              + zeniths.path()
              + " must have all of its "
              + SIDE
              + " x "
              + SIDE
              + " angles, to give a plain reflectance");
    }
    cosines =
        Arrays.stream(new ValueCoding(zeniths).values())
            .map(deg -> Math.cos(Math.toRadians(deg)))
            .toArray();
  }

  /** A reader of plain reflectances, from one of the file's own. */
  PartReader times(PartReader normalised, Placement placement) {
    if (placement.grid().lines() != MviriConvention.VISIBLE_SIDE) {
      throw new BadInputException(
          "The easy FCDR's reflectance has been thinned, so its solar angles no longer lie over"
              + " it");
    }
    int last = MviriConvention.VISIBLE_SIDE - 1;
    Window window = placement.window();
    return row -> {
      PixelRows block = normalised.read(row);
      float[][] rows = new float[block.height()][block.width()];
      for (int i = 0; i < rows.length; i++) {
        block.calibrate(i, 0, rows[i], 0, block.width());
        for (int j = 0; j < block.width(); j++) {
          rows[i][j] *=
              Float.isNaN(rows[i][j])
                  ? 1
                  : at(
                      last - window.firstLine() - block.firstRow() - i,
                      last - window.firstCol() - j);
        }
      }
      return new PixelRows.Values(block.firstRow(), rows);
    };
  }

  /** Bilinear among the tie points that have an angle, since those in space have none. */
  private float at(int storedRow, int storedCol) {
    double sum = 0;
    double weights = 0;
    for (int i = storedRow / SPACING; i <= storedRow / SPACING + 1 && i < SIDE; i++) {
      for (int j = storedCol / SPACING; j <= storedCol / SPACING + 1 && j < SIDE; j++) {
        if (!Double.isNaN(cosines[i * SIDE + j])) {
          int weight =
              (SPACING - Math.abs(storedRow - i * SPACING))
                  * (SPACING - Math.abs(storedCol - j * SPACING));
          sum += weight * cosines[i * SIDE + j];
          weights += weight;
        }
      }
    }
    return (float) Math.max(0, sum / weights);
  }
}
