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
import org.jspecify.annotations.Nullable;

/**
 * The months of a dataset, with enough of each to tell without its manifest whether its files are
 * all there and whether its rows have changed.
 *
 * @param id stays with the dataset when it is moved or copied
 * @param months by YYYY-MM
 * @param expiredBefore the months before this one have been deleted on purpose; null if none have
 */
public record ManifestList(
    String id, SortedMap<String, Month> months, @Nullable String expiredBefore) {
  public static final String FOLDER = "_manifests";
  public static final String FILE = FOLDER + "/list.json.gz";

  /** For a list that cannot be read. */
  public static final String ADVICE =
      "restore it from a copy. To take the data files as they are instead, set format_version to 3 in "
          + DatasetInfo.FILE;

  /**
   * One month. It stays in the list even if a commit leaves it without rows.
   *
   * @param manifest the place of its manifest, a name that is never used again
   * @param revision rises whenever its rows change
   * @param salt rises if pixels change while no digest does, as when two of a tile change places
   * @param lostScans how many a repair found lost, and have not been written again
   * @param digest as in {@link Manifest#digest}
   * @param filesDigest as in {@link DataFile#digest}
   */
  public record Month(
      String manifest,
      long revision,
      long salt,
      int lostScans,
      String digest,
      String filesDigest,
      int files,
      List<SeriesKey> series) {

    /** Changes whenever the rows do. */
    public String saltedDigest() {
      return salt == 0 ? digest : digest + "-" + salt;
    }
  }

  /** Of a dataset that has had none. */
  public static ManifestList create() {
    return new ManifestList(UUID.randomUUID().toString(), new TreeMap<>(), null);
  }

  /** Of a dataset whose format version has one. */
  public static ManifestList read(Storage storage, Path root) throws IOException {
    Path file = new Path(root, FILE);
    return read(storage, file, ManifestList.class, ADVICE)
        .orElseThrow(
            () ->
                new JobException(
                    "Cannot tell what the dataset should hold: "
                        + file
                        + " is missing; "
                        + ADVICE));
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

  public boolean hasExpired(YearMonth month) {
    return expiredBefore != null && month.isBefore(YearMonth.parse(expiredBefore));
  }

  /** With this month and all before it expired. Their manifests still tell what they held. */
  public ManifestList expiring(YearMonth last) {
    return hasExpired(last) ? this : new ManifestList(id, months, last.plusMonths(1).toString());
  }

  /** With a month's new manifest, which is to be stored at a place. */
  public ManifestList with(YearMonth month, Manifest manifest, String place) {
    String digest = manifest.digest();
    Month old = month(month).orElse(new Month("", 0, 0, 0, "", "", 0, List.of()));
    return with(
        month,
        new Month(
            place,
            old.revision + (old.digest.equals(digest) ? 0 : 1),
            old.salt,
            old.lostScans,
            digest,
            DataFile.digest(manifest.dataFiles()),
            manifest.files().size(),
            manifest.scans().stream().map(StoredScan::series).distinct().toList()));
  }

  /** Of a month that is listed, and so is the next. */
  public ManifestList withNewSalt(YearMonth month) {
    Month old = month(month).orElseThrow();
    return with(
        month,
        new Month(
            old.manifest,
            old.revision + 1,
            old.salt + 1,
            old.lostScans,
            old.digest,
            old.filesDigest,
            old.files,
            old.series));
  }

  public ManifestList withLostScans(YearMonth month, int count) {
    Month old = month(month).orElseThrow();
    return with(
        month,
        new Month(
            old.manifest,
            old.revision,
            old.salt,
            count,
            old.digest,
            old.filesDigest,
            old.files,
            old.series));
  }

  private ManifestList with(YearMonth month, Month entry) {
    SortedMap<String, Month> all = new TreeMap<>(months);
    all.put(month.toString(), entry);
    return new ManifestList(id, all, expiredBefore);
  }
}
