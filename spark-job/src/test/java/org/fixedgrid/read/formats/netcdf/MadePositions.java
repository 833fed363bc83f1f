package org.fixedgrid.read.formats.netcdf;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;

/**
 * Synthetic files that have latitudes and longitudes in the place of a grid mapping, and a crop of
 * the MVIRI FCDR.
 */
public final class MadePositions {
  public static final FixedGrid INSAT =
      FixedGrid.parse("fixed,definition=cgms,lon=82,size=176,step_urad=1792");
  public static final String MVIRI_NAME =
      "MVIRI_FCDR-EASY_L15_MET7-E0000_200607060600_200607060630_0200.nc";

  private MadePositions() {}

  /** TIR1 is 200 K and a tenth of its count, which is its column. */
  public static Fixture insat() {
    int side = INSAT.lines();
    short[][][] images = new short[3][side][side];
    for (int i = 0; i < side * side; i++) {
      int row = i / side;
      LonLat at = INSAT.lonLat(row, i % side);
      images[0][row][i % side] = (short) (at.exists() ? i % side : 1023);
      images[1][row][i % side] = (short) (at.exists() ? Math.round(100 * at.latDeg()) : 32767);
      images[2][row][i % side] = (short) (at.exists() ? Math.round(100 * at.lonDeg()) : 32767);
    }
    return new Fixture(
            "Satellite_Name",
            "INSAT-3DR",
            "Acquisition_Start_Time",
            "29-MAY-2025T12:15:15.568",
            "Acquisition_End_Time",
            "29-May-2025T12:42:10")
        .add("IMG_TIR1", "time GeoY GeoX", new short[][][] {images[0]}, "_FillValue", (short) 1023)
        .add(
            "IMG_TIR1_TEMP",
            "GreyCount",
            IntStream.range(0, 1024).mapToDouble(count -> 200 + count / 10.0).toArray())
        .add("Latitude", "GeoY GeoX", images[1], "scale_factor", 0.01f, "_FillValue", (short) 32767)
        .add(
            "Longitude",
            "GeoY GeoX",
            images[2],
            "scale_factor",
            0.01f,
            "_FillValue",
            (short) 32767);
  }

  /**
   * Two rows and columns of each band, from row 2000 and column 1000 of the infrared. The Sun is 60
   * degrees from the zenith.
   */
  public static Fixture mviri() {
    float[][] zeniths = new float[500][500];
    Stream.of(zeniths).forEach(row -> Arrays.fill(row, 60));
    return new Fixture("comment", "Synthetic.")
        .add("y_ir_wv", "y_ir_wv", new int[] {2000, 2001})
        .add("x_ir_wv", "x_ir_wv", new int[] {1000, 1001})
        .add("y", "y", new int[] {4000, 4001})
        .add("x", "x", new int[] {2000, 2001})
        .add("count_ir", "y_ir_wv x_ir_wv", new short[][] {{85, 1}, {2, 3}})
        .add("a_ir", "", -5.0)
        .add("b_ir", "", 1.0)
        .add("bt_a_ir", "", 10.0)
        .add("bt_b_ir", "", -1000.0)
        .add(
            "toa_bidirectional_reflectance_vis",
            "y x",
            new short[][] {{16384, 1}, {2, 3}},
            "scale_factor",
            3.05176e-5)
        .add("quality_pixel_bitmask", "y x", new byte[][] {{2, 1}, {0, 0}})
        .add("solar_zenith_angle", "y_tie x_tie", zeniths);
  }
}
