package org.fixedgrid.read.formats.netcdf;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.GridFit;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.ReadOptions;

/**
 * An image as a window of a full-disk grid, which is a known one wherever the numbers allow.
 *
 * @param southFirst whether the file stores the southmost row first
 * @param eastFirst whether it stores the eastmost column first
 */
public record Placement(FixedGrid grid, Window window, boolean southFirst, boolean eastFirst) {
  /** The most that any pixel moves to join a known grid: the rounding of float32 coordinates. */
  private static final double TOLERANCE_PIXELS = 0.003;

  // float32 holds the distance to 2 m and a radius to 0.25 m.
  private static final double TOLERANCE_DISTANCE_M = 2;
  private static final double TOLERANCE_RADIUS_M = 0.5;
  private static final double EARTH_HALF_WIDTH_RAD = 0.152;

  /** The presets whose names start with a prefix. */
  public static List<FixedGrid> presets(String prefix) {
    return Grid.presets().stream()
        .filter(name -> name.startsWith(prefix) && !name.startsWith("latlon"))
        .map(FixedGrid::parse)
        .toList();
  }

  /**
   * Places an image on the known grid that has its step. Off that grid's lattice it keeps its own
   * centre, and with a step that none has it gets a grid of its own.
   */
  public static Placement fit(
      Definition sweep, Viewpoint viewpoint, ScanAxis x, ScanAxis y, List<FixedGrid> known) {
    Axes axes = new Axes(x.rising(), y.negated().rising());
    Optional<FixedGrid> nearest =
        known.stream()
            .filter(grid -> axes.haveStepsOf(grid.lattice()))
            .min(
                Comparator.comparing(
                        (FixedGrid grid) -> !axes.fit(grid.lattice()).equals(grid.lattice()))
                    .thenComparing(grid -> grid.cols() != x.count())
                    .thenComparing(grid -> grid.definition() != sweep)
                    .thenComparingDouble(grid -> degreesApart(grid.viewpoint(), viewpoint)));
    try {
      ScanLattice lattice = axes.fit(nearest.map(FixedGrid::lattice).orElseGet(axes::ownLattice));
      Viewpoint exact = unrounded(viewpoint, sweep, nearest);
      FixedGrid grid =
          nearest
              .map(found -> found.with(sweep, exact, lattice))
              .orElseGet(() -> FixedGrid.of(sweep, exact, lattice));
      return new Placement(grid, axes.window(lattice), y.stepRad() > 0, x.stepRad() < 0);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The header gives an impossible grid: " + e.getMessage(), e);
    }
  }

  /** Of an image of so many rows and columns, whose grid was found from its positions. */
  public static Placement of(GridFit fit, int rows, int cols, List<FixedGrid> known) {
    return fit(
        fit.definition(),
        fit.viewpoint(),
        new ScanAxis(fit.first().xRad(), fit.step().xRad(), cols),
        new ScanAxis(fit.first().yRad(), fit.step().yRad(), rows),
        known);
  }

  /** With the definition that the user assumes, if any. */
  public Placement under(ReadOptions options) {
    return new Placement(options.apply(grid), window, southFirst, eastFirst);
  }

  /** A variable's image, north up and west left. */
  public NcImage image(NcVariable variable, int layer) {
    return northUp(variable.image(layer));
  }

  /** An image as it is stored, turned north up and west left. */
  public NcImage northUp(NcImage image) {
    if (image.height() != window.height() || image.width() != window.width()) {
      throw new BadInputException(
          "The header contradicts itself: "
              + image.path()
              + " has "
              + image.height()
              + " x "
              + image.width()
              + " pixels, but the navigation describes "
              + window.height()
              + " x "
              + window.width());
    }
    return image.stored(southFirst, eastFirst);
  }

  private static double degreesApart(Viewpoint one, Viewpoint other) {
    return Math.abs(Math.IEEEremainder(one.lonDeg() - other.lonDeg(), 360));
  }

