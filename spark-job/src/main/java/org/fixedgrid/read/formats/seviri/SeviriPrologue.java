package org.fixedgrid.read.formats.seviri;

import java.time.Duration;
import java.time.Instant;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Scan;

/** What precedes a scan: the data of HRIT's prologue, which native files have as their header. */
public final class SeviriPrologue {
  public static final String INSTRUMENT = "SEVIRI";
  public static final String RAPID_SCAN = "rapid scan";

  private static final int MSG0_ID = 320;
  private static final int CRAFT = 4;
  private static final Duration SHORTEST_CYCLE = Duration.ofMinutes(5);
  private static final Duration DISK_SCAN = Duration.ofSeconds(742);

  private static final int CYCLE_START = 60134;
  private static final int LONGITUDE = 386893;
  private static final int LINE_DIRECTION = 386979;
  private static final int PIXEL_DIRECTION = 386980;
  private static final int EARTH_MODEL = 408144;

  /** How much of it is read. */
  public static final int BYTES = EARTH_MODEL + 25;

  private final RecordFields fields;

  public SeviriPrologue(RecordFields fields) {
    this.fields = fields;
    if (!isCraft(craftId())) {
      throw new BadInputException(
          "The prologue names the spacecraft " + craftId() + ", whose bands are not known");
    }
  }

  /** Whether a number is EUMETSAT's for one of MSG1 to MSG4. */
  public static boolean isCraft(int id) {
    return id > MSG0_ID && id <= MSG0_ID + CRAFT;
  }

  /** Meteosat-8 for MSG1, and so on. */
  public static String platform(int msgNumber) {
    return "Meteosat-" + (msgNumber + 7);
  }

  public static int msgNumber(int craftId) {
    return craftId - MSG0_ID;
  }

  /** For a window whose lines tell no time, given how many lines are scanned before it. */
  public static LineTimes plannedTimes(
      Instant start, int linesBefore, FixedGrid grid, Window window) {
    Duration line = DISK_SCAN.dividedBy(grid.lines());
    Instant south = start.plus(DISK_SCAN.multipliedBy(linesBefore).dividedBy(grid.lines()));
    return LineTimes.steady(window, south.plus(line.multipliedBy(window.height() - 1)), south);
  }

  public int craftId() {
    return fields.u16(0);
  }

  public Scan scan(String sector, Instant slot) {
    return new Scan(platform(msgNumber(craftId())), INSTRUMENT, sector, slot);
  }

  /** The time that HRIT would name the scan after: a cycle starts seconds after a round time. */
  Instant slot() {
    Instant start =
        fields
            .ccsdsTime(CYCLE_START)
            .orElseThrow(
                () -> new BadInputException("The header does not say when the scan began"));
    long cycleSeconds = SHORTEST_CYCLE.toSeconds();
    return Instant.ofEpochSecond(
        Math.round(start.getEpochSecond() / (double) cycleSeconds) * cycleSeconds);
  }

  boolean isProcessed(int channel) {
    return SeviriCalibration.isProcessed(fields, channel);
  }

  /** The true start of the cycle that is planned for a slot. */
  public Instant start(Instant slot) {
    return fields
        .ccsdsTime(CYCLE_START)
        .filter(time -> Duration.between(slot, time).abs().compareTo(SHORTEST_CYCLE) < 0)
        .orElse(slot);
  }

  /** Of a channel's index in {@link SeviriCalibration#NAMES}. */
  public SeviriCalibration calibration(int channel, Instant slot) {
    return new SeviriCalibration(msgNumber(craftId()), channel, fields, slot);
  }

  /** A channel's whole disk, north up and west left. */
  public FixedGrid grid(int channel) {
    if (fields.u8(LINE_DIRECTION) != 1 || fields.u8(PIXEL_DIRECTION) != 0) {
      throw new BadInputException(
          "The image does not start at the south-east, as all that EUMETSAT sends out do");
    }
    boolean hrv = channel == SeviriCalibration.HRV;
    // Until December 2017 the image lay 1.5 km north and west of where its offsets put it.
    double shiftPixels =
        switch (fields.u8(EARTH_MODEL)) {
          case 1 -> hrv ? 1.5 : 0.5;
          case 2 -> 0;
          default ->
              throw new BadInputException(
                  "The prologue names the unknown Earth model " + fields.u8(EARTH_MODEL));
        };
    FixedGrid preset = nominalGrid(channel);
    ScanLattice nominal = preset.lattice();
    return preset.with(
        Definition.CGMS,
        viewpoint(preset.viewpoint().distanceM()),
        new ScanLattice(
            nominal.size(),
            nominal.colStepUrad(),
            nominal.lineStepUrad(),
            nominal.centreLine() - shiftPixels,
            nominal.centreCol() - shiftPixels));
  }

  private Viewpoint viewpoint(double distanceM) {
    try {
      return new Viewpoint(
          Double.parseDouble(Float.toString((float) fields.f32(LONGITUDE))),
          distanceM,
          RecordFields.metres(fields.f64(EARTH_MODEL + 1)),
          RecordFields.metres((fields.f64(EARTH_MODEL + 9) + fields.f64(EARTH_MODEL + 17)) / 2));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The prologue gives no possible grid: " + e.getMessage(), e);
    }
  }

  /** Over Greenwich, and without the shift of the early years. */
  public static FixedGrid nominalGrid(int channel) {
    return FixedGrid.parse(channel == SeviriCalibration.HRV ? "msg-1km" : "msg-3km");
  }
}
