package org.fixedgrid.jobs.demo;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.binary.RecordFields;

/**
 * Writes a scene as band B14 of Himawari-8, in Himawari Standard Data: ten segments for a full
 * disk, or one file of the region R301.
 *
 * <p>The format holds a step as a whole CFAC, so a step that is not one comes back rounded, by
 * under a part in a million. A region's file does not give the size of its disk: a reader finds the
 * same ground, but the same lines and columns only if the disk is as wide as Himawari's.
 */
public final class SyntheticHsd {
  private static final int DISK_SEGMENTS = 10;
  private static final Duration DISK_SCAN = Duration.ofSeconds(570);
  private static final int[] BLOCK_BYTES = {282, 50, 127, 139, 147, 259, 47, 61, 65, 47, 259};
  private static final int HEADER_BYTES = 1483;
  private static final DateTimeFormatter TIMELINE =
      DateTimeFormatter.ofPattern("uuuuMMdd_HHmm", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final double WAVELENGTH_UM = 11.2395;
  private static final double LIGHT = 299792458;
  private static final double PLANCK = 6.62606957e-34;
  private static final double BOLTZMANN = 1.3806488e-23;
  private static final double SCALE_K = PLANCK * LIGHT / (BOLTZMANN * WAVELENGTH_UM * 1e-6);
  private static final double RADIANCE_SCALE =
      2 * PLANCK * LIGHT * LIGHT / Math.pow(WAVELENGTH_UM * 1e-6, 5) * 1e-6;
  // Two bits more than the real band: up to 360 K, in steps of 0.01 K at 290 K.
  private static final int VALID_BITS = 14;
  private static final double GAIN = -0.0012;
  private static final double OFFSET = -GAIN * (1 << VALID_BITS);
  private static final short ERROR_COUNT = (short) 65535;
  private static final short OUTSIDE_COUNT = (short) 65534;

  private final SyntheticScene scene;
  private final Window window;
  private final boolean fullDisk;
  private final int segments;

  private SyntheticHsd(SyntheticScene scene) {
    if (scene.grid().definition() != Definition.CGMS) {
      throw new IllegalArgumentException("HSD holds only CGMS grids, not " + scene.grid());
    }
    this.scene = scene;
    this.window = scene.window();
    this.fullDisk = window.equals(scene.grid().window());
    this.segments = fullDisk ? Math.min(DISK_SEGMENTS, window.height()) : 1;
  }

  /** Makes the folder if need be, and returns the files from north to south. */
  public static List<Path> write(Path folder, SyntheticScene scene) throws IOException {
    return new SyntheticHsd(scene).writeSegments(folder, "", out -> out);
  }

  /** As {@link #write}, with each file wrapped in bzip2. */
  public static List<Path> writeBzip2(Path folder, SyntheticScene scene) throws IOException {
    // JMA's own full disks come in small blocks too.
    return new SyntheticHsd(scene)
        .writeSegments(folder, ".bz2", out -> new BZip2CompressorOutputStream(out, 1));
  }

  private interface Wrapper {
    OutputStream around(OutputStream out) throws IOException;
  }

  private List<Path> writeSegments(Path folder, String suffix, Wrapper wrapper) throws IOException {
    Files.createDirectories(folder);
    List<Path> files = new ArrayList<>();
    for (int number = 1; number <= segments; number++) {
      Path file = folder.resolve(name(number) + suffix);
      try (OutputStream plain = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
          OutputStream out = wrapper.around(plain)) {
        out.write(header(number));
        for (int row = firstRow(number); row < firstRow(number + 1); row++) {
          out.write(counts(scene.kelvinAlong(window.firstLine() + row)));
        }
      }
      files.add(file);
    }
    return files;
  }

  private String area() {
    return fullDisk ? "FLDK" : "R301";
  }

  private String name(int number) {
    return String.format(
        Locale.ROOT,
        "HS_H08_%s_B14_%s_R20_S%02d%02d.DAT",
        TIMELINE.format(scene.start()),
        area(),
        number,
        segments);
  }

  private int firstRow(int number) {
    return (number - 1) * window.height() / segments;
  }

  private double mjdOf(int row) {
    Instant time = scene.start().plus(DISK_SCAN.multipliedBy(row).dividedBy(scene.grid().lines()));
    return RecordFields.toMjd(time);
  }

  private static byte[] counts(float[] kelvin) {
    ByteBuffer row = ByteBuffer.allocate(kelvin.length * 2).order(ByteOrder.LITTLE_ENDIAN);
    for (float each : kelvin) {
      row.putShort(Float.isNaN(each) ? ERROR_COUNT : count(each));
    }
    return row.array();
  }

  private static short count(float kelvin) {
    double radiance = RADIANCE_SCALE / (Math.exp(SCALE_K / kelvin) - 1);
    long count = Math.round((radiance - OFFSET) / GAIN);
    if (count < 0 || count >= 1 << VALID_BITS) {
      throw new IllegalArgumentException("The band cannot hold " + kelvin + " K");
    }
    return (short) count;
  }

  private byte[] header(int number) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    List<ByteBuffer> blocks = new ArrayList<>();
    int offset = 0;
    for (int length : BLOCK_BYTES) {
      ByteBuffer block = header.slice(offset, length).order(ByteOrder.LITTLE_ENDIAN);
      blocks.add(block.put((byte) (blocks.size() + 1)).putShort((short) length));
      offset += length;
    }
    int first = firstRow(number);
    int last = firstRow(number + 1) - 1;
    basic(blocks.get(0), number, first, last);
    blocks.get(1).putShort((short) 16).putShort((short) window.width());
    blocks.get(1).putShort((short) (last - first + 1));
    projection(blocks.get(2));
    Viewpoint viewpoint = scene.grid().viewpoint();
    blocks.get(3).putDouble(mjdOf(first)).putDouble(viewpoint.lonDeg()).putDouble(0);
    blocks.get(3).putDouble(viewpoint.distanceM() / 1000).putDouble(viewpoint.lonDeg());
    calibration(blocks.get(4));
    blocks.get(6).put((byte) segments).put((byte) number).putShort((short) (first + 1));
    blocks.get(8).putShort((short) 2).putShort((short) (first + 1)).putDouble(mjdOf(first));
    blocks.get(8).putShort((short) (last + 1)).putDouble(mjdOf(last));
    blocks.get(10).put(ascii(SyntheticScene.LABEL));
    return header.array();
  }

