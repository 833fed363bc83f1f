package org.fixedgrid.io.storage;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file as the listing saw it, on storage or inside an archive.
 *
 * @param path fully qualified and not percent-encoded; a member's is {@code archive!/name}, which
 *     is only ever text
 * @param bytes as stored, or as extracted from the archive; {@link Source#size} is the content's
 * @param fault why the listing already knows that the file cannot be used
 */
public record InputFile(
    String path, long bytes, long modifiedMillis, @Nullable Member member, @Nullable String fault)
    implements Serializable {
  private static final List<String> COMPRESSED = List.of(".bz2", ".gz", ".xz");

  /**
   * Where a file lies in its archive.
   *
   * @param inPlace false if the archive must be expanded to be read
   * @param offset in the archive's content, after any compression around all of it
   * @param zipMethod the number of a zip's compression method, or {@link #IN_TAR}
   * @param limitBytes its share of all that the stored file may expand to
   */
  public record Member(
      InputFile archive,
      boolean inPlace,
      long offset,
      long storedBytes,
      int zipMethod,
      long crc,
      long limitBytes)
      implements Serializable {
    public static final int IN_TAR = -1;

    public Member limitedTo(long bytes) {
      return new Member(archive, inPlace, offset, storedBytes, zipMethod, crc, bytes);
    }
  }

  public InputFile(String path, long bytes, long modifiedMillis) {
    this(path, bytes, modifiedMillis, null, null);
  }

  /** The name that the producer gave it: without folders, archives or an ending such as .gz. */
  public String name() {
    String name = path.substring(path.lastIndexOf('/') + 1);
    for (String ending : COMPRESSED) {
      int start = name.length() - ending.length();
      if (name.regionMatches(true, start, ending, 0, ending.length())) {
        return name.substring(0, start);
      }
    }
    return name;
  }

  /** The path from the stored file's name on, such as "a.nc.gz" or "order.tar!/2018/a.nc". */
  public String label() {
    return path.substring(stored().path.lastIndexOf('/') + 1);
  }

  /** The paths of the archives that hold it, from the inside out. */
  public List<String> archives() {
    List<String> paths = new ArrayList<>();
    for (Member in = member; in != null; in = in.archive.member) {
      paths.add(in.archive.path);
    }
    return paths;
  }

  /** The file on storage: this one, or the outermost archive. */
  public InputFile stored() {
    return member == null ? this : member.archive.stored();
  }

  public InputFile withFault(String reason) {
    return new InputFile(path, bytes, modifiedMillis, member, reason);
  }

  public Path hadoopPath() {
    return new Path(stored().path);
  }
}
