package org.fixedgrid.read.screen;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PartReader;
import org.fixedgrid.read.scene.PixelRows;
import org.jspecify.annotations.Nullable;

/**
 * Masks the faults of one part. Each block of lines is judged together with the blocks above and
 * below it, so the result is the same whichever rows are asked for, by however many tasks.
 */
public final class ScreenedReader implements PartReader {
  private static final int BLOCK_ROWS = 2 * BadLines.MOST_LINES_FOR_A_SEAM;

  private final Part part;
  private final PartReader reader;
  private final ScreenLog log;
  private final Lines source;
  private final Contrast contrast;
  private final PixelTests pixelTests;
  private final StrayLight strayLight;
  private final ConstantBlocks constantBlocks;
  private final List<Line> held = new ArrayList<>();

  /** Whether a band is one that can be screened. Classes and derived products are not. */
  public static boolean suits(Band band) {
    return band.kind() == Kind.TEMPERATURE || band.kind() == Kind.REFLECTANCE;
  }

  /** {@code flags} are as {@link org.fixedgrid.read.scene.ProducerFlags#faults} gives them. */
  public ScreenedReader(Part part, PartReader reader, @Nullable PartReader flags, ScreenLog log) {
    this.part = part;
    this.reader = reader;
    this.log = log;
    source = new Lines(part, reader);
    contrast = Contrast.of(part.band());
    Daylight daylight = new Daylight(part);
    pixelTests = new PixelTests(part, flags);
    strayLight = new StrayLight(part, daylight);
    constantBlocks = new ConstantBlocks(part.band(), daylight);
  }

  @Override
  public PixelRows read(int row) throws IOException {
    int height = part.window().height();
    int first = row / BLOCK_ROWS * BLOCK_ROWS;
    hold(Math.max(0, first - BLOCK_ROWS), Math.min(height, first + 2 * BLOCK_ROWS));
    Map<Integer, List<Line.Mask>> masks = constantBlocks.masks(held);
    for (int i = 0; i < held.size(); i++) {
      if (!held.get(i).masks.isEmpty()) {
        masks.computeIfAbsent(i, unused -> new ArrayList<>()).addAll(held.get(i).masks);
      }
    }
    @Nullable Defect[] defects = BadLines.find(seams(masks));
    Map<Defect, Long> taken = new EnumMap<>(Defect.class);
    List<Line> lines = new ArrayList<>();
    long valid = 0;
    for (int i = first - held.get(0).row; i < held.size() && lines.size() < BLOCK_ROWS; i++) {
      Line line = held.get(i);
      List<Line.Mask> own = new ArrayList<>(masks.getOrDefault(i, List.of()));
      Defect defect = defects[i];
      if (defect != null) {
        own.add(new Line.Mask(defect, line.earth));
      }
      valid += line.validCount;
      lines.add(own.isEmpty() ? line : masked(line, own, taken));
    }
    log.put(part, first, valid, taken);
    return rows(first, lines);
  }

  private void hold(int first, int end) throws IOException {
    List<Line> passed =
        held.subList(0, (int) held.stream().filter(line -> line.row < first).count());
    passed.forEach(source::recycle);
    passed.clear();
    for (int row = first + held.size(); row < end; row++) {
      Line line = source.read(row);
      pixelTests.apply(line);
      strayLight.apply(line);
      constantBlocks.findRuns(line);
      held.add(line);
    }
  }

  /** Without the pixels that are masked already, lest a block cost its lines their good pixels. */
  private List<Seam> seams(Map<Integer, List<Line.Mask>> masks) {
    List<Line> lines = new ArrayList<>(held);
    masks.forEach((i, own) -> lines.set(i, held.get(i).without(own)));
    List<Seam> seams = new ArrayList<>(List.of(Seam.UNKNOWN));
    for (int i = 1; i < lines.size(); i++) {
      Line line = lines.get(i);
      boolean isAsRead =
          i > 1 && !masks.containsKey(i) && !masks.containsKey(i - 1) && !masks.containsKey(i - 2);
      Seam seam = isAsRead ? line.seam : null;
      if (seam == null) {
        seam = Seam.between(i > 1 ? lines.get(i - 2) : null, lines.get(i - 1), line, contrast);
        line.seam = isAsRead ? seam : null;
      }
      seams.add(seam);
    }
    return seams;
  }

  private static Line masked(Line line, List<Line.Mask> masks, Map<Defect, Long> taken) {
    float[] floats = line.floats == null ? null : line.floats.clone();
    Line copy = new Line(line.row, line.keys.clone(), line.table, floats, line.earth, line.inner);
    masks.sort(Comparator.comparing(Line.Mask::defect));
    for (Line.Mask mask : masks) {
      long pixels = 0;
      for (int col = mask.cols().first(); col < mask.cols().end(); col++) {
        pixels += Float.isNaN(copy.value(col)) ? 0 : 1;
        copy.keys[col] = line.table.missingCount();
      }
      if (floats != null) {
        Arrays.fill(floats, mask.cols().first(), mask.cols().end(), Float.NaN);
      }
      if (pixels > 0) {
        taken.merge(mask.defect(), pixels, Long::sum);
      }
    }
    return copy;
  }

  private static PixelRows rows(int first, List<Line> lines) {
    CountTable table = lines.get(0).table;
    if (lines.stream().allMatch(line -> line.floats == null && line.table.equals(table))) {
      return new PixelRows.Counts(
          first, lines.stream().map(line -> line.keys).toArray(short[][]::new), table);
    }
    return new PixelRows.Values(first, lines.stream().map(Line::values).toArray(float[][]::new));
  }

  @Override
  public void finish() throws IOException {
    reader.finish();
  }
}
