package org.fixedgrid.io.archive;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.fixedgrid.io.bzip2.Bzip2Stream;
import org.fixedgrid.io.storage.Content;

/** What may wrap a whole file, in one stream or in several joined end to end. */
enum Compression implements ExpandedContent.Decoder {
  GZIP,
  BZIP2,
  XZ;

  private static final int MAGIC_BYTES = 6;
  // Twice what xz -9 needs.
  private static final int XZ_MEMORY_KIB = 130 << 10;
  private static final int MARKER_BITS = 48;
  private static final int CHECKSUM_BITS = 32;
  private static final int TAIL_BYTES = (MARKER_BITS + CHECKSUM_BITS) / 8 + 1;

  /** By the content, whatever the file is called. */
  static Optional<Compression> of(Content content) {
    byte[] head = content.head(MAGIC_BYTES);
    if (head.length < MAGIC_BYTES) {
      return Optional.empty();
    } else if (head[0] == 0x1f && head[1] == (byte) 0x8b && head[2] == 8) {
      return Optional.of(GZIP);
    } else if (head[0] == 'B'
        && head[1] == 'Z'
        && head[2] == 'h'
        && head[3] >= '1'
        && head[3] <= '9') {
      return Optional.of(BZIP2);
    }
    return XZCompressorInputStream.matches(head, head.length) ? Optional.of(XZ) : Optional.empty();
  }

  @Override
  public String title() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public InputStream open(InputStream packed) throws IOException {
    return switch (this) {
      // Unlike Commons Compress's, it takes the zeros with which bsdtar and tapes pad a file.
      case GZIP -> new GZIPInputStream(packed, 1 << 16);
      case BZIP2 -> new Bzip2Stream(packed);
      case XZ -> new XZCompressorInputStream(packed, true, XZ_MEMORY_KIB);
    };
  }

  /** Finds a cut download without decompressing: bzip2 ends in a marker, a CRC and 0-7 bits. */
  boolean isSurelyCut(Content packed) {
    if (this != BZIP2) {
      return false;
    }
    byte[] bytes = new byte[TAIL_BYTES];
    packed.read(Math.max(0, packed.size() - TAIL_BYTES), bytes, 0, TAIL_BYTES);
    BigInteger tail = new BigInteger(1, bytes);
    for (int padding = 0; padding < 8; padding++) {
      long bits = tail.shiftRight(padding + CHECKSUM_BITS).longValue();
      if ((bits & ((1L << MARKER_BITS) - 1)) == Bzip2Stream.END_MARKER) {
        return false;
      }
    }
    return true;
  }
}
