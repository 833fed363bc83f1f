package org.fixedgrid.store.manifest;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.text.Json;

/**
 * What one month of a dataset holds.
 *
 * @param scans in order of series and time
 * @param files in order of place
 * @param former the scans that commits have changed or taken out, each when it had the most tiles
 */
public record Manifest(List<StoredScan> scans, List<ManifestFile> files, List<StoredScan> former) {
  public static final Manifest EMPTY = new Manifest(List.of(), List.of(), List.of());

  private record Stored(
      List<StoredScan.Label> labels,
      List<Line> scans,
      List<ManifestFile> files,
      List<Line> former) {}

  /** A scan as it is stored. It names its label by number, and its times count from 1970. */
  private record Line(
      int label,
      long timeMicros,
      long lastTileTimeMicros,
      int tiles,
      long digest,
      int firstTileY,
      int firstTileX,
      int tileRows,
      int tileCols) {}

  public List<DataFile> dataFiles() {
    return files.stream().map(ManifestFile::file).toList();
  }

  /** This month, remembering what an earlier manifest of it had. */
  public Manifest after(Manifest earlier) {
    Map<StoredScan.Id, Long> digests = new HashMap<>();
    scans.forEach(scan -> digests.put(scan.id(), scan.digest()));
    Stream<StoredScan> changed =
        earlier.scans.stream()
            .filter(scan -> !Objects.equals(digests.get(scan.id()), scan.digest()));
    return new Manifest(scans, files, fullest(Stream.concat(earlier.former.stream(), changed)));
  }

  /**
   * Every scan that the month has ever had, with the most tiles that it had. Only a loss, and no
   * commit, makes these fewer.
   */
  public List<StoredScan> everHeld() {
    return former.isEmpty() ? scans : fullest(Stream.concat(scans.stream(), former.stream()));
  }

  private static List<StoredScan> fullest(Stream<StoredScan> versions) {
    Map<StoredScan.Id, StoredScan> byId = new HashMap<>();
    versions.forEach(
        scan ->
            byId.merge(scan.id(), scan, (one, other) -> other.tiles() > one.tiles() ? other : one));
    return byId.values().stream().sorted(StoredScan.ORDER).toList();
  }

  /** The digest of each scan's rows on all its grids. */
  public Map<ScanId, Long> digests() {
    Map<ScanId, Long> digests = new HashMap<>();
    scans.forEach(scan -> digests.merge(scan.scanId(), scan.digest(), (one, other) -> one ^ other));
    return digests;
  }

  /** With a {@link ManifestList.Month#salt} in each scan's digest. */
  public Manifest salted(long salt) {
    return salt == 0
        ? this
        : new Manifest(
            scans.stream().map(scan -> scan.with(scan.tiles(), scan.digest() + salt)).toList(),
            files,
            former);
  }

  /** The same for the same rows, whichever files they are in. */
  public String digest() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    ByteBuffer numbers = ByteBuffer.allocate(3 * Long.BYTES);
    StoredScan.Label last = null;
    for (StoredScan scan : scans) {
      StoredScan.Label label = scan.label();
      if (last == null
          || !last.series().equals(label.series())
          || !last.sourceGrid().equals(label.sourceGrid())) {
        DigestUtils.updateDigest(
            digest, String.join("\n", label.series().fields()) + "\n" + label.sourceGrid());
      }
      last = label;
      numbers
          .clear()
          .putLong(Column.micros(scan.time()))
          .putLong(scan.tiles())
          .putLong(scan.digest());
      digest.update(numbers.array());
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /** As gzipped JSON. */
  public byte[] bytes() throws IOException {
    Map<StoredScan.Label, Integer> labels = new LinkedHashMap<>();
    List<Line> lines = lines(scans, labels);
    List<Line> formerLines = lines(former, labels);
    return Json.gzipped(new Stored(List.copyOf(labels.keySet()), lines, files, formerLines));
  }

  private static List<Line> lines(List<StoredScan> scans, Map<StoredScan.Label, Integer> labels) {
    List<Line> lines = new ArrayList<>();
    for (StoredScan scan : scans) {
      Window box = scan.tileBox();
      lines.add(
          new Line(
              labels.computeIfAbsent(scan.label(), unused -> labels.size()),
              Column.micros(scan.time()),
              Column.micros(scan.lastTileTime()),
              scan.tiles(),
              scan.digest(),
              box.firstLine(),
              box.firstCol(),
              box.height(),
              box.width()));
    }
    return lines;
  }

  /** Empty if the file is not there. */
  public static Optional<Manifest> read(Storage storage, Path file) throws IOException {
    return ManifestList.read(
            storage, file, Stored.class, "check --repair makes it again from the data files")
        .map(
            stored ->
                new Manifest(
                    stored.scans.stream().map(line -> scan(line, stored.labels)).toList(),
                    stored.files,
                    stored.former.stream().map(line -> scan(line, stored.labels)).toList()));
  }

  private static StoredScan scan(Line line, List<StoredScan.Label> labels) {
    return new StoredScan(
        labels.get(line.label),
        Instant.EPOCH.plus(line.timeMicros, ChronoUnit.MICROS),
        Instant.EPOCH.plus(line.lastTileTimeMicros, ChronoUnit.MICROS),
        line.tiles,
        line.digest,
        new Window(line.firstTileY, line.firstTileX, line.tileRows, line.tileCols));
  }
}
