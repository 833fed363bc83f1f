package org.fixedgrid.read.formats.seviri;

import java.util.Locale;
import org.fixedgrid.read.binary.RecordFields;

/**
 * One band's share of each line of a native file.
 *
 * @param offset of its first record, in bytes from the start of a line
 * @param storedCols pixels in a record, with those that pad it in the west
 * @param firstLine of its southmost record, from 1 in the band's own grid
 */
record NativeBand(int channel, int offset, int storedCols, int firstLine) {
  private static final int HRV_SCALE = 3;

  /** Records a line, and the band's pixels along one of 3 km. */
  int scale() {
    return channel == SeviriCalibration.HRV ? HRV_SCALE : 1;
  }

  int recordBytes() {
    return LineRecord.PIXELS + storedCols * LineRecord.BITS / Byte.SIZE;
  }

  int lineBytes() {
    return scale() * recordBytes();
  }

  /** HRV's grid is a pixel off the others', and its widths are stated in more than one way. */
  void check(SeviriColumns.Bounds rectangle) {
    long linesOff = (long) firstLine - ((rectangle.south() - 1L) * scale() + 1);
    int padding = storedCols - rectangle.width();
    if (Math.abs(linesOff) >= scale() || (scale() == 1 && (padding < 0 || padding > 3))) {
      throw RecordFields.contradiction(
          String.format(
              Locale.ROOT,
              "%s starts with %d pixels of line %d, but the file should hold %d columns from line %d",
              SeviriCalibration.NAMES.get(channel),
              storedCols,
              firstLine,
              rectangle.width(),
              rectangle.south()));
    }
  }

  /** Whole lines of HRV hold the windows that the epilogue places. A region holds itself. */
  SeviriColumns columns(NativeLayout layout, int diskSize) {
    SeviriColumns.Bounds rectangle = layout.rectangle();
    int width = rectangle.width() * scale();
    if (width == diskSize && storedCols < width) {
      return SeviriColumns.ofHrv(layout.epilogue(), diskSize, storedCols);
    }
    int east = (rectangle.east() - 1) * scale() + 1;
    return SeviriColumns.ofRegion(diskSize, east, Math.min(width, storedCols));
  }
}
