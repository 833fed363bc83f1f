package org.fixedgrid.read.scene;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;

/**
 * Which pixels of a scan some files hold, the finest first. Grids are compared by their scan
 * angles, which all copies of a scan share.
 */
public record Coverage(List<Patch> patches) implements Serializable {
  public static final Coverage NONE = new Coverage(List.of());

  /** One file's window. */
  public record Patch(String path, FixedGrid grid, Window window) implements Serializable {
    // In pixels: the centre of a coarse pixel can lie exactly on the edge of a fine one.
    private static final double ON_THE_EDGE = 1e-3;

    static Patch of(Part part) {
      return new Patch(part.file().path(), part.grid(), part.window());
    }

    /** The pixels of another patch whose centres lie in this one; none if this one is coarser. */
    private Window share(Patch other) {
      return stepUrad(grid) > stepUrad(other.grid) ? Window.EMPTY : overlap(other, 0);
    }

    /** {@code slack} widens this patch, in its own pixels. */
    private Window overlap(Patch other, double slack) {
      ScanLattice own = grid.lattice();
      ScanLattice theirs = other.grid.lattice();
      return Window.between(
              first(theirs.line(own.yRad(edge(window.firstLine()) - slack))),
              first(theirs.col(own.xRad(edge(window.firstCol()) - slack))),
              end(theirs.line(own.yRad(edge(window.endLine()) + slack))),
              end(theirs.col(own.xRad(edge(window.endCol()) + slack))))
          .intersection(other.window);
    }

    // Beyond a disk's image is only space, of which another grid may have a wider margin.
    private double edge(int index) {
      int size = grid.lattice().size();
      return index == 0 ? -size : index == size ? 2 * size : index - 0.5;
    }

    private static int first(double edge) {
      return (int) Math.ceil(edge - ON_THE_EDGE);
    }

    private static int end(double edge) {
      return (int) Math.floor(edge + ON_THE_EDGE) + 1;
    }
  }

  public Coverage {
    patches =
        patches.stream().sorted(Comparator.comparingLong(patch -> stepUrad(patch.grid))).toList();
  }

  public static Coverage of(Collection<Part> parts) {
    return new Coverage(parts.stream().map(Patch::of).toList());
  }

  /** How coarse a grid is; rounded, since formats write one resolution to different digits. */
  public static long stepUrad(FixedGrid grid) {
    return Math.round(Math.sqrt(grid.lattice().colStepUrad() * grid.lattice().lineStepUrad()));
  }

  /** Of patches that are as fine, this coverage's come first. */
  public Coverage plus(Coverage other) {
    return new Coverage(Stream.concat(patches.stream(), other.patches.stream()).toList());
  }

  /** Whether every pixel of the other is here too, as finely or more. */
  public boolean covers(Coverage other) {
    return other.patches.stream().allMatch(this::covers);
  }

  /** The pixels of this that lie in the other, however coarse that is. */
  Coverage within(Coverage other) {
    List<Patch> inside = new ArrayList<>();
    for (Patch patch : patches) {
      // A region's edge is rounded to whole pixels at each resolution.
      List<Window> shares =
          other.patches.stream()
              .map(each -> each.overlap(patch, each.grid.equals(patch.grid) ? 0 : 1))
              .filter(share -> !share.isEmpty())
              .toList();
      List<Window> left = List.of(patch.window);
      for (Window share : shares) {
        left = without(left, share);
      }
      for (Window window : left.isEmpty() ? List.of(patch.window) : shares) {
        inside.add(new Patch(patch.path, patch.grid, window));
      }
    }
    return new Coverage(inside);
  }

  /** If all of a part's pixels are here, the file that has most of them. */
  public Optional<String> fileCovering(Part part) {
    Patch wanted = Patch.of(part);
    return covers(wanted)
        ? patches.stream()
            .max(Comparator.comparingLong(patch -> patch.share(wanted).pixels()))
            .map(Patch::path)
        : Optional.empty();
  }

  private boolean covers(Patch wanted) {
    List<Window> left = List.of(wanted.window);
    for (int i = 0; i < patches.size() && !left.isEmpty(); i++) {
      Window share = patches.get(i).share(wanted);
      if (!share.isEmpty()) {
        left = without(left, share);
      }
    }
    return left.isEmpty();
  }

  private static List<Window> without(List<Window> windows, Window hole) {
    List<Window> left = new ArrayList<>();
    for (Window whole : windows) {
      Window cut = whole.intersection(hole);
      if (cut.isEmpty()) {
        left.add(whole);
      } else {
        left.add(
            Window.between(whole.firstLine(), whole.firstCol(), cut.firstLine(), whole.endCol()));
        left.add(Window.between(cut.endLine(), whole.firstCol(), whole.endLine(), whole.endCol()));
        left.add(Window.between(cut.firstLine(), whole.firstCol(), cut.endLine(), cut.firstCol()));
        left.add(Window.between(cut.firstLine(), cut.endCol(), cut.endLine(), whole.endCol()));
      }
    }
    left.removeIf(Window::isEmpty);
    return left;
  }
}
