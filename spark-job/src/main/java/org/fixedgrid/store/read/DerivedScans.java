package org.fixedgrid.store.read;

import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.LackingScans;
import org.fixedgrid.store.derive.ScanMatcher;
import org.fixedgrid.store.manifest.Manifest;
import org.fixedgrid.store.manifest.StoredScan;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TimeSpan;
import org.jspecify.annotations.Nullable;

/** What the manifests of a dataset would say if it held the bands of a derivation. */
final class DerivedScans {
  private final DatasetReader stored;
  private final Derivation derivation;
  private final LackingScans lacking = new LackingScans();
  private final Map<SeriesKey, List<Derivation.Output>> outputs = new HashMap<>();
  private @Nullable Month latest;

  /** A scan that is seen, and the stored ones that it is computed from. */
  private record Made(StoredScan scan, List<StoredScan> sources, boolean hasStandIns) {}

  private record Month(YearMonth month, List<Made> made, Manifest manifest) {}

  DerivedScans(DatasetReader stored, Derivation derivation) {
    this.stored = stored;
    this.derivation = derivation;
  }

  List<String> lacking() {
    return lacking.lines();
  }

  Stream<SeriesKey> series(SeriesKey of) {
    return outputs(of).stream().map(Derivation.Output::series);
  }

  private List<Derivation.Output> outputs(SeriesKey of) {
    return outputs.computeIfAbsent(of, derivation::outputs);
  }

  /** It lists no files: {@link #files} does. */
  Manifest manifest(YearMonth month) throws IOException {
    return month(month).manifest;
  }

  private Month month(YearMonth month) throws IOException {
    if (latest == null || !latest.month.equals(month)) {
      Manifest own = stored.manifest(month);
      List<StoredScan> beside = beside(month, own);
      ScanMatcher<StoredScan> matcher = matcher(own.scans(), beside);
      lacking.review(derivation, own.scans(), matcher, StoredScan::series, StoredScan::time);
      List<Made> made = made(own.scans(), matcher);
      List<StoredScan> scans = made.stream().map(Made::scan).toList();
      // A scan has changed if any of its inputs has, though the fullest of each may be the present
      // one.
      Set<ScanId> changed =
          own.former().stream().map(StoredScan::scanId).collect(Collectors.toSet());
      List<StoredScan> former =
          own.former().isEmpty()
              ? List.of()
              : made(own.everHeld(), matcher(own.everHeld(), beside)).stream()
                  .filter(
                      each ->
                          each.sources.stream()
                              .anyMatch(source -> changed.contains(source.scanId())))
                  .map(Made::scan)
                  .toList();
      latest = new Month(month, made, new Manifest(scans, List.of(), former));
    }
    return latest;
  }

  /** The scans of the months around that belong with this one's. Bands may straddle midnight. */
  private List<StoredScan> beside(YearMonth month, Manifest own) throws IOException {
    List<StoredScan> beside = new ArrayList<>();
    for (YearMonth other : List.of(month.minusMonths(1), month.plusMonths(1))) {
      TimeSpan near = TimeSpan.of(other).widened(Derivation.SAME_SCAN);
      if (own.scans().stream().anyMatch(scan -> near.contains(scan.time()))) {
        TimeSpan wanted = TimeSpan.of(month).widened(Derivation.SAME_SCAN);
        stored.manifest(other).scans().stream()
            .filter(scan -> wanted.contains(scan.time()))
            .forEach(beside::add);
      }
    }
    return beside;
  }

  private static ScanMatcher<StoredScan> matcher(List<StoredScan> own, List<StoredScan> beside) {
    return new ScanMatcher<>(
        Stream.concat(own.stream(), beside.stream()).toList(),
        StoredScan::series,
        StoredScan::time);
  }

  private List<Made> made(List<StoredScan> anchors, ScanMatcher<StoredScan> matcher) {
    List<Made> made = new ArrayList<>();
    for (StoredScan anchor : anchors) {
      for (Derivation.Output output : outputs(anchor.series())) {
        Map<String, StoredScan> inputs = matcher.inputs(output, anchor.time());
        if (output.isGivenBy(inputs.keySet())) {
          List<StoredScan> sources =
              Stream.concat(Stream.of(anchor), inputs.values().stream()).toList();
          long digest =
              sources.stream()
                  .mapToLong(StoredScan::digest)
                  .reduce(0, (sum, each) -> 31 * sum + each);
          made.add(
              new Made(
                  new StoredScan(
                      label(output, anchor.label()),
                      anchor.time(),
                      anchor.lastTileTime(),
                      anchor.tiles(),
                      digest,
                      anchor.tileBox()),
                  sources,
                  !output.isCopy() && output.required().isEmpty()));
        }
      }
    }
    made.sort(Comparator.comparing(Made::scan, StoredScan.ORDER));
    return made;
  }

  private static StoredScan.Label label(Derivation.Output output, StoredScan.Label anchor) {
    if (output.isCopy()) {
      return anchor;
    }
    List<@Nullable Packing> packings = new ArrayList<>(anchor.packings());
    packings.set(0, output.packing());
    return new StoredScan.Label(output.series(), null, anchor.sourceGrid(), packings);
  }

  /** The stored files that some of the scans which are seen are computed from. */
  List<PlannedFile> files(int index, YearMonth month, Predicate<StoredScan> wanted)
      throws IOException {
    Set<List<Object>> sources = new HashSet<>();
    Set<YearMonth> months = new TreeSet<>();
    month(month).made.stream()
        .filter(each -> wanted.test(each.scan))
        .flatMap(each -> each.sources.stream())
        .forEach(
            source -> {
              sources.add(List.of(source.series(), source.time()));
              months.add(TileLabel.monthOf(source.time()));
            });
    Map<List<Object>, Instant> starts = new HashMap<>();
    month(month).made.stream()
        .filter(each -> each.hasStandIns && wanted.test(each.scan))
        .forEach(
            each ->
                each.sources.stream()
                    .filter(source -> !source.time().equals(each.scan.time()))
                    .forEach(
                        source ->
                            starts.put(
                                List.of(each.scan.series(), source.time()), each.scan.time())));
    List<PlannedFile> files = new ArrayList<>();
    for (YearMonth each : months) {
      stored
          .files(index, each, scan -> sources.contains(List.of(scan.series(), scan.time())))
          .forEach(
              file ->
                  files.add(
                      new PlannedFile(
                          index,
                          file.file(),
                          file.times().widened(Derivation.SAME_SCAN),
                          file.wantedShare(),
                          file.tiles(),
                          starts)));
    }
    return files;
  }
}
