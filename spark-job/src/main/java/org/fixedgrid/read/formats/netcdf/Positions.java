package org.fixedgrid.read.formats.netcdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.GridFit;
import org.fixedgrid.geometry.LonLat;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.ScanLattice;

/** The latitude and the longitude of each pixel of an image, from which its grid can be found. */
public record Positions(NcVariable lat, NcVariable lon) {
  private static final int SAMPLED_ROWS = 13;
  private static final int SAMPLED_COLS = 25;

  /** That of a float32 near 180. */
  private static final double FLOAT_ROUNDING_DEG = 1.6e-5;

  /** Those that lie over the last two dimensions of an image, if its group has any. */
  public static Optional<Positions> of(NcFile file, NcVariable image) {
    return find(file, image, "north", "lat(itude)?s?")
        .flatMap(
            lat -> find(file, image, "east", "lon(gitude)?s?").map(lon -> new Positions(lat, lon)))
        .filter(
            found ->
                !found.lat.path().equals(image.path()) && !found.lon.path().equals(image.path()));
  }

  private static Optional<NcVariable> find(
      NcFile file, NcVariable image, String direction, String name) {
    int rank = image.shape().length;
    return rank < 2
        ? Optional.empty()
        : Stream.concat(file.listedIn(image, "coordinates"), file.variables().stream())
            .filter(
                each ->
                    Arrays.equals(each.shape(), Arrays.copyOfRange(image.shape(), rank - 2, rank))
                        && each.dimensions().equals(image.dimensions().subList(rank - 2, rank)))
            .filter(
                each ->
                    each.attributes().findText("units").orElse("").matches("degrees?_" + direction)
                        || each.name().matches("(?i)" + name))
            .findFirst();
  }

  /** Some of the positions of an image of so many rows and columns. */
  public record Sampled(List<GridFit.Sample> samples, int rows, int cols, double roundingDeg) {
    public GridFit fit(List<FixedGrid> likely) {
      try {
        return GridFit.of(samples, rows, cols, roundingDeg, likely);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            "The file's latitudes and longitudes give no fixed grid: " + e.getMessage(), e);
      }
    }

    /**
     * How far a placement puts a pixel from its position, at most. A pixel counts by its longer
     * side.
     */
    public double furthestPixels(Placement placement) {
      ScanLattice lattice = placement.grid().lattice();
      return samples.stream()
              .mapToDouble(
                  each -> {
                    Pixel at =
                        placement.grid().pixel(each.ground().lonDeg(), each.ground().latDeg());
                    int line =
                        placement.window().firstLine()
                            + (placement.southFirst() ? rows - 1 - each.row() : each.row());
                    int col =
                        placement.window().firstCol()
                            + (placement.eastFirst() ? cols - 1 - each.col() : each.col());
                    return Math.hypot(
                        (at.line() - line) * lattice.lineStepUrad(),
                        (at.col() - col) * lattice.colStepUrad());
                  })
              .filter(Double::isFinite)
              .max()
              .orElse(Double.NaN)
          / Math.max(lattice.lineStepUrad(), lattice.colStepUrad());
    }
  }

  public Placement place(List<FixedGrid> likely) throws IOException {
    Sampled sampled = sample();
    return Placement.of(sampled.fit(likely), sampled.rows, sampled.cols, likely);
  }

  public Sampled sample() throws IOException {
    if (!Arrays.equals(lat.shape(), lon.shape())) {
      throw new BadInputException(
          "The header contradicts itself: "
              + lat.path()
              + " and "
              + lon.path()
              + " differ in their dimensions");
    }
    NcImage image = lat.image();
    int[] rows = NcImage.spread(image.height(), SAMPLED_ROWS);
    float[][] latsDeg = image.rows(rows, new ValueCoding(lat)::decode);
    float[][] lonsDeg = lon.image().rows(rows, new ValueCoding(lon)::decode);
    List<GridFit.Sample> samples = new ArrayList<>();
    for (int i = 0; i < rows.length; i++) {
      float[] rowLats = latsDeg[i];
      float[] rowLons = lonsDeg[i];
      // Space is marked by a value that no position has.
      int[] cols =
          IntStream.range(0, image.width())
              .filter(col -> Math.abs(rowLats[col]) <= 90 && Math.abs(rowLons[col]) <= 360)
              .toArray();
      for (int place : cols.length == 0 ? cols : NcImage.spread(cols.length, SAMPLED_COLS)) {
        samples.add(
            new GridFit.Sample(
                rows[i], cols[place], new LonLat(rowLons[cols[place]], rowLats[cols[place]])));
      }
    }
    double roundingDeg =
        lat.type().isInteger()
            ? Math.abs(lat.attributes().findNumber("scale_factor").orElse(1))
            : FLOAT_ROUNDING_DEG;
    return new Sampled(samples, image.height(), image.width(), roundingDeg);
  }
}
