package org.fixedgrid.store.manifest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;

/**
 * One data file in a manifest.
 *
 * @param scans the first and the last of each run of the manifest's scans that have rows in it
 * @param tiles how many rows it has, by platform and tile_x
 */
public record ManifestFile(
    String place, long bytes, List<Integer> scans, Map<String, SortedMap<Integer, Integer>> tiles)
    implements Serializable {

  /** The places of its scans in the manifest, in rising order. */
  public IntStream scanNumbers() {
    return IntStream.range(0, scans.size() / 2)
        .flatMap(run -> IntStream.rangeClosed(scans.get(2 * run), scans.get(2 * run + 1)));
  }

  /** The same file in a manifest that numbers its scans in another way. */
  ManifestFile renumbered(int[] numbers) {
    BitSet own = new BitSet();
    scanNumbers().forEach(scan -> own.set(numbers[scan]));
    return new ManifestFile(place, bytes, runs(own), tiles);
  }

  static List<Integer> runs(BitSet numbers) {
    List<Integer> runs = new ArrayList<>();
    int first = numbers.nextSetBit(0);
    while (first >= 0) {
      int end = numbers.nextClearBit(first);
      runs.addAll(List.of(first, end - 1));
      first = numbers.nextSetBit(end);
    }
    return runs;
  }

  public DataFile file() {
    return new DataFile(place, bytes);
  }
}
