package org.fixedgrid.jobs.reconcile.merge;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fixedgrid.intercal.pixels.PixelRuns;
import org.fixedgrid.intercal.pixels.Scratch;

/**
 * The pixels of a tile that each satellite gives to the mosaic, in any band. Without blending, no
 * others need correcting, and they are about half of what the satellites see.
 */
final class WinningPixels {
  /** Few enough for all bands and their workings to stay in the processor's own cache. */
  private static final int BLOCK_PIXELS = 4096;

  /** Some of one platform's pixels, with room to correct them. */
  record Block(String platform, PixelRuns pixels, Scratch scratch) {}

  /** For each of the tile's stacks. */
  final List<BestViews> choices;

  /** To be taken one at a time, as they share their room. */
  final List<Block> blocks = new ArrayList<>();

  WinningPixels(List<BestViews> choices) {
    this.choices = choices;
    Map<String, BitSet> won = new TreeMap<>();
    for (BestViews best : choices) {
      for (int view = 0; view < best.platforms.size(); view++) {
        BitSet own = won.computeIfAbsent(best.platforms.get(view), unused -> new BitSet());
        best.pixelsOf(view).forEachRun((first, place, count) -> own.set(first, first + count));
      }
    }
    Map<Integer, Scratch> bySize = new HashMap<>();
    won.forEach(
        (platform, own) -> {
          for (PixelRuns pixels : PixelRuns.of(own).inBlocks(BLOCK_PIXELS)) {
            Scratch scratch = bySize.computeIfAbsent(pixels.pixels(), Scratch::new);
            blocks.add(new Block(platform, pixels, scratch));
          }
        });
  }
}
