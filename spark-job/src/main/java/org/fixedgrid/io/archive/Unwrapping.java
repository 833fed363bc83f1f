package org.fixedgrid.io.archive;

import java.util.Optional;
import java.util.function.LongConsumer;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.Content;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.InputFile.Member;
import org.fixedgrid.io.storage.OutsideFailure;
import org.fixedgrid.io.storage.ReadAhead;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.io.storage.StoredContent;

/** Opens a file through the archives and compressions around it. */
record Unwrapping(Storage storage, OutsideFailure outside) {

  /** What the readers see; about {@code expectedBytes} of it will be read. */
  Content file(InputFile file, long expectedBytes) {
    return open(file, expectedBytes, false);
  }

  /** As {@link #file}, for what may be an archive: larger, and of use even if it is cut short. */
  Content archive(InputFile archive) {
    return open(archive, 0, true);
  }

  /** An archive that cannot be read in place, expanded once for all its members. */
  ExpandedArchives.Held expanded(InputFile archive) {
    return ExpandedArchives.hold(
        archive,
        () -> {
          try (Content content = archive(archive)) {
            if (content instanceof ExpandedContent expanded) {
              return expanded.salvage();
            }
            throw new BadInputException("The archive has changed since it was listed");
          }
        },
        outside);
  }

  private Content open(InputFile file, long expectedBytes, boolean isArchive) {
    if (file.fault() != null) {
      throw new BadInputException(file.fault());
    }
    long limitBytes = isArchive ? WrappingLimits.ARCHIVE_BYTES : WrappingLimits.FILE_BYTES;
    Member member = file.member();
    LongConsumer limit =
        bytes -> {
          WrappingLimits.checkSize(bytes, limitBytes);
          WrappingLimits.checkShare(bytes, member == null ? Long.MAX_VALUE : member.limitBytes());
        };
    Content content = packed(file);
    if (content.isRemote()) {
      // Above the slice, so that a member never fetches its neighbours.
      content = new ReadAhead(content, expectedBytes, outside);
    }
    try {
      if (member != null && member.zipMethod() != Member.IN_TAR) {
        WrappingLimits.checkSize(file.bytes(), limitBytes);
        WrappingLimits.checkRatio(file.bytes(), member.storedBytes());
        limit.accept(file.bytes());
        content =
            new ExpandedContent(content, new ZipDecoder(member, file.bytes()), limit, outside);
      }
      for (int depth = 0; ; depth++) {
        Optional<Compression> compression = Compression.of(content);
        if (compression.isEmpty()) {
          return content;
        } else if (depth == WrappingLimits.COMPRESSIONS_DEEP) {
          throw new BadInputException(
              "The file is compressed more than the limit of " + depth + " times; unpack it first");
        } else if (!isArchive && compression.get().isSurelyCut(content)) {
          throw ExpandedContent.breaksOff(compression.get(), content);
        }
        content = new ExpandedContent(content, compression.get(), limit, outside);
      }
    } catch (RuntimeException | Error e) {
      content.close();
      throw e;
    }
  }

  private Content packed(InputFile file) {
    Member member = file.member();
    if (member == null) {
      return new StoredContent(storage, file.hadoopPath(), file.bytes(), outside);
    }
    Content archive = member.inPlace() ? packed(member.archive()) : expanded(member.archive());
    return new Content.Slice(archive, member.offset(), member.storedBytes());
  }
}
