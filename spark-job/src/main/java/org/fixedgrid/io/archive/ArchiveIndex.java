package org.fixedgrid.io.archive;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.Content;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.InputFile.Member;
import org.jspecify.annotations.Nullable;

/** The files directly in one zip or tar, and what is wrong with it. */
final class ArchiveIndex {
  private final InputFile archive;
  private final boolean inPlace;
  private final List<InputFile> members = new ArrayList<>();
  private final Map<String, InputFile> latest = new HashMap<>();
  private final Map<String, Integer> uses = new HashMap<>();
  private @Nullable String fault;
  private long pathChars;

  private ArchiveIndex(InputFile archive, boolean inPlace) {
    this.archive = archive;
    this.inPlace = inPlace;
  }

  /** Empty if the content is no archive, whatever the file is called. */
  static Optional<ArchiveIndex> read(Unwrapping unwrapping, InputFile file) throws IOException {
    boolean isZip;
    try (Content content = unwrapping.archive(file)) {
      byte[] head = content.head(TarEntries.RECORD_BYTES);
      isZip = !TarEntries.begins(head);
      if (isZip && !ZipEntries.begins(head)) {
        return Optional.empty();
      } else if (!(content instanceof ExpandedContent)) {
        return Optional.of(new ArchiveIndex(file, true).fill(content, isZip, null));
      }
    }
    try (ExpandedArchives.Held content = unwrapping.expanded(file)) {
      return Optional.of(new ArchiveIndex(file, false).fill(content, isZip, content.cut()));
    }
  }

  private ArchiveIndex fill(Content content, boolean isZip, @Nullable String cut)
      throws IOException {
    if (isZip) {
      ZipEntries.read(content, this);
    } else {
      TarEntries.read(content, cut != null, this);
    }
    shareLimit();
    if (cut != null) {
      fault = cut;
    } else if (fault == null && members.isEmpty()) {
      fault = "The archive holds no files";
    }
    return this;
  }

  /** Each member may keep within the limits of one file, while all together fill a disk. */
  private void shareLimit() {
    double limitBytes = WrappingLimits.ofAllMembers(archive);
    double allBytes = Math.max(1, members.stream().mapToDouble(InputFile::bytes).sum());
    replaceMembers(
        file -> {
          double share = Math.max(1.0 / members.size(), file.bytes() / allBytes);
          Member member =
              Objects.requireNonNull(file.member()).limitedTo((long) (share * limitBytes));
          return new InputFile(
              file.path(), file.bytes(), file.modifiedMillis(), member, file.fault());
        });
  }

  private void replaceMembers(UnaryOperator<InputFile> change) {
    members.replaceAll(change);
    members.forEach(file -> latest.put(nameOf(file, Objects.requireNonNull(file.member())), file));
  }

  List<InputFile> members() {
    return members;
  }

  /** Why there may be more members than these. */
  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  /** The last member of this name, which is the one that unpacking would leave. */
  Optional<InputFile> find(String name) {
    return Optional.ofNullable(latest.get(tidy(name)));
  }

  /** A member's name within its archive. */
  static String nameOf(InputFile file, Member member) {
    return file.path().substring(file.path().indexOf('/', member.archive().path().length()) + 1);
  }

  Member place(long offset, long storedBytes, int zipMethod, long crc) {
    return new Member(archive, inPlace, offset, storedBytes, zipMethod, crc, 0);
  }

  void add(String rawName, long bytes, @Nullable Member place, @Nullable String memberFault) {
    pathChars += archive.path().length() + rawName.length();
    WrappingLimits.checkNames(rawName.length(), pathChars);
    String name = tidy(rawName);
    // What macOS adds to every archive.
    if (name.matches("(?s)(.*/)?(\\._[^/]*|\\.DS_Store)")) {
      return;
    }
    if (members.size() == WrappingLimits.MEMBERS) {
      throw tooManyMembers();
    }
    int use = uses.merge(name, 1, Integer::sum);
    String path = archive.path() + "!" + (use == 1 ? "" : use) + "/" + name;
    Member member = place == null ? place(0, 0, Member.IN_TAR, 0) : place;
    // A size of 0 would be reported as an empty file, in place of the fault.
    long size = memberFault == null ? bytes : Math.max(1, bytes);
    members.add(new InputFile(path, size, archive.modifiedMillis(), member, memberFault));
    latest.put(name, members.get(members.size() - 1));
  }

  /** Rejects the members that reach this offset, since no checksum vouches for their bytes. */
  void distrustFrom(long offset, String reason) {
    replaceMembers(
        file ->
            file.fault() == null
                    && file.member() != null
                    && file.member().offset() + file.member().storedBytes() > offset
                ? file.withFault(reason)
                : file);
  }

  void fail(String reason) {
    fault = reason;
  }

  static BadInputException tooManyMembers() {
    return new BadInputException(
        "The archive holds more than the limit of "
            + WrappingLimits.MEMBERS
            + " files; unpack it first");
  }

  private static String tidy(String name) {
    return name.replaceFirst("^(\\.?/)++", "");
  }
}