  private static Viewpoint unrounded(Viewpoint given, Definition sweep, Optional<FixedGrid> known) {
    return Stream.concat(Stream.of(sweep.viewpoint(0)), known.map(FixedGrid::viewpoint).stream())
        .filter(
            each ->
                Math.abs(each.distanceM() - given.distanceM()) <= TOLERANCE_DISTANCE_M
                    && Math.abs(each.equatorialRadiusM() - given.equatorialRadiusM())
                        <= TOLERANCE_RADIUS_M
                    && Math.abs(each.polarRadiusM() - given.polarRadiusM()) <= TOLERANCE_RADIUS_M)
        .map(
            each ->
                new Viewpoint(
                    given.lonDeg(),
                    each.distanceM(),
                    each.equatorialRadiusM(),
                    each.polarRadiusM()))
        .findFirst()
        .orElse(given);
  }

  /** Both axes as pixels are counted: to the east and to the south. */
  private record Axes(ScanAxis cols, ScanAxis lines) {
    boolean haveStepsOf(ScanLattice lattice) {
      return hasStep(cols, lattice.colStepUrad()) && hasStep(lines, lattice.lineStepUrad());
    }

    private static boolean hasStep(ScanAxis axis, double stepUrad) {
      return Math.abs(axis.stepRad() * 1e6 / stepUrad - 1) * axis.count() < TOLERANCE_PIXELS;
    }

    ScanLattice ownLattice() {
      double colStepUrad = tidy(cols.stepRad() * 1e6);
      double lineStepUrad = hasStep(lines, colStepUrad) ? colStepUrad : tidy(lines.stepRad() * 1e6);
      double middle = (cols.count() - 1) / 2.0;
      boolean disk =
          cols.count() == lines.count()
              && cols.count() * cols.stepRad() > 0.3
              && Math.abs(cols.firstRad() / cols.stepRad() + middle) <= 0.5 + TOLERANCE_PIXELS;
      int half = (int) Math.ceil(EARTH_HALF_WIDTH_RAD * 1e6 / Math.min(colStepUrad, lineStepUrad));
      int size = disk ? cols.count() : 2 * half;
      if (size * Math.max(colStepUrad, lineStepUrad) > 2e6) {
        throw new BadInputException(
            "The image's steps of "
                + colStepUrad
                + " and "
                + lineStepUrad
                + " microradians are over six times apart; thin both axes alike");
      }
      return new ScanLattice(size, colStepUrad, lineStepUrad, (size - 1) / 2.0, (size - 1) / 2.0);
    }

    private static double tidy(double number) {
      return BigDecimal.valueOf(number).round(new MathContext(9)).doubleValue();
    }

    /** The lattice, moved by under a pixel to meet the image, and grown if need be to hold it. */
    ScanLattice fit(ScanLattice base) {
      double centreLine = centre(lines, base.lineStepUrad(), base.centreLine(), base.size());
      double centreCol = centre(cols, base.colStepUrad(), base.centreCol(), base.size());
      Window window = window(withCentre(base, base.size(), centreLine, centreCol));
      int before = -Math.min(window.firstLine(), window.firstCol());
      int after = Math.max(window.endLine(), window.endCol()) - base.size();
      int margin = Math.max(0, Math.max(before, after));
      return withCentre(base, base.size() + 2 * margin, centreLine + margin, centreCol + margin);
    }

    private static ScanLattice withCentre(ScanLattice base, int size, double line, double col) {
      return new ScanLattice(size, base.colStepUrad(), base.lineStepUrad(), line, col);
    }

    Window window(ScanLattice lattice) {
      return new Window(
          (int) Math.round(first(lines, lattice.lineStepUrad(), lattice.centreLine())),
          (int) Math.round(first(cols, lattice.colStepUrad(), lattice.centreCol())),
          lines.count(),
          cols.count());
    }

    // Measured at the image's middle, where a rounded step does least harm.
    private static double first(ScanAxis axis, double stepUrad, double centre) {
      double half = (axis.count() - 1) / 2.0;
      return centre + (axis.firstRad() + half * axis.stepRad()) * 1e6 / stepUrad - half;
    }

    private static double centre(ScanAxis axis, double stepUrad, double known, int size) {
      double first = first(axis, stepUrad, known);
      // Half a pixel off always goes the same way, so that all such scenes share one grid.
      double shift = Math.ceil(first - 0.5 + TOLERANCE_PIXELS) - first;
      if (axis.count() == size && Math.abs(first) < 1) {
        shift = -first;
      }
      double half = Math.rint(2 * shift) / 2;
      return Math.abs(shift - half) < TOLERANCE_PIXELS / 2
          ? known + half
          : Math.rint((known + shift) * 1e4) / 1e4;
    }
  }
}
