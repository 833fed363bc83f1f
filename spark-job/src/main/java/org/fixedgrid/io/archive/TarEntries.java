package org.fixedgrid.io.archive;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveStructSparse;
import org.apache.commons.compress.archivers.tar.TarUtils;
import org.fixedgrid.io.storage.Content;
import org.fixedgrid.io.storage.ContentStream;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.InputFile.Member;
import org.jspecify.annotations.Nullable;

/** Walks a tar from header to header, without reading the files between them. */
final class TarEntries {
  static final int RECORD_BYTES = 512;

  private static final int END_BYTES = 2 * RECORD_BYTES;
  private static final int USUAL_BLOCK_BYTES = 20 * RECORD_BYTES;
  private static final int LARGEST_BLOCK_BYTES = 4 << 20;
  private static final int MAX_HEADER_BYTES = 1 << 20;

  private TarEntries() {}

  static boolean begins(byte[] head) {
    return TarArchiveInputStream.matches(head, head.length) || isHeader(head);
  }

  private static boolean isHeader(byte[] record) {
    try {
      return record.length == RECORD_BYTES && TarUtils.verifyCheckSum(record);
    } catch (IllegalArgumentException notANumber) {
      return false;
    }
  }

  /** {@code cut} says that the content is what could be expanded of a truncated file. */
  static void read(Content tar, boolean cut, ArchiveIndex index) {
    long position = 0;
    while (position <= tar.size()) {
      long header = afterZeros(tar, position);
      boolean isLast = header + RECORD_BYTES > tar.size();
      if (isLast && header == position) {
        if (cut) {
          distrust(index, position);
        }
        break;
      } else if (header > position && !isEnd(header - position, header)) {
        distrust(index, position);
        index.fail(
            "The archive is damaged or was never downloaded whole: it has only zeros from byte "
                + position
                + " to "
                + header
                + "; fetch it again");
        return;
      } else if (isLast) {
        return;
      }
      // Going on after an end, since tars may be joined end to end.
      long next = readEntry(tar, header, index);
      if (next < 0) {
        if (header == position) {
          distrust(index, position);
        }
        index.fail(
            "The archive is damaged or truncated: no file can be found from byte "
                + header
                + " on; fetch it again");
        return;
      }
      position = next;
    }
    index.fail(
        "The archive is truncated: it breaks off after " + tar.size() + " bytes; fetch it again");
  }

  // A tar has no checksum of a file, so only a sound header after it shows that it came whole.
  private static void distrust(ArchiveIndex index, long end) {
    index.distrustFrom(
        end - RECORD_BYTES, "The archive is damaged where this file ends; fetch it again");
  }

  /** A tar ends in two empty records, and is then padded to a whole block. */
  private static boolean isEnd(long zeros, long end) {
    long blockBytes = Math.min(LARGEST_BLOCK_BYTES, Long.lowestOneBit(end));
    return zeros <= END_BYTES + Math.max(USUAL_BLOCK_BYTES, blockBytes);
  }

  private static long afterZeros(Content tar, long from) {
    byte[] record = new byte[RECORD_BYTES];
    byte[] zeros = new byte[RECORD_BYTES];
    long position = from;
    while (position - from <= 2 * LARGEST_BLOCK_BYTES
        && tar.read(position, record, 0, RECORD_BYTES) == RECORD_BYTES
        && Arrays.equals(record, zeros)) {
      position += RECORD_BYTES;
    }
    return position;
  }

  /** Returns where the next header is due, or -1 if there is none here. */
  private static long readEntry(Content tar, long header, ArchiveIndex index) {
    Content headers =
        new Content.Slice(tar, header, Math.min(MAX_HEADER_BYTES, tar.size() - header));
    ContentStream in = new ContentStream(headers, RECORD_BYTES);
    TarArchiveEntry entry = isHeader(headers.head(RECORD_BYTES)) ? parse(in) : null;
    if (entry == null) {
      return -1;
    }
    long offset = header + in.position();
    long bytes = storedBytes(entry);
    if (!entry.isDirectory()) {
      add(entry, index.place(offset, bytes, Member.IN_TAR, 0), tar.size() - offset, index);
    }
    return offset + (Math.min(bytes, tar.size()) + RECORD_BYTES - 1) / RECORD_BYTES * RECORD_BYTES;
  }

  private static @Nullable TarArchiveEntry parse(ContentStream in) {
    try {
      TarArchiveEntry entry = new TarArchiveInputStream(in, "UTF-8").getNextTarEntry();
      return entry != null && entry.isCheckSumOK() ? entry : null;
    } catch (IOException damaged) {
      return null;
    }
  }

  private static long storedBytes(TarArchiveEntry entry) {
    if (entry.isPaxGNU1XSparse()) {
      // Its size counts the map of its holes, which has been read.
      return entry.getSparseHeaders().stream().mapToLong(TarArchiveStructSparse::getNumbytes).sum();
    }
    return entry.isDirectory() ? 0 : entry.getSize();
  }

  private static void add(TarArchiveEntry entry, Member place, long bytesLeft, ArchiveIndex index) {
    Optional<InputFile> same = entry.isLink() ? index.find(entry.getLinkName()) : Optional.empty();
    long bytes = place.storedBytes();
    if (same.isPresent()) {
      index.add(entry.getName(), same.get().bytes(), same.get().member(), same.get().fault());
    } else if (entry.isLink() || entry.isSymbolicLink()) {
      index.add(entry.getName(), 0, null, "The member is a link, which is not followed");
    } else if (entry.isSparse()) {
      index.add(entry.getName(), bytes, null, "The member is stored sparse; unpack it first");
    } else if (bytes > bytesLeft) {
      String fault =
          "The file is truncated: its archive breaks off after " + bytesLeft + " of its ";
      index.add(entry.getName(), bytes, null, fault + bytes + " bytes; fetch it again");
    } else {
      index.add(entry.getName(), bytes, place, null);
    }
  }
}
