package org.fixedgrid.read.codec.jpegls;

import java.nio.ByteOrder;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.RecordFields;
import org.jspecify.annotations.Nullable;

/**
 * What the marker segments before the coded data say (T.87, annex C).
 *
 * @param t1 with {@code t2} and {@code t3}, the sizes at which a gradient goes up a grade
 * @param reset how many samples a context counts before it halves its sums
 */
record JpegLsFrame(int bits, int rows, int cols, int t1, int t2, int t3, int reset, int dataStart) {
  private static final int START_OF_IMAGE = 0xFFD8;
  private static final int START_OF_FRAME = 0xFFF7;
  private static final int PRESETS = 0xFFF8;
  private static final int START_OF_SCAN = 0xFFDA;
  private static final int FIRST_APPLICATION = 0xFFE0;
  private static final int LAST_APPLICATION = 0xFFEF;
  private static final int COMMENT = 0xFFFE;

  static JpegLsFrame parse(byte[] stream) {
    RecordFields all = new RecordFields("a JPEG-LS chunk", stream, ByteOrder.BIG_ENDIAN);
    if (all.u16(0) != START_OF_IMAGE) {
      throw JpegLsFilter.damaged("lacks its first marker");
    }
    RecordFields frame = null;
    RecordFields presets = null;
    for (int offset = 2; ; ) {
      int marker = all.u16(offset);
      RecordFields body = all.slice("a JPEG-LS marker", offset + 4, all.u16(offset + 2) - 2L);
      offset += 4 + body.length();
      if (marker == START_OF_SCAN && frame != null) {
        checkScan(frame, body);
        return of(frame, presets, offset);
      } else if (marker == START_OF_FRAME) {
        frame = body;
      } else if (marker == PRESETS && body.u8(0) == 1) {
        presets = body;
      } else if (marker != COMMENT && (marker < FIRST_APPLICATION || marker > LAST_APPLICATION)) {
        throw unsupported("the marker " + Integer.toHexString(marker) + " where it stands");
      }
    }
  }

  private static void checkScan(RecordFields frame, RecordFields scan) {
    if (frame.u8(5) != 1 || scan.u8(0) != 1) {
      throw unsupported("more than one component");
    }
    if (scan.u8(3) != 0) {
      throw unsupported("lossy coding");
    }
    if (scan.u8(2) != 0 || scan.u8(5) != 0) {
      throw unsupported("a palette or a point transform");
    }
  }

  private static JpegLsFrame of(RecordFields frame, @Nullable RecordFields presets, int dataStart) {
    int bits = frame.u8(0);
    if (bits < Byte.SIZE || bits > Short.SIZE) {
      throw unsupported(bits + " bits a sample");
    }
    int maxValue = (1 << bits) - 1;
    if (preset(presets, 0, maxValue) != maxValue) {
      throw unsupported("a greatest value that is not all ones");
    }
    // The defaults of C.2.4.1.1.
    int factor = (Math.min(maxValue, 4095) + 128) / 256;
    int t1 = preset(presets, 1, factor + 2);
    int t2 = preset(presets, 2, 4 * factor + 3);
    int t3 = preset(presets, 3, 17 * factor + 4);
    int reset = preset(presets, 4, 64);
    if (t1 > t2 || t2 > t3 || t3 > maxValue || reset < 3 || frame.u16(1) < 1 || frame.u16(3) < 1) {
      throw JpegLsFilter.damaged("has impossible parameters");
    }
    return new JpegLsFrame(bits, frame.u16(1), frame.u16(3), t1, t2, t3, reset, dataStart);
  }

  private static int preset(@Nullable RecordFields presets, int index, int byDefault) {
    int given = presets == null ? 0 : presets.u16(1 + 2 * index);
    return given == 0 ? byDefault : given;
  }

  private static BadInputException unsupported(String feature) {
    return new BadInputException(
        "A JPEG-LS chunk is damaged, or uses what fixedgrid does not read: " + feature);
  }

  int sampleBytes() {
    return bits > Byte.SIZE ? 2 : 1;
  }
}
