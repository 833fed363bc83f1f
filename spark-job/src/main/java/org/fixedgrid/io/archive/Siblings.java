package org.fixedgrid.io.archive;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.InputFile.Member;
import org.fixedgrid.io.storage.StoredContent;

/** Finds the file of a name that lies beside another, however either is wrapped. */
record Siblings(Unwrapping unwrapping) {
  private static final List<String> ENDINGS = List.of("", ".bz2", ".gz", ".xz");

  // Every segment in an archive looks for its prologue there.
  private static final Cache<InputFile, ArchiveIndex> INDEXES =
      Caffeine.newBuilder()
          .maximumWeight(WrappingLimits.MEMBERS)
          .<InputFile, ArchiveIndex>weigher((archive, index) -> index.members().size())
          .expireAfterAccess(Duration.ofMinutes(10))
          .build();

  /** In the same folder of the same archive, or else beside that archive. */
  Optional<InputFile> find(InputFile file, String name) throws IOException {
    for (String ending : ENDINGS) {
      Optional<InputFile> found = inFolderOf(file, name + ending);
      if (found.isPresent()) {
        return found;
      }
    }
    Optional<InputFile> zipped =
        index(inFolderOf(file, name + ".zip")).stream()
            .flatMap(zip -> zip.members().stream())
            .filter(member -> member.name().equals(name))
            .findFirst();
    return zipped.isPresent() || file.member() == null
        ? zipped
        : find(file.member().archive(), name);
  }

  private Optional<InputFile> inFolderOf(InputFile file, String name) throws IOException {
    Member member = file.member();
    if (member == null) {
      return StoredContent.find(
          unwrapping.storage(), new Path(folder(file.path()) + name), unwrapping.outside());
    }
    String wanted = folder(ArchiveIndex.nameOf(file, member)) + name;
    return index(Optional.of(member.archive())).flatMap(index -> index.find(wanted));
  }

  private Optional<ArchiveIndex> index(Optional<InputFile> archive) throws IOException {
    Optional<ArchiveIndex> index = archive.map(INDEXES::getIfPresent);
    if (archive.isPresent() && index.isEmpty()) {
      index = ArchiveIndex.read(unwrapping, archive.get());
      unwrapping.outside().throwIfAny();
      index.ifPresent(read -> INDEXES.put(archive.get(), read));
    }
    return index;
  }

  private static String folder(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }
}
