package org.fixedgrid.geometry;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The search for a {@link GridFit} under one definition. From any viewpoint the samples have scan
 * angles, and from the right one those are straight lines in the column and in the row.
 */
final class GridSearch {
  /**
   * The Earth's radius over the satellite's height: scan angle for each angle of ground, at most.
   */
  private static final double SCAN_PER_GROUND = 0.1783;

  private static final int GOLDEN_ROUNDS = 36;

  /** View angles are of no use if the positions would suit a satellite so far from its place. */
  private static final double TELLING_DEG = 3;

  private final List<GridFit.Sample> samples;
  private final Vector[] normals;
  private final Definition definition;
  private final double roundingRad;
  private Trial best;

  /** Angles along one axis: first + index * step. A NaN in either is left to the fit. */
  private record Line(double firstRad, double stepRad) {
    static final Line FREE = new Line(Double.NaN, Double.NaN);
  }

  private record Trial(Viewpoint from, Line x, Line y, double rmsRad, double worstRad) {
    double pixelRad() {
      return Math.max(Math.abs(x.stepRad), Math.abs(y.stepRad));
    }
  }

  GridSearch(List<GridFit.Sample> samples, Definition definition, double roundingDeg) {
    this.samples = samples;
    this.definition = definition;
    roundingRad = Math.toRadians(roundingDeg) * Math.sqrt(0.5) * SCAN_PER_GROUND;
    normals = new Vector[samples.size()];
    Vector mean = new Vector();
    for (int i = 0; i < normals.length; i++) {
      normals[i] = new Vector();
      normals[i].setNormal(samples.get(i).ground().lonDeg(), samples.get(i).ground().latDeg());
      mean.set(mean.x + normals[i].x, mean.y + normals[i].y, 0);
    }
    Trial coarse =
        IntStream.rangeClosed(-20, 20)
            .mapToObj(i -> free(definition.viewpoint(mean.lonDeg() + 4 * i)))
            .min(Comparator.comparingDouble(Trial::rmsRad))
            .orElseThrow();
    best = nearLongitude(coarse.from, 4);
  }

  double rmsPixels() {
    return best.rmsRad / best.pixelRad();
  }

  GridFit best() {
    return fit(best);
  }

  /** For a producer whose satellite is not at the usual distance, which only a wide image shows. */
  void freeDistance() {
    Viewpoint from = best.from;
    best =
        least(
            km ->
                nearLongitude(
                    new Viewpoint(
                        from.lonDeg(),
                        1000 * Math.rint(km),
                        from.equatorialRadiusM(),
                        from.polarRadiusM()),
                    0.5),
            41_500,
            42_900);
  }

  private Trial nearLongitude(Viewpoint from, double reachDeg) {
    return least(
        lonDeg -> free(at(from, lonDeg)), from.lonDeg() - reachDeg, from.lonDeg() + reachDeg);
  }

  /** Golden-section search. */
  private static Trial least(DoubleFunction<Trial> trial, double from, double to) {
    double ratio = (Math.sqrt(5) - 1) / 2;
    double inner = from + ratio * (to - from);
    Trial kept = trial.apply(inner);
    for (int round = 0; round < GOLDEN_ROUNDS; round++) {
      double probe = to - ratio * (to - from);
      Trial other = trial.apply(probe);
      if (other.rmsRad < kept.rmsRad) {
        to = inner;
        inner = probe;
        kept = other;
      } else {
        from = to;
        to = probe;
      }
    }
    return kept;
  }

  GridFit snapped(List<FixedGrid> likely) {
    Viewpoint from = best.from;
    Trial placed =
        firstAsGood(
            best,
            DoubleStream.of(1, 2, 10, 100, 1e3, 1e4)
                .mapToObj(each -> free(at(from, Math.rint(from.lonDeg() * each) / each))));

    Stream<Trial> known =
        likely.stream()
            .filter(
                grid ->
                    Math.abs(grid.lattice().colStepUrad() * 1e-6 / Math.abs(placed.x.stepRad) - 1)
                        < 0.01)
            .sorted(Comparator.comparing(grid -> grid.definition() != definition))
            .map(
                grid ->
                    withSteps(
                        at(grid.viewpoint(), placed.from.lonDeg()),
                        Math.copySign(grid.lattice().colStepUrad(), placed.x.stepRad) / 1e6,
                        Math.copySign(grid.lattice().lineStepUrad(), placed.y.stepRad) / 1e6));
    Stream<Trial> rounded =
        IntStream.rangeClosed(2, 9)
            .mapToObj(
                digits ->
                    withSteps(
                        placed.from,
                        round(placed.x.stepRad, digits),
                        round(placed.y.stepRad, digits)));
    Trial stepped = firstAsGood(placed, Stream.concat(known, rounded));
    if (DoubleStream.of(-TELLING_DEG, TELLING_DEG)
        .anyMatch(offDeg -> isAsGood(free(at(from, from.lonDeg() + offDeg))))) {
      throw new IllegalArgumentException(
          "they cover too little ground to tell the satellite's longitude within "
              + (int) TELLING_DEG
              + " degrees");
    }
    return fit(
        firstAsGood(
            stepped,
            DoubleStream.of(2, 4, 10, 100)
                .mapToObj(
                    parts ->
                        trial(
                            stepped.from, onParts(stepped.x, parts), onParts(stepped.y, parts)))));
  }

