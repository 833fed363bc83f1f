package org.fixedgrid.read.formats.gvar;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.read.formats.netcdf.Fixture;

/**
 * One synthetic scan of GOES-13's band 4 at 75W, as an AREA and as CLASS netCDF. Its positions
 * follow NOAA's formula.
 */
public final class MadeGvar {
  private static final double NADIR_X_RAD = (2 * 6136 + 3080) * 16e-6;
  private static final double NADIR_Y_RAD = (4 * 6136 + 3622) * 8e-6;
  private static final FixedGrid EARTH =
      FixedGrid.parse(
          "fixed,definition=goes,lon=-75,size=2,step_urad=1,distance_m=42164365,b_m=6356753.3");

  public ByteOrder order = ByteOrder.BIG_ENDIAN;
  public List<Integer> bands = List.of(4);
  public int firstLine = 4201;
  public int firstElement = 12001;
  public int rows = 60;
  public int cols = 90;
  public boolean hasPrefix;
  public boolean isTurned;
  public Instant start = Instant.parse("2015-02-16T16:37:32Z");

  /** The count at a ground point. Each further band has 1 more for each step of its number. */
  public ToIntFunction<LonLat> counts = at -> 500 + (int) (10 * (at.lonDeg() + at.latDeg()) % 100);

  public LonLat ground(int row, int col) {
    double x = (firstElement + 4.0 * col - 1) * 16e-6 - NADIR_X_RAD;
    double y = NADIR_Y_RAD - (firstLine + 4.0 * row - 4.5) * 28e-6;
    double offCentre = NADIR_X_RAD - 0.24544;
    return EARTH.anglesLonLat(x + offCentre * y * y / 2, y * (1 - offCentre * x));
  }

  private static int stamp(String pattern, Instant time) {
    return Integer.parseInt(
        DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(time.atOffset(ZoneOffset.UTC)));
  }

  /** With a prefix, the second row is marked invalid, and the bands lie in falling order. */
  public byte[] area() {
    int prefix = hasPrefix ? 12 : 0;
    ByteBuffer file =
        ByteBuffer.allocate(2816 + rows * (prefix + 2 * cols * bands.size())).order(order);
    int day = stamp("uuuuDDD", start) - 1_900_000;
    int[] directory = {
      2,
      4,
      3,
      180,
      4,
      day,
      5,
      stamp("HHmm00", start),
      6,
      firstLine,
      7,
      firstElement,
      9,
      rows,
      10,
      cols,
      11,
      2,
      12,
      4,
      13,
      4,
      14,
      bands.size(),
      15,
      prefix,
      19,
      bands.stream().mapToInt(band -> 1 << (band - 1)).sum(),
      34,
      2816,
      35,
      256,
      36,
      hasPrefix ? 77 : 0,
      49,
      prefix / 3,
      51,
      prefix / 3
    };
    int[] navigation = {
      3,
      131,
      4,
      isTurned ? 1 << 15 : 0,
      6,
      -13089969,
      368,
      day,
      369,
      stamp("HHmmssSSS", start),
      370,
      1,
      380,
      4,
      381,
      2,
      382,
      3622,
      383,
      3080
    };
    for (int i = 0; i < directory.length; i += 2) {
      file.putInt(4 * directory[i] - 4, directory[i + 1]);
    }
    for (int i = 0; i < navigation.length; i += 2) {
      file.putInt(252 + 4 * navigation[i], navigation[i + 1]);
    }
    file.put(204, "GVARRAW ".getBytes(US_ASCII)).put(256, "GVAR".getBytes(US_ASCII)).position(2816);
    List<Integer> stored =
        bands.stream()
            .sorted(hasPrefix ? Comparator.reverseOrder() : Comparator.naturalOrder())
            .toList();
    for (int row = 0; row < rows; row++) {
      if (hasPrefix) {
        file.putInt(row == 1 ? 0 : 77).putInt(0);
        IntStream.range(0, 4)
            .forEach(i -> file.put(i < stored.size() ? stored.get(i).byteValue() : 0));
      }
      for (int col = 0; col < cols; col++) {
        for (int band : stored) {
          file.putShort((short) (32 * (counts.applyAsInt(ground(row, col)) + band - 4)));
        }
      }
    }
    return file.array();
  }

  public Fixture netcdf() {
    float[][][] images = new float[3][rows][cols];
    for (int row = 0; row < rows; row++) {
      for (int col = 0; col < cols; col++) {
        LonLat at = isTurned ? ground(rows - 1 - row, cols - 1 - col) : ground(row, col);
        images[0][row][col] = at.exists() ? 32 * counts.applyAsInt(at) : 0;
        images[1][row][col] = at.exists() ? (float) at.latDeg() : (float) 2.1432893e9;
        images[2][row][col] = at.exists() ? (float) at.lonDeg() : (float) 2.1432893e9;
      }
    }
    return new Fixture(
            "Satellite Sensor",
            "G-13 IMG    ",
            "Source",
            "McIDAS Area File",
            "comment",
            "Synthetic.")
        .add("data", "time yc xc", new float[][][] {images[0]}, "type", "GVAR")
        .add("lat", "yc xc", images[1])
        .add("lon", "yc xc", images[2])
        .add(
            "time",
            "time",
            new int[] {(int) start.plusSeconds(30).getEpochSecond() / 60 * 60},
            "units",
            "seconds since 1970-1-1 0:0:0")
        .add("bands", "", 4)
        .add("crDate", "", stamp("uuuuDDD", start))
        .add("crTime", "", stamp("HHmmss", start));
  }
}
