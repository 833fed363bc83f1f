package org.fixedgrid.store.manifest;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.text.Json;

/**
 * The months of a dataset, with enough of each to tell without its manifest whether its files are
 * all there and whether its rows have changed.
 *
 * @param id stays with the dataset when it is moved or copied
 * @param months by YYYY-MM
 */
public record ManifestList(String id, SortedMap<String, Month> months) {
  public static final String FOLDER = "_manifests";
  public static final String FILE = FOLDER + "/list.json.gz";

  /**
   * One month. It stays in the list even if a commit leaves it without rows.
   *
   * @param manifest the place of its manifest, a name that is never used again
   * @param revision rises whenever its rows change
   * @param removals rises whenever a commit takes a scan, or tiles of one, out on purpose
   * @param digest as in {@link Manifest#digest}
   * @param filesDigest as in {@link DataFile#digest}
   */
  public record Month(
      String manifest,
      long revision,
      long removals,
      String digest,
      String filesDigest,
      int files,
      List<SeriesKey> series) {}

  /** Of a dataset that has had none. */
  public static ManifestList create() {
    return new ManifestList(UUID.randomUUID().toString(), new TreeMap<>());
  }

  /** Of a dataset whose format version has one. */
  public static ManifestList read(Storage storage, Path root) throws IOException {
    Path file = new Path(root, FILE);
    String advice =
        "restore it from a copy. To take the data files as they are instead, set format_version to 3 in "
            + DatasetInfo.FILE;
    return read(storage, file, ManifestList.class, advice)
        .orElseThrow(
            () ->
                new JobException(
                    "Cannot tell what the dataset should hold: "
                        + file
                        + " is missing; "
                        + advice));
  }

  static <T> Optional<T> read(Storage storage, Path file, Class<T> type, String advice)
      throws IOException {
    byte[] bytes;
    try {
      bytes = storage.read(file);
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
    try {
      return Optional.of(Json.readGzipped(bytes, type));
    } catch (IOException e) {
      throw new JobException(file + " is damaged; " + advice, e);
    }
  }

  public Optional<Month> month(YearMonth month) {
    return Optional.ofNullable(months.get(month.toString()));
  }

  /** With a month's new manifest, which is to be stored at a place. */
  public ManifestList with(YearMonth month, Manifest manifest, String place, boolean isRemoval) {
    String digest = manifest.digest();
    SortedMap<String, Month> all = new TreeMap<>(months);
    all.put(
        month.toString(),
        new Month(
            place,
            month(month).map(old -> old.revision + (old.digest.equals(digest) ? 0 : 1)).orElse(1L),
            month(month).map(Month::removals).orElse(0L) + (isRemoval ? 1 : 0),
            digest,
            DataFile.digest(manifest.dataFiles()),
            manifest.files().size(),
            manifest.scans().stream().map(StoredScan::series).distinct().toList()));
    return new ManifestList(id, all);
  }
}
