package org.fixedgrid.read.formats.gvar;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.netcdf.Attributes;
import org.fixedgrid.read.formats.netcdf.Placement;
import org.fixedgrid.read.formats.netcdf.ScanAxis;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;

/**
 * What the imager scanned, and when. Under image motion compensation its lines of sight are those
 * of GOES-R's definition, in steps of 16 microradians across and 28 down, or multiples of them.
 */
record GvarFrame(Placement placement, Instant start) {
  static final double ELEMENT_RAD = 16e-6;
  static final double LINE_RAD = 28e-6;

  /** A frame reaches so far from nadir. All sectors get this lattice, so that they share a grid. */
  private static final double REACH_RAD = 0.19;

  /** The routine sectors: their infrared rows and columns, and the minutes that they take. */
  private static final double[][] SECTORS = {
    {2704, 5208, 26}, {1826, 3464, 14.25}, {566, 3464, 4.8}, {1354, 3312, 10.1}, {1062, 2760, 6.9}
  };

  static GvarFrame of(double lonDeg, ScanAxis x, ScanAxis y, Instant start) {
    FixedGrid grid = grid(lonDeg, Math.abs(x.stepRad()), Math.abs(y.stepRad()));
    return new GvarFrame(
        Placement.fit(Definition.GOES, grid.viewpoint(), x, y, List.of(grid)), start);
  }

  static FixedGrid grid(double lonDeg, double colStepRad, double lineStepRad) {
    int size = 2 * (int) Math.ceil(REACH_RAD / Math.min(colStepRad, lineStepRad));
    try {
      // The files' last digits would otherwise give one station many grids.
      return FixedGrid.of(
          Definition.GOES,
          new Viewpoint(Math.rint(lonDeg * 1e3) / 1e3, 42_164_365, 6_378_137, 6_356_753.3),
          new ScanLattice(
              size,
              Math.rint(colStepRad * 1e6),
              Math.rint(lineStepRad * 1e6),
              (size - 1) / 2.0,
              (size - 1) / 2.0));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The header gives an impossible grid: " + e.getMessage(), e);
    }
  }

  /** Both formats know the start to the second, and name the scan by the nearest minute. */
  static Instant slot(Instant start) {
    return start.plusSeconds(30).truncatedTo(ChronoUnit.MINUTES);
  }

  /** From a year and a day as yyyyddd, and a time as hhmmss; empty if there is no such time. */
  static Optional<Instant> time(long yearDay, long clock) {
    return Attributes.parseTime(
        String.format(Locale.ROOT, "%07d%06d", yearDay, clock), "uuuuDDDHHmmss");
  }

  /**
   * The exact start if it lies near the nominal one, which shows that it is no time of processing.
   */
  static Instant start(Optional<Instant> nominal, Optional<Instant> exact) {
    Instant known =
        nominal.orElseThrow(
            () ->
                new BadInputException(
                    "The header is wrong: the image's day and time cannot be read"));
    return exact
        .filter(time -> Duration.between(known, time).abs().toSeconds() <= 120)
        .orElse(known);
  }

  Part part(
      String format, InputFile file, GvarChannel channel, ReadOptions options, Instant produced) {
    Window window = placement.window();
    return new Part(
        format,
        file,
        String.valueOf(channel.number()),
        new Scan("GOES-" + channel.goes(), GvarChannel.INSTRUMENT, sector(), slot(start)),
        channel.band(),
        placement.under(options).grid(),
        window,
        Segment.WHOLE,
        start,
        LineTimes.steady(window, start, start.plus(duration())),
        produced);
  }

  /** The files name no sector. These names keep apart the scans that share a half hour. */
  private String sector() {
    ScanLattice lattice = placement.grid().lattice();
    double northRad = lattice.yRad(placement.window().firstLine());
    double southRad = lattice.yRad(placement.window().endLine());
    if (northRad > 0.14 && southRad < -0.14) {
      return Scan.FULL_DISK;
    }
    return northRad + southRad < 0 ? "south" : southRad < 0.02 ? "north" : "north regional";
  }

  private Duration duration() {
    ScanLattice lattice = placement.grid().lattice();
    double rows = placement.window().height() * lattice.lineStepUrad() / 112;
    double cols = placement.window().width() * lattice.colStepUrad() / 64;
    // The mirror sweeps two infrared rows at 20 degrees a second, and turns in a fifth of one.
    double seconds =
        Stream.of(SECTORS)
            .filter(each -> Math.abs(each[0] - rows) <= 50 && Math.abs(each[1] - cols) <= 50)
            .mapToDouble(each -> 60 * each[2])
            .findFirst()
            .orElse(rows / 2 * (Math.toDegrees(cols * 64e-6) / 20 + 0.2));
    return Duration.ofMillis(Math.round(1000 * seconds));
  }
}
