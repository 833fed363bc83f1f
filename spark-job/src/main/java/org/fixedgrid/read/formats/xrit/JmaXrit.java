package org.fixedgrid.read.formats.xrit;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Scan;

/** JMA's HRIT, from MTSAT and HimawariCast: north first, counting from 1. */
final class JmaXrit {
  private static final int LINE_TIMES = 131;
  private static final List<String> SECTORS = List.of(Scan.FULL_DISK, "north half", "south half");
  private static final double[] AHI_UM = {
    0.47, 0.51, 0.64, 0.86, 1.6, 2.3, 3.9, 6.2, 6.9, 7.3, 8.6, 9.6, 10.4, 11.2, 12.4, 13.3
  };
  private static final Map<String, Double> MTSAT_UM =
      Map.of("VIS", 0.675, "IR1", 10.8, "IR2", 12.0, "IR3", 6.75, "IR4", 3.75);
  // HimawariCast sends five bands under the names of their forerunners.
  private static final Map<String, String> AHI_OF_MTSAT =
      Map.of("VIS", "B03", "IR1", "B13", "IR2", "B15", "IR3", "B08", "IR4", "B07");
  private static final Instant HIMAWARI_9_TOOK_OVER = Instant.parse("2022-12-13T05:00:00Z");

  /** The parts of a name such as IMG_DK01B11_202009201110_010. */
  record Name(String sector, String band, Instant slot) {
    private static final Pattern PATTERN =
        Pattern.compile("IMG_DK0([123])(VIS|IR[1-4]|B0[1-9]|B1[0-6])_(\\d{12})(?:\\D.*)?");

    static Optional<Name> parse(String text) {
      Matcher name = PATTERN.matcher(text);
      if (!name.matches()) {
        return Optional.empty();
      }
      String sector = SECTORS.get(Integer.parseInt(name.group(1)) - 1);
      return RecordFields.ofMinute(name.group(3))
          .map(slot -> new Name(sector, name.group(2), slot));
    }
  }

  private JmaXrit() {}

  static XritImage image(XritHeader header, Name name) {
    NavigationRecord navigation = NavigationRecord.of(header).signed(1, 1, "north-west", "JMA");
    Scan scan = identify(navigation.lonDeg(), name);
    TabulatedSegment segment =
        new TabulatedSegment(header, name.band(), wavelengthUm(scan, name.band()));
    // A half disk counts its lines from its own top; in the whole disk LOFF equals COFF.
    int linesAbove =
        name.sector().equals(Scan.FULL_DISK) ? 0 : navigation.colOffset() - navigation.lineOffset();
    double nadirLine = linesAbove + (navigation.lineOffset() - 1.0);
    FixedGrid grid =
        FixedGrid.of(
            Definition.CGMS,
            NavigationRecord.standardViewpoint(navigation.lonDeg()),
            navigation.lattice(header.cols(), nadirLine, navigation.colOffset() - 1.0));
    Window window = segment.window(linesAbove, 0);
    LineTimes times = lineTimes(header, window, linesAbove, scan.slot());
    return segment.image(scan, grid, window, times, 0, XritImage.AS_STORED);
  }

  // Nothing but the projection's longitude tells the craft.
  private static Scan identify(double lonDeg, Name name) {
    if (lonDeg == 140.7) {
      String platform = name.slot().isBefore(HIMAWARI_9_TOOK_OVER) ? "Himawari-8" : "Himawari-9";
      return new Scan(platform, "AHI", name.sector(), name.slot());
    }
    if (lonDeg == 140 || lonDeg == 140.25) {
      return new Scan("MTSAT-1R", "JAMI", name.sector(), name.slot());
    }
    if (lonDeg == 145) {
      return new Scan("MTSAT-2", "IMAGER", name.sector(), name.slot());
    }
    throw new BadInputException("No JMA satellite is known at longitude " + lonDeg);
  }

  private static double wavelengthUm(Scan scan, String band) {
    if (scan.instrument().equals("AHI")) {
      return AHI_UM[Integer.parseInt(AHI_OF_MTSAT.getOrDefault(band, band).substring(1)) - 1];
    }
    Double wavelengthUm = MTSAT_UM.get(band);
    if (wavelengthUm == null) {
      throw RecordFields.contradiction(scan.platform() + " has no band " + band);
    }
    return wavelengthUm;
  }

  private static LineTimes lineTimes(
      XritHeader header, Window window, int linesAbove, Instant slot) {
    SortedMap<Integer, Instant> known = new TreeMap<>();
    int line = window.firstLine();
    for (TextItem item : TextItem.all(header.text(LINE_TIMES))) {
      if (item.key().equals("LINE")) {
        line = linesAbove + Math.max(0, Math.min((int) item.number(), header.cols()) - 1);
      } else if (item.key().equals("TIME") && item.number() > 0) {
        known.put(line, RecordFields.ofMjd(item.number()));
      }
    }
    return known.isEmpty() ? LineTimes.steady(window, slot, slot) : new LineTimes(known);
  }
}
