package org.fixedgrid.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.ArchiveMembers;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.archive.Wrappings;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.testing.LocalFiles;

/** The input is a whole zip or tar. Its members are listed, and each is read to its end. */
record ArchiveTarget(boolean isZip, Path folder) implements Target {
  @Override
  public List<byte[]> seeds() throws IOException {
    List<Wrappings.Entry> entries =
        List.of(
            new Wrappings.Entry("a", new byte[700]),
            new Wrappings.Entry("b/" + "c".repeat(120), Wrappings.compress("gz", new byte[90])));
    return isZip
        ? List.of(
            Wrappings.zip(ZipEntry.STORED, entries), Wrappings.zip(ZipEntry.DEFLATED, entries))
        : List.of(Wrappings.tar(entries));
  }

  @Override
  public boolean accepts(byte[] input) throws IOException {
    InputFile archive = LocalFiles.input(Readers.replace(folder.resolve("input"), input));
    boolean isSound = true;
    for (InputFile member : ArchiveMembers.of(LocalFiles.STORAGE, archive, file -> true)) {
      try (Source source = new Source(LocalFiles.STORAGE, member)) {
        assertThat(source.size()).isLessThanOrEqualTo(256 << 20);
        isSound &= member.member() != null;
      } catch (BadInputException e) {
        assertThat(e.getMessage())
            .hasSizeGreaterThan(20)
            .doesNotContain("NullPointer", "IndexOutOfBounds");
        isSound = false;
      }
    }
    return isSound;
  }
}
