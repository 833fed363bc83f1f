package org.fixedgrid.read.formats.fci;

import java.time.Duration;
import java.util.Arrays;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Segment;

/** FCI's services, by their codes in a file name. */
enum FciCoverage {
  FD(Scan.FULL_DISK, 600, 40),
  /** The northern quarter: chunks 29 to 40 of the disk, numbered anew. */
  Q4("rapid scan", 150, 12),
  /** One whole channel in each file. */
  AF("Africa", 600, 1),
  /** Any other, such as {@code xx}. Its period and its number of chunks are not stated. */
  SPECIAL("special scan", 600, 1);

  private final String sector;
  private final int periodSeconds;
  private final int chunks;

  FciCoverage(String sector, int periodSeconds, int chunks) {
    this.sector = sector;
    this.periodSeconds = periodSeconds;
    this.chunks = chunks;
  }

  static FciCoverage of(String code) {
    return Arrays.stream(values())
        .filter(each -> each.name().equals(code))
        .findFirst()
        .orElse(SPECIAL);
  }

  String sector() {
    return sector;
  }

  Duration period() {
    return Duration.ofSeconds(periodSeconds);
  }

  Segment segment(int chunk) {
    return chunks == 1 ? Segment.WHOLE : new Segment(chunk, 1, chunks);
  }

  /** More rows than one file can hold. Chunks differ in height, but by far less than half. */
  int mostRows(int diskLines) {
    return chunks == 1 ? diskLines : 2 * diskLines / FD.chunks;
  }

  /** The number of the chunk that holds a window, given that all are of nearly equal height. */
  int chunkAt(Window window, int diskLines) {
    int middleLine = window.firstLine() + window.height() / 2;
    return chunks - middleLine * FD.chunks / diskLines;
  }
}
