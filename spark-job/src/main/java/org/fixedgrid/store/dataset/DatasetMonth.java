package org.fixedgrid.store.dataset;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.ManifestList;
import org.fixedgrid.store.schema.DatasetKind;
import org.jspecify.annotations.Nullable;

/**
 * One month of a dataset: the data files that are there, beside what the list of manifests says.
 *
 * @param files in order of place
 * @param hasFolders whether anything is left of the month's folders of tiles
 * @param recorded null if the month has no manifest, as in the datasets of earlier releases
 * @param hasExpired whether it was deleted on purpose, so that its results are to stay
 */
public record DatasetMonth(
    YearMonth month,
    List<DataFile> files,
    boolean hasFolders,
    ManifestList.@Nullable Month recorded,
    boolean hasExpired) {
  public static final String UNLISTED = "is not in the manifest, so fixedgrid did not put it there";
  private static final int MAX_NAMED = 5;

  /** Of a month that is not on the storage. */
  public static DatasetMonth withoutFiles(YearMonth month, @Nullable ManifestList list) {
    return new DatasetMonth(
        month,
        List.of(),
        false,
        list == null ? null : list.month(month).orElse(null),
        list != null && list.hasExpired(month));
  }

  static DatasetMonth list(Storage storage, Path root, YearMonth month, @Nullable ManifestList list)
      throws IOException {
    DatasetMonth known = withoutFiles(month, list);
    List<DataFile> files = new ArrayList<>();
    boolean hasFolders = addFiles(storage, root, "month=" + month, files);
    files.sort(Comparator.comparing(DataFile::place));
    return new DatasetMonth(
        month, List.copyOf(files), hasFolders, known.recorded, known.hasExpired);
  }

  private static boolean addFiles(Storage storage, Path root, String folder, List<DataFile> files)
      throws IOException {
    boolean hasFolders = false;
    for (FileStatus entry : storage.list(new Path(root, folder))) {
      String name = entry.getPath().getName();
      if (entry.isDirectory() && name.matches("tile_[xy]=\\d+")) {
        hasFolders = true;
        addFiles(storage, root, folder + "/" + name, files);
      } else if (DataFile.NAME.matcher(name).matches()) {
        files.add(new DataFile(folder + "/" + name, entry.getLen()));
      }
    }
    return hasFolders;
  }

  /** Whether the month has gone as a whole: it has expired, was deleted or is not mounted. */
  public boolean isAbsent() {
    return hasExpired
        || (recorded != null && recorded.files() > 0 && files.isEmpty() && !hasFolders);
  }

  /** How many scans a repair found lost, which have not been written again. */
  public int lostScans() {
    return recorded == null || hasExpired ? 0 : recorded.lostScans();
  }

  /** Whether it has all that was ever committed to it. */
  public boolean isIntact() {
    return isWhole() && lostScans() == 0;
  }

  /** Whether its files are those of its manifest. Without one, all that shows is an empty file. */
  public boolean isWhole() {
    return recorded == null
        ? files.stream().allMatch(file -> file.bytes() > 0)
        : recorded.filesDigest().equals(DataFile.digest(files));
  }

  /**
   * Changes whenever the rows do. With a manifest it changes at no other time, and is known even
   * while the month is absent.
   */
  public String digest() {
    return recorded == null ? DataFile.digest(files) : recorded.saltedDigest();
  }

  /** What is wrong with each file that is not as in the manifest, by its place. */
  public SortedMap<String, String> faults(Optional<Manifest> manifest) {
    Map<String, Long> expected = new TreeMap<>();
    manifest.ifPresent(
        each -> each.files().forEach(file -> expected.put(file.place(), file.bytes())));
    SortedMap<String, String> faults = new TreeMap<>();
    for (DataFile file : files) {
      Long bytes = expected.remove(file.place());
      if (file.bytes() == 0) {
        faults.put(file.place(), "is empty");
      } else if (bytes != null && bytes != file.bytes()) {
        faults.put(file.place(), "has " + file.bytes() + " bytes, and should have " + bytes);
      } else if (bytes == null && manifest.isPresent()) {
        faults.put(file.place(), UNLISTED);
      }
    }
    expected.keySet().forEach(place -> faults.put(place, "is missing"));
    return faults;
  }

  /** Names what is wrong with a month that is not whole. */
  JobException loss(Storage storage, Path root, DatasetKind kind) throws IOException {
    Optional<Manifest> manifest =
        recorded == null
            ? Optional.empty()
            : Manifest.read(storage, new Path(root, recorded.manifest()));
    SortedMap<String, String> faults = faults(manifest);
    if (recorded != null && manifest.isEmpty()) {
      faults.put(
          recorded.manifest(), "is missing, and the data files are not those that it listed");
    }
    return new JobException(
        faults.entrySet().stream()
                .limit(MAX_NAMED)
                .map(fault -> root + "/" + fault.getKey() + " " + fault.getValue())
                .collect(Collectors.joining("; "))
            + (faults.size() > MAX_NAMED ? "; and " + (faults.size() - MAX_NAMED) + " more" : "")
            + (kind == DatasetKind.SCANS
                ? ". Restore it from a copy, or run check --repair and then harmonise"
                : ". Run " + kind + " again to mend it"));
  }
}
