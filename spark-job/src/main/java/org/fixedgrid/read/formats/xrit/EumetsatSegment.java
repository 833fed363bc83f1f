package org.fixedgrid.read.formats.xrit;

import java.io.IOException;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.binary.UnwrappedBytes;
import org.fixedgrid.read.scene.Segment;

/** What the segments of MSG and Electro-L share: their identity, and companions beside them. */
final class EumetsatSegment {
  private static final int BITS = 10;

  private final Source source;
  private final EumetsatName name;
  private final RecordFields id;

  EumetsatSegment(Source source, XritHeader header, EumetsatName name) {
    if (header.bitsPerPixel() != BITS) {
      throw new BadInputException(
          "The image has "
              + header.bitsPerPixel()
              + " bits a pixel, but the prologue calibrates only the 10 of HRIT");
    }
    this.source = source;
    this.name = name;
    id = header.record(XritHeader.SEGMENT);
  }

  Instant slot() {
    return name.slot();
  }

  int craftId() {
    return id.u16(3);
  }

  /** The channel's index among a mission's bands, which the mission numbers from {@code first}. */
  int channel(List<String> bands, int first) {
    int index = bands.indexOf(name.band());
    if (index < 0 || id.u8(5) != first + index) {
      throw RecordFields.contradiction("channel " + id.u8(5) + " is not " + name.band());
    }
    return index;
  }

  Segment segment() {
    return new Segment(id.u16(6), id.u16(8), id.u16(10));
  }

  /** The prologue's data field, up to a length. */
  RecordFields prologue(int length) throws IOException {
    return companion("prologue", name.companion("PRO"), XritHeader.PROLOGUE_FILE, length);
  }

  /** The epilogue's data field, up to a length. */
  RecordFields epilogue(int length) throws IOException {
    return companion("epilogue", name.companion("EPI"), XritHeader.EPILOGUE_FILE, length);
  }

  private RecordFields companion(String kind, String file, int fileType, int length)
      throws IOException {
    Optional<Source> found = source.sibling(file);
    if (found.isEmpty()) {
      throw new BadInputException(
          "The segment needs its " + kind + ", " + file + ", in the same folder");
    }
    try (Source companion = found.get()) {
      return new RecordFields(
          "the " + kind,
          companion.guard(() -> data(companion, fileType, length)),
          name.isMsg() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    } catch (BadInputException e) {
      throw new BadInputException(
          "The segment's " + kind + ", " + file + ", cannot be used. " + e.getMessage(), e);
    }
  }

  private static byte[] data(Source companion, int fileType, int length) throws IOException {
    UnwrappedBytes content = UnwrappedBytes.of(companion);
    XritHeader header = XritHeader.read(content);
    if (header.fileType() != fileType) {
      throw new BadInputException("Its header is that of another kind of file");
    }
    if (header.namesAKey()) {
      throw DataField.encrypted();
    }
    byte[] data = content.bytes(header.headerBytes(), Math.min(length, header.dataBytes()));
    content.drain(header.fileBytes());
    return data;
  }
}
