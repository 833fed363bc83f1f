package org.fixedgrid.io.archive;

import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.InputFile;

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

  /** Twice what gzip can reach, so a delivery of empty masks passes. */
  private static final int RATIO_OF_ALL_MEMBERS = 2000;

  /** As on Linux. */
  private static final int NAME_CHARS = 4096;

  /** Of an archive's directory, and of the paths of all its members, which are held in memory. */
  static final int DIRECTORY_BYTES = 96 << 20;

  private WrappingLimits() {}

  /** What the members of an archive may expand to, together. */
  static double ofAllMembers(InputFile archive) {
    InputFile.Member member = archive.member();
    return member == null
        ? Math.max(ANY_RATIO_BYTES, (double) RATIO_OF_ALL_MEMBERS * archive.bytes())
        : member.limitBytes();
  }

  static void checkShare(long expandedBytes, long shareBytes) {
    if (expandedBytes > shareBytes) {
      throw new BadInputException(
          "The file expands to more than its share of the limit for its archive, which is "
              + (ANY_RATIO_BYTES >> 20)
              + " MiB or "
              + RATIO_OF_ALL_MEMBERS
              + " times the archive's size; if it is no decompression bomb, unpack it first");
    }
  }

  static void checkNames(int nameChars, long allChars) {
    if (nameChars > NAME_CHARS) {
      throw new BadInputException(
          "The archive has a name longer than the limit of "
              + NAME_CHARS
              + " characters; pack it again with shorter ones");
    } else if (allChars > DIRECTORY_BYTES) {
      throw new BadInputException(
          "The archive's list of files is larger than the limit of "
              + (DIRECTORY_BYTES >> 20)
              + " MiB; unpack it first");
    }
  }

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
