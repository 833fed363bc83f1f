package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.time.Instant;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.formats.seviri.SeviriCalibration;
import org.fixedgrid.read.formats.seviri.SeviriColumns;
import org.fixedgrid.read.formats.seviri.SeviriPrologue;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;

/** MSG SEVIRI level 1.5, which counts lines and columns from 1 at the south-east. */
final class SeviriXrit {
  private static final int SEGMENT_LINES = 464;

  private SeviriXrit() {}

  static XritImage image(XritHeader header, EumetsatSegment file) throws IOException {
    Instant slot = file.slot();
    Segment segment = file.segment();
    LineRecords lineRecords = new LineRecords(header);
    SeviriPrologue prologue = new SeviriPrologue(file.prologue(SeviriPrologue.BYTES));
    RecordFields epilogue = file.epilogue(SeviriColumns.EPILOGUE_BYTES);
    if (prologue.craftId() != file.craftId() || epilogue.u16(1) != file.craftId()) {
      throw new BadInputException(
          "The prologue or epilogue beside the segment is of another spacecraft");
    }
    int channel = file.channel(SeviriCalibration.NAMES, 1);
    SeviriCalibration calibration = prologue.calibration(channel, slot);
    FixedGrid grid = navigate(header, prologue, channel, segment);
    SeviriColumns columns =
        channel == SeviriCalibration.HRV
            ? SeviriColumns.ofHrv(epilogue, grid.cols(), header.cols())
            : SeviriColumns.ofWholeLines(grid.cols(), header.cols());
    int linesToTheSouth = (segment.number() - 1) * SEGMENT_LINES;
    Window window = columns.window(grid.lines() - linesToTheSouth - SEGMENT_LINES, SEGMENT_LINES);
    Instant start = prologue.start(slot);
    int scanned = (segment.number() - segment.first()) * SEGMENT_LINES;
    return new XritImage(
        prologue.scan(segment.first() == 1 ? Scan.FULL_DISK : SeviriPrologue.RAPID_SCAN, slot),
        calibration.band(),
        segment,
        grid,
        window,
        start,
        lineRecords
            .times(slot, row -> window.endLine() - 1 - row)
            .orElseGet(() -> SeviriPrologue.plannedTimes(start, scanned, grid, window)),
        calibration::table,
        (stored, quality) ->
            row -> {
              int storedRow = SEGMENT_LINES - 1 - row;
              // Count 0 is missing.
              short[] counts =
                  lineRecords.keeps(storedRow, quality)
                      ? stored.get(storedRow)
                      : new short[header.cols()];
              return columns.westFirst(linesToTheSouth + storedRow + 1, counts);
            });
  }

  /** The prologue's grid, with the steps of the segment's own record. */
  private static FixedGrid navigate(
      XritHeader header, SeviriPrologue prologue, int channel, Segment segment) {
    NavigationRecord navigation = NavigationRecord.of(header).signed(-1, -1, "south-east", "MSG");
    FixedGrid grid = prologue.grid(channel);
    int size = grid.lines();
    int nadirFromOne = size - (int) SeviriPrologue.nominalGrid(channel).lattice().centreLine();
    if (header.lines() != SEGMENT_LINES
        || navigation.lineOffset() != nadirFromOne - (segment.number() - 1) * SEGMENT_LINES
        || (header.cols() == size && navigation.colOffset() != nadirFromOne)) {
      throw RecordFields.contradiction(
          "the lines and offsets are not those of SEVIRI's segment " + segment.number());
    }
    ScanLattice lattice = grid.lattice();
    return grid.with(
        grid.definition(),
        grid.viewpoint(),
        navigation.lattice(size, lattice.centreLine(), lattice.centreCol()));
  }
}