  private void basic(ByteBuffer block, int number, int first, int last) {
    String timeline = TIMELINE.format(scene.start());
    block.putShort((short) BLOCK_BYTES.length);
    block.put(6, ascii("Himawari-8")).put(22, ascii("SYNTHETIC")).put(38, ascii(area()));
    block.putShort(44, Short.parseShort(timeline.substring(timeline.indexOf('_') + 1)));
    block.putDouble(46, mjdOf(first)).putDouble(54, mjdOf(last));
    block.putDouble(62, mjdOf(scene.grid().lines()));
    block.putInt(70, HEADER_BYTES).putInt(74, (last - first + 1) * window.width() * 2);
    block.put(82, ascii("1.3")).put(114, ascii(name(number)));
  }

  private void projection(ByteBuffer block) {
    Viewpoint viewpoint = scene.grid().viewpoint();
    ScanLattice lattice = scene.grid().lattice();
    double distanceKm = viewpoint.distanceM() / 1000;
    double aKm = viewpoint.equatorialRadiusM() / 1000;
    double bKm = viewpoint.polarRadiusM() / 1000;
    double ratio = bKm * bKm / (aKm * aKm);
    block.putDouble(viewpoint.lonDeg());
    block.putInt(factor(lattice.colStepUrad())).putInt(factor(lattice.lineStepUrad()));
    block.putFloat((float) (lattice.centreCol() - window.firstCol() + 1));
    block.putFloat((float) (lattice.centreLine() - window.firstLine() + 1));
    block.putDouble(distanceKm).putDouble(aKm).putDouble(bKm);
    block.putDouble(1 - ratio).putDouble(ratio).putDouble(1 / ratio);
    block.putDouble(distanceKm * distanceKm - aKm * aKm);
  }

  private static int factor(double stepUrad) {
    return (int) Math.round(ScanLattice.stepUradOf(1) / stepUrad);
  }

  private static void calibration(ByteBuffer block) {
    block.putShort((short) 14).putDouble(WAVELENGTH_UM).putShort((short) VALID_BITS);
    block.putShort(ERROR_COUNT).putShort(OUTSIDE_COUNT).putDouble(GAIN).putDouble(OFFSET);
    // The band has no width, so its correction is the identity in both directions.
    block.putDouble(43, 1).putDouble(67, 1);
    block.putDouble(83, LIGHT).putDouble(91, PLANCK).putDouble(99, BOLTZMANN);
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
