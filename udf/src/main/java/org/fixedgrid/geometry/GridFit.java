package org.fixedgrid.geometry;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The fixed grid that an image's latitudes and longitudes lie on.
 *
 * @param first the scan angles of the first row and column, as the image stores them
 * @param step from one column and one row to the next, positive to the east and the north
 * @param residualPixels the furthest that a position lies from its pixel, beyond its own rounding
 */
public record GridFit(
    Definition definition,
    Viewpoint viewpoint,
    ScanAngles first,
    ScanAngles step,
    double residualPixels) {
  /** A grid is proved if no position lies further from it. A pixel counts by its longer side. */
  private static final double TOLERANCE_PIXELS = 0.1;

  /** Two grids that both fit may be twice the tolerance apart. */
  private static final double SAME_PIXELS = 0.25;

  private static final int MIN_SAMPLES = 9;
  private static final int CHECKED_SIDE = 20;

  /** Where an image says that the centre of one of its pixels is. */
  public record Sample(int row, int col, LonLat ground) {}

  /**
   * Finds the sweep, the longitude, the centre and the steps. Each is given the roundest value that
   * the positions allow, so that the images of one satellite get one grid.
   *
   * @param samples spread over an image of {@code rows} by {@code cols} pixels
   * @param roundingDeg the step in which the positions are stored
   * @param likely grids whose Earth, distance and steps are preferred if they fit
   * @throws IllegalArgumentException with the figure, if no grid fits or the samples do not tell
   *     which
   */
  public static GridFit of(
      List<Sample> samples, int rows, int cols, double roundingDeg, List<FixedGrid> likely) {
    if (samples.size() < MIN_SAMPLES
        || samples.stream().map(Sample::row).distinct().count() < 3
        || samples.stream().map(Sample::col).distinct().count() < 3) {
      throw new IllegalArgumentException(
          "only "
              + samples.size()
              + " of the sampled pixels have a position, in too few rows and columns to find a"
              + " grid");
    }
    List<GridSearch> searches =
        Stream.of(Definition.values())
            .map(each -> new GridSearch(samples, each, roundingDeg))
            .toList();
    if (searches.stream().noneMatch(each -> each.best().holds())) {
      searches.forEach(GridSearch::freeDistance);
    }
    List<GridSearch> ranked =
        searches.stream().sorted(Comparator.comparingDouble(GridSearch::rmsPixels)).toList();
    GridFit best = ranked.get(0).best();
    GridFit other = ranked.get(1).best();
    if (!best.holds()) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the nearest fixed grid misses them by %.2f pixels, and the limit is %.1f",
              best.residualPixels,
              TOLERANCE_PIXELS));
    }
    double apartPixels = other.holds() ? best.apartPixels(other, rows, cols) : 0;
    if (apartPixels > SAME_PIXELS) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "they fit both sweep axes, which differ by %.2f pixels over the image",
              apartPixels));
    }
    return ranked.get(0).snapped(likely);
  }

  boolean holds() {
    return residualPixels <= TOLERANCE_PIXELS;
  }

  private FixedGrid anyGrid() {
    return FixedGrid.of(definition, viewpoint, ScanLattice.centred(2, 1));
  }

  private double apartPixels(GridFit other, int rows, int cols) {
    double mostRad = 0;
    for (int i = 0; i <= CHECKED_SIDE; i++) {
      for (int j = 0; j <= CHECKED_SIDE; j++) {
        double row = (rows - 1.0) * i / CHECKED_SIDE;
        double col = (cols - 1.0) * j / CHECKED_SIDE;
        LonLat ground =
            anyGrid()
                .anglesLonLat(first.xRad() + col * step.xRad(), first.yRad() + row * step.yRad());
        ScanAngles seen = other.anyGrid().angles(ground.lonDeg(), ground.latDeg());
        double apartRad =
            Math.hypot(
                seen.xRad() - other.first.xRad() - col * other.step.xRad(),
                seen.yRad() - other.first.yRad() - row * other.step.yRad());
        mostRad = apartRad > mostRad ? apartRad : mostRad;
      }
    }
    return mostRad / Math.max(Math.abs(step.xRad()), Math.abs(step.yRad()));
  }
}