  /** With its first pixel a whole number of parts of a pixel from nadir. */
  private static Line onParts(Line line, double parts) {
    return new Line(
        Math.rint(line.firstRad / line.stepRad * parts) / parts * line.stepRad, line.stepRad);
  }

  private static double round(double number, int digits) {
    return BigDecimal.valueOf(number).round(new MathContext(digits)).doubleValue();
  }

  private Trial firstAsGood(Trial otherwise, Stream<Trial> candidates) {
    return candidates.filter(this::isAsGood).findFirst().orElse(otherwise);
  }

  private boolean isAsGood(Trial trial) {
    return trial.rmsRad <= 1.3 * best.rmsRad + 0.002 * best.pixelRad() && fit(trial).holds();
  }

  private GridFit fit(Trial trial) {
    return new GridFit(
        definition,
        trial.from,
        new ScanAngles(trial.x.firstRad, trial.y.firstRad),
        new ScanAngles(trial.x.stepRad, trial.y.stepRad),
        Math.max(0, trial.worstRad - roundingRad) / trial.pixelRad());
  }

  private static Viewpoint at(Viewpoint from, double lonDeg) {
    return new Viewpoint(lonDeg, from.distanceM(), from.equatorialRadiusM(), from.polarRadiusM());
  }

  private Trial free(Viewpoint from) {
    return trial(from, Line.FREE, Line.FREE);
  }

  private Trial withSteps(Viewpoint from, double colStepRad, double rowStepRad) {
    return trial(from, new Line(Double.NaN, colStepRad), new Line(Double.NaN, rowStepRad));
  }

  private Trial trial(Viewpoint from, Line givenX, Line givenY) {
    double[] xsRad = new double[normals.length];
    double[] ysRad = new double[normals.length];
    double cos = Trig.cosDeg(from.lonDeg());
    double sin = Trig.sinDeg(from.lonDeg());
    Vector sight = new Vector();
    for (int i = 0; i < normals.length; i++) {
      // Hidden ground counts too, so that the misfit is smooth in the longitude.
      sight.set(normals[i].x, normals[i].y, normals[i].z);
      sight.turn(cos, -sin);
      from.normalToGround(sight);
      sight.x = from.distanceM() - sight.x;
      xsRad[i] = definition.xRad(sight);
      ysRad[i] = definition.yRad(sight);
    }
    Line x = takeOut(xsRad, GridFit.Sample::col, givenX);
    Line y = takeOut(ysRad, GridFit.Sample::row, givenY);
    double squares = 0;
    double worst = 0;
    for (int i = 0; i < normals.length; i++) {
      double square = xsRad[i] * xsRad[i] + ysRad[i] * ysRad[i];
      squares += square;
      worst = Math.max(worst, square);
    }
    return new Trial(from, x, y, Math.sqrt(squares / normals.length), Math.sqrt(worst));
  }

  /**
   * Fits what is free of a line by least squares, and leaves the residuals in the angles' place.
   */
  private Line takeOut(double[] anglesRad, ToIntFunction<GridFit.Sample> axis, Line given) {
    int[] indices = samples.stream().mapToInt(axis).toArray();
    double middle = Arrays.stream(indices).average().orElseThrow();
    double products = 0;
    double squares = 0;
    for (int i = 0; i < indices.length; i++) {
      products += (indices[i] - middle) * anglesRad[i];
      squares += (indices[i] - middle) * (indices[i] - middle);
    }
    double stepRad = Double.isNaN(given.stepRad) ? products / squares : given.stepRad;
    double firstRad =
        Double.isNaN(given.firstRad)
            ? Arrays.stream(anglesRad).average().orElseThrow() - middle * stepRad
            : given.firstRad;
    Arrays.setAll(anglesRad, i -> anglesRad[i] - firstRad - indices[i] * stepRad);
    return new Line(firstRad, stepRad);
  }
}
