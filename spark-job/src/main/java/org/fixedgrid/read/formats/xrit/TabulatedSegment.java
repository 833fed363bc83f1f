package org.fixedgrid.read.formats.xrit;

import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.LineTimes;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;

/**
 * What the segments of JMA and KMA share: they start at the north-west, have the offsets of the
 * whole image, and carry their own table of values.
 */
final class TabulatedSegment {
  private final XritHeader header;
  private final DataFunction function;
  private final Segment segment;
  private final int firstRow;

  TabulatedSegment(XritHeader header, String band, double wavelengthUm) {
    this.header = header;
    RecordFields id = header.record(XritHeader.SEGMENT);
    // Number 0 marks an image that was not cut up.
    boolean whole = id.u8(3) == 0;
    segment = whole ? Segment.WHOLE : new Segment(id.u8(3), 1, id.u8(4));
    firstRow = whole ? 0 : id.u16(5) - 1;
    function = new DataFunction(header, band, wavelengthUm);
  }

  /** Given where in the disk the whole image starts. */
  Window window(int topLine, int leftCol) {
    return new Window(topLine + firstRow, leftCol, header.lines(), header.cols());
  }

  int lastCount() {
    return function.lastCount();
  }

  /** Counts below {@code firstCount} are missing. */
  XritImage image(
      Scan scan,
      FixedGrid grid,
      Window window,
      LineTimes times,
      int firstCount,
      XritImage.Arrangement arrangement) {
    return new XritImage(
        scan,
        function.band(),
        segment,
        grid,
        window,
        times.at(window.firstLine()),
        times,
        coefficients -> function.table(firstCount),
        arrangement);
  }
}
