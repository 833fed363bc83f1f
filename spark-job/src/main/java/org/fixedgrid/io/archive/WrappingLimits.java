package org.fixedgrid.io.archive;

import org.fixedgrid.error.BadInputException;

/** What no real delivery exceeds, and a decompression bomb soon does. */
final class WrappingLimits {
  /** One file, expanded. An uncompressed ABI full disk at 500 m is 1.4 GB. */
  static final long FILE_BYTES = 4L << 30;

  /** One archive that must be expanded whole to be read, such as a .tar.gz. */
  static final long ARCHIVE_BYTES = 64L << 30;

  static final int MEMBERS = 250_000;
  static final int ARCHIVES_DEEP = 3;
  static final int COMPRESSIONS_DEEP = 2;

  // An empty mask shrinks almost to nothing, so a small file may expand by any factor.
  private static final long ANY_RATIO_BYTES = 256 << 20;
  private static final int RATIO = 200;

  private WrappingLimits() {}

  static void checkSize(long expandedBytes, long limitBytes) {
    if (expandedBytes > limitBytes) {
      throw new BadInputException(
          "The file expands to more than the limit of "
              + (limitBytes >> 30)
              + " GiB; unpack it first");
    }
  }

  static void checkRatio(long expandedBytes, long storedBytes) {
    if (expandedBytes > ANY_RATIO_BYTES && expandedBytes / RATIO > storedBytes) {
      throw new BadInputException(
          "The file expands to more than "
              + (ANY_RATIO_BYTES >> 20)
              + " MiB and to more than the limit of "
              + RATIO
              + " times its size; if it is no decompression bomb, unpack it first");
    }
  }
}
