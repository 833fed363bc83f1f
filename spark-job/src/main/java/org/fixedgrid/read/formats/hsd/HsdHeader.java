package org.fixedgrid.read.formats.hsd;

import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.scene.Limits;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;

/** The eleven blocks before the pixels, checked against each other and the file's length. */
final class HsdHeader {
  static final int BASIC = 1;
  static final int DATA = 2;
  static final int PROJECTION = 3;
  static final int CALIBRATION = 5;
  static final int SEGMENT = 7;
  static final int LINE_TIMES = 9;
  private static final int ERRORS = 10;
  private static final int BLOCKS = 11;

  private static final int BASIC_BYTES = 282;
  private static final int SIGNATURE_BYTES = 6;
  // Real headers have some 1,500 bytes; one that listed an error on every line would have 90 kB.
  private static final int MAX_BYTES = 1 << 20;
  // JMA's backup service put MTSAT-2's images in this format.
  private static final Map<String, String> INSTRUMENTS =
      Map.of("Himawari-8", "AHI", "Himawari-9", "AHI", "MTSAT-2", "IMAGER");

  private final ByteOrder order;
  private final int headerBytes;
  private final List<RecordFields> blocks = new ArrayList<>();

  /** Whether the content starts as block 1 does: its number, length and count of blocks. */
  static boolean begins(UnwrappedBytes content) throws IOException {
    byte[] head = content.peek(SIGNATURE_BYTES);
    if (head.length < SIGNATURE_BYTES) {
      return false;
    }
    RecordFields start = new RecordFields("block 1", head, orderOf(head));
    return start.u8(0) == BASIC && start.u16(1) == BASIC_BYTES && start.u16(3) == BLOCKS;
  }

  private static ByteOrder orderOf(byte[] head) {
    return head[5] == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
  }

  HsdHeader(UnwrappedBytes content) throws IOException {
    byte[] basic = content.head(BASIC_BYTES);
    order = orderOf(basic);
    long declaredBytes = new RecordFields("block 1", basic, order).u32(70);
    if (declaredBytes > MAX_BYTES) {
      throw new BadInputException(
          "The file claims a header of " + declaredBytes + " bytes; the limit is " + MAX_BYTES);
    }
    headerBytes = (int) declaredBytes;
    split(new RecordFields("the header", content.head(headerBytes), order));
    checkData();
    content.checkLength(fileBytes());
  }

  private void split(RecordFields all) {
    int offset = 0;
    for (int number = 1; number <= BLOCKS; number++) {
      if (all.u8(offset) != number) {
        throw RecordFields.contradiction(
            "block " + number + " is not where the lengths before it say");
      }
      long length = number == ERRORS ? all.u32(offset + 1) : all.u16(offset + 1);
      blocks.add(all.slice("block " + number, offset, length));
      offset += (int) length;
    }
    if (offset != headerBytes) {
      throw RecordFields.contradiction("its blocks have " + offset + " bytes, not " + headerBytes);
    }
  }

  private void checkData() {
    Limits.checkImage(lines(), cols());
    if (block(DATA).u16(3) != Short.SIZE) {
      throw RecordFields.contradiction(
          block(DATA).u16(3) + " bits a pixel, where HSD always has 16");
    }
    if (block(DATA).u8(9) != 0) {
      throw new BadInputException(
          "The pixels are compressed behind a plain header (flag "
              + block(DATA).u8(9)
              + "), which fixedgrid does not read; use the file as JMA distributes it");
    }
    long dataBytes = block(BASIC).u32(74);
    if (dataBytes != fileBytes() - headerBytes) {
      throw RecordFields.contradiction(
          lines() + " x " + cols() + " pixels do not take " + dataBytes + " bytes");
    }
  }

  RecordFields block(int number) {
    return blocks.get(number - 1);
  }

  ByteOrder order() {
    return order;
  }

  int cols() {
    return block(DATA).u16(5);
  }

  /** Of this segment. */
  int lines() {
    return block(DATA).u16(7);
  }

  /** Where a row of this segment starts in the file. */
  long rowPosition(int row) {
    return headerBytes + (long) row * cols() * Short.BYTES;
  }

  long fileBytes() {
    return rowPosition(lines());
  }

  /** FLDK, or a region such as JP01 or R302. */
  String area() {
    return block(BASIC).text(38, 4);
  }

  boolean isFullDisk() {
    return area().equals("FLDK");
  }

  /** Counted from 1, in the disk or the region. */
  int firstLine() {
    return block(SEGMENT).u16(5);
  }

  Segment segment() {
    return new Segment(block(SEGMENT).u8(4), 1, block(SEGMENT).u8(3));
  }

  Scan scan(Instant slot) {
    String satellite = block(BASIC).text(6, 16);
    if (!satellite.matches("[A-Za-z][\\w -]*") || !area().matches("[A-Z0-9]{4}")) {
      throw new BadInputException(
          "The header is damaged: it names the satellite '"
              + satellite
              + "' and the area '"
              + area()
              + "'; fetch the file again");
    }
    String instrument = INSTRUMENTS.get(satellite);
    if (instrument == null) {
      throw new BadInputException(
          "The file is of the satellite '" + satellite + "', whose bands are not known");
    }
    return new Scan(satellite, instrument, isFullDisk() ? Scan.FULL_DISK : area(), slot);
  }
}
