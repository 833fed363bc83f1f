package org.fixedgrid.read.screen;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.fixedgrid.read.scene.Part;

/**
 * What screening took from one scene. It is kept by block of lines, so a block that two tasks
 * decode, or one task twice, counts once.
 */
public final class ScreenLog implements Serializable {
  private static final long serialVersionUID = 1;

  /** Past this share, the pixels that passed are more likely unfound faults than weather. */
  private static final double MOST_MASKED = 0.75;

  private final Map<Block, Counts> blocks = new HashMap<>();

  private record Block(String path, String locator, int firstRow) implements Serializable {}

  private record Counts(long valid, Map<Defect, Long> masked) implements Serializable {}

  void put(Part part, int firstRow, long valid, Map<Defect, Long> masked) {
    blocks.put(new Block(part.file().path(), part.locator(), firstRow), new Counts(valid, masked));
  }

  public ScreenLog plus(ScreenLog other) {
    blocks.putAll(other.blocks);
    return this;
  }

  /** Whether so little is left that the whole scene is to go. */
  public boolean isSpent() {
    long masked = total(byTests());
    return masked > 0 && masked >= MOST_MASKED * valid();
  }

  /** How many of the file's pixels went for each cause. */
  public Map<Defect, Long> masked() {
    Map<Defect, Long> masked = byTests();
    if (isSpent()) {
      masked.put(Defect.WHOLE_SCAN, valid() - total(masked));
    }
    return masked;
  }

  /** The pixels that had a value before screening. */
  public long valid() {
    return blocks.values().stream().mapToLong(Counts::valid).sum();
  }

  private Map<Defect, Long> byTests() {
    Map<Defect, Long> sums = new EnumMap<>(Defect.class);
    blocks
        .values()
        .forEach(block -> block.masked.forEach((test, n) -> sums.merge(test, n, Long::sum)));
    return sums;
  }

  private static long total(Map<Defect, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }
}
