package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;

/** Electro-L MSU-GS: EUMETSAT's records, north first, with little-endian companions. */
final class MsuGsXrit {
  static final String INSTRUMENT = "MSU-GS";

  private static final List<String> CHANNELS =
      List.of("00_6", "00_7", "00_9", "03_8", "06_4", "08_0", "08_7", "09_7", "10_7", "11_9");
  private static final int FIRST_THERMAL = 3;
  private static final int N0_ID = 19000;
  private static final int KNOWN_CRAFT = 4;
  private static final int COUNTS = 1 << 10;

  // Offsets in the data of the prologue, then of the epilogue.
  private static final int NOMINAL_LONGITUDE = 272;
  // The tables end the prologue, and follow ten records of 24 bytes or of 32.
  private static final List<Integer> TABLE_STARTS = List.of(532, 612);
  private static final int TABLES_BYTES = CHANNELS.size() * COUNTS * Integer.BYTES;
  private static final int GEOMETRY = 3040;
  private static final int GEOMETRY_BYTES = 600;
  // A craft keeps far closer to its slot than this.
  private static final double MAX_DRIFT_DEG = 2;

  private MsuGsXrit() {}

  static XritImage image(XritHeader header, EumetsatSegment file) throws IOException {
    Instant slot = file.slot();
    // Unlike SEVIRI's, these channels count from 0.
    int channel = file.channel(CHANNELS, 0);
    Segment segment = file.segment();
    RecordFields prologue = file.prologue(2 * TABLES_BYTES);
    int tables = tablesStart(prologue);
    long craft = prologue.i64(8) - N0_ID;
    if (craft < 1 || craft > KNOWN_CRAFT) {
      throw new BadInputException(
          "The prologue names the spacecraft " + prologue.i64(8) + ", whose bands are not known");
    }
    RecordFields epilogue = file.epilogue(GEOMETRY + CHANNELS.size() * GEOMETRY_BYTES);
    Window window =
        new Window((segment.number() - 1) * header.lines(), 0, header.lines(), header.cols());
    return new XritImage(
        new Scan(platform(craft), INSTRUMENT, Scan.FULL_DISK, slot),
        band(channel),
        segment,
        navigate(header, window, lonDeg(prologue, epilogue, channel)),
        window,
        slot,
        new LineRecords(header)
            .times(slot, row -> window.firstLine() + row)
            .orElseGet(() -> LineTimes.steady(window, slot, slot)),
        coefficients -> table(prologue, tables, channel),
        XritImage.AS_STORED);
  }

  static String platform(long number) {
    return "Electro-L N" + number;
  }

  private static int tablesStart(RecordFields prologue) {
    int start = prologue.length() - TABLES_BYTES;
    if (TABLE_STARTS.contains(start)) {
      return start;
    }
    throw new BadInputException(
        TABLE_STARTS.contains(prologue.length())
            ? "The segment's prologue holds no calibration: it has only "
                + prologue.length()
                + " bytes"
            : "The segment's prologue has neither 41,492 nor 41,572 bytes of data, so the place of"
                + " its calibration is not known");
  }

  private static double lonDeg(RecordFields prologue, RecordFields epilogue, int channel) {
    double lonDeg = degrees(epilogue.f64(GEOMETRY + GEOMETRY_BYTES * channel + 16));
    double nominalDeg = degrees(prologue.f64(NOMINAL_LONGITUDE));
    // A channel that was not processed has zeros here, which would pass for Greenwich.
    if (Math.abs(Math.IEEEremainder(lonDeg - nominalDeg, 360)) > MAX_DRIFT_DEG) {
      throw new BadInputException(
          "The epilogue puts this channel's projection at longitude "
              + lonDeg
              + ", but the prologue puts the craft at "
              + nominalDeg);
    }
    return lonDeg;
  }

  private static FixedGrid navigate(XritHeader header, Window window, double lonDeg) {
    NavigationRecord navigation =
        NavigationRecord.of(header).signed(1, 1, "north-west", "Electro-L");
    // LOFF counts from 1 within the segment.
    double nadirLine = window.firstLine() + (navigation.lineOffset() - 1.0);
    return FixedGrid.parse("electro-l-4km")
        .with(
            Definition.CGMS,
            NavigationRecord.standardViewpoint(lonDeg),
            navigation.lattice(header.cols(), nadirLine, navigation.colOffset() - 1.0));
  }

  // To 0.1 m on the ground, so that a round longitude comes back round.
  private static double degrees(double radians) {
    return Math.rint(Math.toDegrees(radians) * 1e6) / 1e6;
  }

  private static Band band(int channel) {
    String name = CHANNELS.get(channel);
    double wavelengthUm = Double.parseDouble(name.replace('_', '.'));
    // No solar constants are published, so these stay radiances.
    return channel < FIRST_THERMAL
        ? new Band(name, "W m-2 sr-1 um-1", wavelengthUm, Kind.QUANTITY, null, true)
        : Band.temperature(name, wavelengthUm);
  }

  private static CountTable table(RecordFields prologue, int tables, int channel) {
    return new CountTable(
        COUNTS,
        count -> {
          double value = prologue.i32(tables + (channel * COUNTS + count) * Integer.BYTES) / 1000.0;
          return count == 0 || (channel >= FIRST_THERMAL && value <= 0) ? Double.NaN : value;
        });
  }
}
