package org.fixedgrid.io.archive;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.Content;
import org.jspecify.annotations.Nullable;

/** Reads the directory at the end of a zip. */
final class ZipEntries {
  private static final int END_SIGNATURE = 0x06054b50;
  private static final int END_BYTES = 22;
  private static final int COUNT_OFFSET = 10;
  private static final int MAX_COMMENT_BYTES = 0xFFFF;
  private static final int SEE_ZIP64 = 0xFFFF;
  // The library holds all entries before it shows any, and reads a few times for each.
  private static final int MAX_READS = 12 * WrappingLimits.MEMBERS;

  private final Content content;
  private int reads;
  private long bytesRead;

  private ZipEntries(Content content) {
    this.content = content;
  }

  static boolean begins(byte[] head) {
    return ZipArchiveInputStream.matches(head, head.length);
  }

  static void read(Content content, ArchiveIndex index) throws IOException {
    new ZipEntries(content).addTo(index);
  }

  private void addTo(ArchiveIndex index) throws IOException {
    int declared = declaredCount();
    try (ZipFile zip = new ZipFile(new SourceChannel(this::readCounted, content.size()))) {
      List<ZipArchiveEntry> entries = Collections.list(zip.getEntriesInPhysicalOrder());
      for (ZipArchiveEntry entry : entries) {
        if (!entry.isDirectory()) {
          index.add(
              entry.getName(),
              entry.getSize(),
              index.place(
                  entry.getDataOffset(),
                  entry.getCompressedSize(),
                  entry.getMethod(),
                  entry.getCrc()),
              fault(entry));
        }
      }
      // The library stops at a damaged entry without a word.
      if (declared != SEE_ZIP64 && declared != (entries.size() & 0xFFFF)) {
        index.fail(
            "The archive is damaged: its directory breaks off after "
                + entries.size()
                + " of "
                + declared
                + " entries; fetch it again");
      }
    }
  }

  private static @Nullable String fault(ZipArchiveEntry entry) {
    if (entry.getGeneralPurposeBit().usesEncryption()) {
      return "The member is encrypted; unpack it first";
    }
    return entry.isUnixSymlink() ? "The member is a link, which is not followed" : null;
  }

  private int readCounted(long position, byte[] buffer, int offset, int length) {
    if (++reads > MAX_READS) {
      throw ArchiveIndex.tooManyMembers();
    }
    bytesRead += length;
    WrappingLimits.checkNames(0, bytesRead);
    return content.read(position, buffer, offset, length);
  }

  private int declaredCount() {
    byte[] bytes = new byte[(int) Math.min(content.size(), END_BYTES + MAX_COMMENT_BYTES)];
    content.read(content.size() - bytes.length, bytes, 0, bytes.length);
    ByteBuffer tail = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = bytes.length - END_BYTES; at >= 0; at--) {
      if (tail.getInt(at) == END_SIGNATURE) {
        return Short.toUnsignedInt(tail.getShort(at + COUNT_OFFSET));
      }
    }
    throw new BadInputException(
        "The archive is truncated: it lacks the directory that ends a zip; fetch it again");
  }
}
