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
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.text.Json;

/**
 * What one month of a dataset holds.
 *
 * @param scans in order of series and time
 * @param files in order of place
 */
public record Manifest(List<StoredScan> scans, List<ManifestFile> files) {
  public static final Manifest EMPTY = new Manifest(List.of(), List.of());

  private record Stored(
      List<StoredScan.Label> labels, List<Line> scans, List<ManifestFile> files) {}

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

  /** Whether a later manifest lacks one of these scans, or has fewer of its tiles. */
  public boolean isFullerThan(Manifest later) {
    Map<StoredScan.Id, Integer> tiles = new HashMap<>();
    later.scans.forEach(scan -> tiles.put(scan.id(), scan.tiles()));
    return scans.stream().anyMatch(scan -> tiles.getOrDefault(scan.id(), 0) < scan.tiles());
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
    return Json.gzipped(new Stored(List.copyOf(labels.keySet()), lines, files));
  }

  /** Empty if the file is not there. */
  public static Optional<Manifest> read(Storage storage, Path file) throws IOException {
    return ManifestList.read(
            storage, file, Stored.class, "delete it, and it will be made again from the data files")
        .map(
            stored ->
                new Manifest(
                    stored.scans.stream().map(line -> scan(line, stored.labels)).toList(),
                    stored.files));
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
