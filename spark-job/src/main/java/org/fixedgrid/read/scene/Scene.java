package org.fixedgrid.read.scene;

import static java.util.stream.Collectors.groupingBy;

import java.io.Serializable;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.jspecify.annotations.Nullable;

/**
 * One band of one scan.
 *
 * @param parts on its finest grid: segments, or windows that may overlap
 * @param beneath on each other grid, from fine to coarse, the parts that reach further
 * @param heights the band of the scan, on one grid, by which clouds are to be moved
 */
public record Scene(List<Part> parts, List<Scene> beneath, @Nullable Scene heights)
    implements Serializable {
  public Scene {
    parts =
        parts.stream().sorted(Comparator.comparingInt(part -> part.window().firstLine())).toList();
    beneath = List.copyOf(beneath);
  }

  /** From parts that are all on one grid. */
  public Scene(List<Part> parts) {
    this(parts, List.of());
  }

  public Scene(List<Part> parts, List<Scene> beneath) {
    this(parts, beneath, null);
  }

  public Scene withHeights(Scene other) {
    return new Scene(parts, beneath, other);
  }

  /** The same for every copy of a scene, whatever its file is called. The ledger keeps these. */
  public static String key(Scan scan, Band band) {
    return String.join(
        "|",
        scan.platform(),
        scan.instrument(),
        scan.sector(),
        scan.slot().toString(),
        band.name(),
        band.units());
  }

  public String key() {
    return key(scan(), band());
  }

  public Scan scan() {
    return parts.get(0).scan();
  }

  /** Without a packing if the parts have different ones, as when one was saved as floats. */
  public Band band() {
    Band band = parts.get(0).band();
    return parts.stream().allMatch(part -> Objects.equals(part.band().packing(), band.packing()))
        ? band
        : new Band(
            band.name(),
            band.units(),
            band.wavelengthUm(),
            band.kind(),
            null,
            band.byDefault(),
            band.meanings());
  }

  public String channel() {
    return Channels.BUILT_IN.of(scan(), band());
  }

  public FixedGrid grid() {
    return parts.get(0).grid();
  }

  /** The pixels of the full-disk grid that the parts span. */
  public Window window() {
    return parts.stream().map(Part::window).reduce(Window.EMPTY, Window::union);
  }

  /** A scene for each grid, from fine to coarse. */
  public List<Scene> layers() {
    return beneath.isEmpty()
        ? List.of(this)
        : Stream.concat(Stream.of(new Scene(parts)), beneath.stream()).toList();
  }

  /** The parts on all grids. */
  public List<Part> everyPart() {
    return beneath.isEmpty()
        ? parts
        : layers().stream().flatMap(layer -> layer.parts.stream()).toList();
  }

  /** The parts whose pixels are read for this scene: its own, and those of its heights. */
  public Stream<Part> partsRead() {
    return Stream.concat(everyPart().stream(), heights == null ? Stream.of() : heights.partsRead());
  }

  /** The pixels that can be written. Those beyond its heights cannot. */
  public Coverage coverage() {
    Coverage own = Coverage.of(everyPart());
    return heights == null ? own : own.within(heights.coverage());
  }

  /** The start of the scan. */
  public Instant time() {
    return everyPart().stream().map(Part::start).min(Comparator.naturalOrder()).orElseThrow();
  }

  public List<Integer> missingSegments() {
    Set<Integer> missing = new TreeSet<>();
    for (List<Part> series :
        everyPart().stream().filter(Part::isSegment).collect(groupingBy(Part::series)).values()) {
      Segment any = series.get(0).segment();
      IntStream.rangeClosed(any.first(), any.last())
          .filter(number -> series.stream().noneMatch(part -> part.segment().number() == number))
          .forEach(missing::add);
    }
    return List.copyOf(missing);
  }

  public boolean isComplete() {
    return missingSegments().isEmpty();
  }

  /** Of the parts that reach into a window, the one that holds its middle line, or the nearest. */
  public Part partAt(Window window) {
    int line = window.firstLine() + window.height() / 2;
    return Collections.min(
        parts,
        Comparator.comparing((Part part) -> part.window().intersection(window).isEmpty())
            .thenComparingInt(
                part ->
                    Math.max(
                        0,
                        Math.max(
                            part.window().firstLine() - line, line - part.window().endLine() + 1)))
            .thenComparingLong(part -> -part.window().intersection(window).pixels()));
  }

  /** Such as "GOES-16 ABI CONUS C13 2019-09-06T18:26:09.500Z". */
  @Override
  public String toString() {
    return String.join(
        " ",
        scan().platform(),
        scan().instrument(),
        scan().sector(),
        band().name(),
        time().toString());
  }
}
