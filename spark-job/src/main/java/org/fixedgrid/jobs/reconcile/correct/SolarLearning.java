package org.fixedgrid.jobs.reconcile.correct;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.solar.CloudClass;
import org.fixedgrid.intercal.solar.CloudHistogram;
import org.fixedgrid.intercal.solar.SolarFit;
import org.fixedgrid.jobs.reconcile.input.ReconcileInputs;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.TileSlot;
import org.fixedgrid.jobs.reconcile.match.ViewStacks;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Rdds;

/**
 * Measures the deep convective clouds of a record, a month at a time, and fits each solar band's
 * drift to them.
 */
public final class SolarLearning {
  /** A cloud top is uniform over some 30 km, which must hold 3 x 3 pixels. */
  private static final double COARSEST_DEG = 0.1;

  private static final double COARSEST_URAD = 310;

  private static final String TOO_FEW =
      "There are too few deep convective clouds for --solar-drift, which needs "
          + SolarFit.MIN_PIXELS_IN_MONTH
          + " pixels a month within 20° of nadir, in 20 months that span two years";
  private static final String NO_WINDOW =
      "--solar-drift needs the satellite's 11 µm band too, to find the clouds";

  private final Engine engine;
  private final ReconcileInputs inputs;
  private final Grid grid;
  private final DatasetInfo mosaic;

  public SolarLearning(Engine engine, ReconcileInputs inputs, Grid grid, DatasetInfo mosaic) {
    this.engine = engine;
    this.inputs = inputs;
    this.grid = grid;
    this.mosaic = mosaic;
  }

  /** {@code refusals} hears why a band has no fit. */
  List<SolarFit> fit(Consumer<Warning> refusals) throws IOException {
    Map<String, Map<String, List<CloudClass>>> bands = new TreeMap<>();
    Set<String> windowed = new HashSet<>();
    for (YearMonth month : inputs.months()) {
      List<SourceScan> scans = inputs.choose(month).chosen();
      for (SourceScan scan : scans) {
        if (scan.measure().solar()) {
          cloudsOf(bands, scan.platform(), scan.measure().channel());
        } else if (isWindow(scan)) {
          windowed.add(scan.platform());
        }
      }
      measure(month, scans)
          .forEach(each -> cloudsOf(bands, each.platform(), each.channel()).add(each));
    }
    List<SolarFit> fits = new ArrayList<>();
    bands.forEach(
        (platform, channels) ->
            channels.forEach(
                (channel, clouds) ->
                    SolarFit.of(clouds)
                        .ifPresentOrElse(
                            fits::add,
                            () ->
                                refusals.accept(
                                    new Warning(
                                        platform,
                                        channel,
                                        (windowed.contains(platform) ? TOO_FEW : NO_WINDOW)
                                            + ". Not corrected for drift")))));
    return fits;
  }

  private static List<CloudClass> cloudsOf(
      Map<String, Map<String, List<CloudClass>>> bands, String platform, String channel) {
    return bands
        .computeIfAbsent(platform, unused -> new TreeMap<>())
        .computeIfAbsent(channel, unused -> new ArrayList<>());
  }

  /** Empty if the grid is fine enough. */
  public static Optional<String> tooCoarse(Grid grid) {
    boolean coarse =
        grid instanceof LatLonGrid degrees
            ? degrees.stepDeg() > COARSEST_DEG
            : ((FixedGrid) grid).lattice().lineStepUrad() > COARSEST_URAD;
    return coarse
        ? Optional.of(
            "The grid is too coarse for --solar-drift to tell a uniform cloud top, so it finds few"
                + " and its fit is less sure. Use 0.1° or finer.")
        : Optional.empty();
  }

  /** The clouds in some scans of one month, in a fixed order. */
  public List<CloudClass> measure(YearMonth month, List<SourceScan> scans) throws IOException {
    List<SourceScan> lit =
        scans.stream()
            .filter(scan -> (scan.measure().solar() || isWindow(scan)) && isNearNoon(scan))
            .toList();
    if (lit.stream().noneMatch(scan -> scan.measure().solar())
        || lit.stream().noneMatch(SolarLearning::isWindow)) {
      return List.of();
    }
    ConvectiveClouds clouds =
        new ConvectiveClouds(mosaic.settings().containsKey(Calibration.REFLECTANCE));
    try (ViewStacks stacks = inputs.stacks(grid, mosaic, lit, measure -> true)) {
      JavaRDD<TileSlot> tiles =
          stacks.rdd(ViewStacks.Wanted.ALL, engine.context().sc().doubleAccumulator(), 1);
      return Rdds.collect(
              Rdds.reduceByKey(
                  tiles.mapPartitionsToPair(clouds::count),
                  CloudHistogram::join,
                  engine.context().defaultParallelism()))
          .stream()
          .flatMap(
              each ->
                  CloudClass.of(
                      each._1().platform(),
                      each._1().channel(),
                      month,
                      each._1().angles(),
                      each._2())
                      .stream())
          .sorted(
              Comparator.comparing(CloudClass::platform)
                  .thenComparing(CloudClass::channel)
                  .thenComparingInt(CloudClass::angles))
          .toList();
    }
  }

  private static boolean isWindow(SourceScan scan) {
    return scan.measure().infrared() && ConvectiveClouds.WINDOWS.contains(scan.measure().channel());
  }

  /**
   * Whether the Sun can stand high enough anywhere in the box around nadir, whose corners lie
   * further out.
   */
  private static boolean isNearNoon(SourceScan scan) {
    double nadirLonDeg = FixedGrid.parse(scan.id().sourceGrid()).viewpoint().lonDeg();
    return Sun.at(scan.id().time()).angles(nadirLonDeg, 0).zenithDeg()
        < ConvectiveClouds.MAX_ZENITH_DEG + 1.5 * ConvectiveClouds.MAX_FROM_NADIR_DEG;
  }
}
