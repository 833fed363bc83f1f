package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Scan;

/** KMA's LRIT and HRIT, from COMS-1 and GK-2A: north first, although LFAC is negative. */
final class KmaXrit {
  static final String GK2A = "GK-2A";
  static final String AMI = "AMI";

  private static final Map<String, Double> MI_UM =
      Map.of("VIS", 0.675, "SWIR", 3.75, "WV", 6.75, "IR1", 10.8, "IR2", 12.0);
  private static final Map<String, Double> AMI_UM =
      Map.of("VI006", 0.639, "SW038", 3.83, "WV069", 6.94, "IR105", 10.35, "IR123", 12.36);
  // Both craft's disks span this angle at every resolution.
  private static final double DISK_URAD = 308_000;

  /** The parts of a name such as IMG_FD_01_IR1_20120101_024020_01.hrit. */
  record Name(String area, String band, Instant time) {
    private static final Pattern PATTERN =
        Pattern.compile("IMG_([A-Z]{2,4})_\\d+_([A-Z0-9]+)_(\\d{8})_(\\d{4})([0-5]\\d)_.*");

    static Optional<Name> parse(String text) {
      Matcher name = PATTERN.matcher(text);
      if (!name.matches()) {
        return Optional.empty();
      }
      int seconds = Integer.parseInt(name.group(5));
      return RecordFields.ofMinute(name.group(3) + name.group(4))
          .map(minute -> new Name(name.group(1), name.group(2), minute.plusSeconds(seconds)));
    }

    boolean isGk2a() {
      return AMI_UM.containsKey(band);
    }

    boolean isFullDisk() {
      return area.equals("FD");
    }
  }

  private KmaXrit() {}

  static XritImage image(XritHeader header, Name name) {
    Double wavelengthUm = (name.isGk2a() ? AMI_UM : MI_UM).get(name.band());
    if (wavelengthUm == null) {
      throw new BadInputException("Neither COMS-1 nor GK-2A sends a band " + name.band());
    }
    NavigationRecord navigation = NavigationRecord.of(header).signed(1, -1, "north-west", "KMA");
    TabulatedSegment segment = new TabulatedSegment(header, name.band(), wavelengthUm);

    // The record holds whole numbers, but nadir lies between pixels. COMS-1 drops the half from an
    // index that counts from 0; GK-2A's offsets are the middle of its disk if they count from 1.
    double toNadir = name.isGk2a() ? -0.5 : 0.5;
    double nadirLine = navigation.lineOffset() + toNadir;
    double nadirCol = navigation.colOffset() + toNadir;
    int size = header.cols();
    int top = 0;
    int left = 0;
    if (!name.isFullDisk()) {
      size = (int) Math.round(DISK_URAD / ScanLattice.stepUradOf(navigation.colFactor()));
      top = (int) Math.round((size - 1) / 2.0 - nadirLine);
      left = (int) Math.round((size - 1) / 2.0 - nadirCol);
    }
    Viewpoint viewpoint =
        name.isGk2a()
            ? Definition.CGMS.viewpoint(navigation.lonDeg())
            : NavigationRecord.standardViewpoint(navigation.lonDeg());
    ScanLattice lattice = navigation.lattice(size, top + nadirLine, left + nadirCol);
    Window window = segment.window(top, left);
    Scan scan = identify(header, name);
    return segment.image(
        scan,
        FixedGrid.of(Definition.CGMS, viewpoint, lattice),
        window,
        LineTimes.steady(window, scan.slot(), scan.slot()),
        // COMS-1 fills space with count 0, for which its table still lists a value.
        name.isGk2a() ? 0 : 1,
        (stored, quality) ->
            header.bitsPerPixel() == Short.SIZE
                    && isLittleEndian(stored, header.lines(), segment.lastCount())
                ? row -> swapped(stored.get(row))
                : stored);
  }

  // COMS-1 stamps a file with the start of its scan, and names it after a time 25 minutes on.
  private static Scan identify(XritHeader header, Name name) {
    String sector = name.isFullDisk() ? Scan.FULL_DISK : name.area();
    return name.isGk2a()
        ? new Scan(GK2A, AMI, sector, name.time())
        : new Scan("COMS-1", "MI", sector, header.timeStamp().orElse(name.time()));
  }

  // KMA's own files are little-endian, against the specification. Other decoders may keep to it.
  private static boolean isLittleEndian(XritImage.Rows stored, int lines, int lastCount)
      throws IOException {
    for (int row = 0; row < lines; row++) {
      short[] counts = stored.get(row);
      boolean fitsAsStored = fitsTable(counts, lastCount);
      if (fitsAsStored != fitsTable(swapped(counts), lastCount)) {
        return !fitsAsStored;
      }
    }
    return true;
  }

  private static boolean fitsTable(short[] counts, int lastCount) {
    for (short count : counts) {
      if (Short.toUnsignedInt(count) > lastCount) {
        return false;
      }
    }
    return true;
  }

  private static short[] swapped(short[] counts) {
    for (int col = 0; col < counts.length; col++) {
      counts[col] = Short.reverseBytes(counts[col]);
    }
    return counts;
  }
}
