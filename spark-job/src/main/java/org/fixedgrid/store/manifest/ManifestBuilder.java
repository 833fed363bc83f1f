package org.fixedgrid.store.manifest;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.schema.TimeSpan;
import org.jspecify.annotations.Nullable;

/**
 * Gathers files and their scans, of any months, as tasks write or survey them. Each scan is held
 * once, however many files it has rows in.
 */
public final class ManifestBuilder implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<StoredScan> scans = new ArrayList<>();
  private final List<ManifestFile> files = new ArrayList<>();
  private transient @Nullable Map<StoredScan.Id, Integer> numbers;
  private transient @Nullable Map<StoredScan.Label, StoredScan.Label> labels;

  /** The rows of one file. */
  public final class OpenFile {
    private final BitSet own = new BitSet();
    private final Map<String, SortedMap<Integer, Integer>> tiles = new TreeMap<>();

    public void add(StoredScan row) {
      own.set(ManifestBuilder.this.add(row));
      tiles
          .computeIfAbsent(row.series().platform(), unused -> new TreeMap<>())
          .merge(row.tileBox().firstCol(), 1, Integer::sum);
    }

    public void finish(DataFile file) {
      files.add(new ManifestFile(file.place(), file.bytes(), ManifestFile.runs(own), tiles));
    }
  }

  public OpenFile startFile() {
    return new OpenFile();
  }

  public ManifestBuilder add(ManifestBuilder other) {
    return add(new Manifest(other.scans, other.files, List.of()));
  }

  public ManifestBuilder add(Manifest other) {
    int[] ours = other.scans().stream().mapToInt(this::add).toArray();
    other.files().forEach(file -> files.add(file.renumbered(ours)));
    return this;
  }

  private int add(StoredScan part) {
    int number = numbers().computeIfAbsent(part.id(), unused -> scans.size());
    if (number == scans.size()) {
      scans.add(withSharedLabel(part));
    } else {
      StoredScan known = scans.get(number);
      scans.set(number, known.tiles() == 0 ? withSharedLabel(part) : known.plus(part));
    }
    return number;
  }

  /** Takes out files that were added before, given a manifest of those alone. */
  public ManifestBuilder remove(Manifest gone) {
    for (StoredScan part : gone.scans()) {
      Integer number = numbers().get(part.id());
      StoredScan rest = number == null ? null : scans.get(number).minus(part);
      if (number == null
          || rest == null
          || rest.tiles() < 0
          || (rest.tiles() == 0 && rest.digest() != 0)) {
        throw new JobException(
            "The rows of "
                + part.series().title()
                + " at "
                + part.time()
                + " are not those that the manifest lists; was a data file replaced by hand?");
      }
      scans.set(number, rest);
    }
    Set<DataFile> places = Set.copyOf(gone.dataFiles());
    files.removeIf(file -> places.contains(file.file()));
    return this;
  }

  /** Those that have a file. */
  public SortedSet<YearMonth> months() {
    return files.stream()
        .map(file -> file.file().month())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  public Manifest build(YearMonth month) {
    TimeSpan span = TimeSpan.of(month);
    List<Integer> order =
        IntStream.range(0, scans.size())
            .filter(i -> scans.get(i).tiles() > 0 && span.contains(scans.get(i).time()))
            .boxed()
            .sorted(Comparator.comparing(scans::get, StoredScan.ORDER))
            .toList();
    int[] sorted = new int[scans.size()];
    IntStream.range(0, order.size()).forEach(place -> sorted[order.get(place)] = place);
    return new Manifest(
        order.stream().map(scans::get).toList(),
        files.stream()
            .filter(file -> file.file().month().equals(month))
            .sorted(Comparator.comparing(ManifestFile::place))
            .map(file -> file.renumbered(sorted))
            .toList(),
        List.of());
  }

  private Map<StoredScan.Id, Integer> numbers() {
    if (numbers == null) {
      numbers = new HashMap<>();
      for (StoredScan scan : scans) {
        numbers.put(scan.id(), numbers.size());
      }
    }
    return numbers;
  }

  // Otherwise each of a month's scans would hold, and send, its own copy of the names.
  private StoredScan withSharedLabel(StoredScan scan) {
    labels = labels == null ? new HashMap<>() : labels;
    return new StoredScan(
        labels.computeIfAbsent(scan.label(), first -> first),
        scan.time(),
        scan.lastTileTime(),
        scan.tiles(),
        scan.digest(),
        scan.tileBox());
  }
}
