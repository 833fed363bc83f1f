package org.fixedgrid.io.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;

/** Lists a zip or tar like a folder, with the archives inside it. */
public final class ArchiveMembers {
  private final Storage storage;
  private final Predicate<InputFile> mayBeArchive;
  private final List<InputFile> found = new ArrayList<>();
  private long innerBytes;
  private long pathChars;

  private ArchiveMembers(Storage storage, Predicate<InputFile> mayBeArchive) {
    this.storage = storage;
    this.mayBeArchive = mayBeArchive;
  }

  /**
   * The files in an archive, or the file itself if it is none. An archive that is damaged or past a
   * limit is listed too, with its {@link InputFile#fault}, so that it is rejected by name.
   *
   * @param mayBeArchive which files are worth opening to see
   */
  public static List<InputFile> of(
      Storage storage, InputFile file, Predicate<InputFile> mayBeArchive) {
    ArchiveMembers listing = new ArchiveMembers(storage, mayBeArchive);
    try {
      listing.add(file);
      return listing.found;
    } catch (BadInputException pastALimit) {
      return List.of(file.withFault(String.valueOf(pastALimit.getMessage())));
    }
  }

  private void add(InputFile file) {
    if (found.size() >= WrappingLimits.MEMBERS) {
      throw ArchiveIndex.tooManyMembers();
    }
    pathChars += file.path().length();
    WrappingLimits.checkNames(0, pathChars);
    if (file.fault() != null || !mayBeArchive.test(file)) {
      found.add(file);
      return;
    }
    Optional<ArchiveIndex> index;
    try (Source source = new Source(storage, file)) {
      index = source.guard(source::index);
    } catch (BadInputException e) {
      found.add(file.withFault(String.valueOf(e.getMessage())));
      return;
    }
    if (index.isEmpty()) {
      found.add(file);
    } else if (file.archives().size() == WrappingLimits.ARCHIVES_DEEP) {
      throw new BadInputException(
          "The file nests archives deeper than the limit of "
              + WrappingLimits.ARCHIVES_DEEP
              + "; unpack it first");
    } else {
      // Each level of a bomb may keep within the ratio, while all together do not.
      if (file.member() != null) {
        innerBytes += index.get().members().stream().mapToLong(InputFile::bytes).sum();
        WrappingLimits.checkRatio(innerBytes, file.stored().bytes());
      }
      index.get().members().forEach(this::add);
      index.get().fault().map(file::withFault).ifPresent(found::add);
    }
  }
}
