package org.fixedgrid.source;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.LatLonGrid;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Target;

/**
 * A scene, or a share of its rows of tiles where there are too few scenes to occupy the cores.
 *
 * @param index of the scene in the list that was divided
 */
public record Piece(int index, Scene scene, int share, int shares) implements Serializable {
  // Work is measured in pixels, at some 20 ns each.
  private static final double FILE_PIXELS = 500_000;
  private static final double MIN_SHARE_PIXELS = 8e6;
  private static final double MAX_TASK_PIXELS = 120e6;

  /** Beyond this even one file's scenes are shared among tasks, as those of a long stack. */
  private static final double MAX_FILE_PIXELS = 500e6;

  /** Near the sub-satellite point, a degree on the ground is this wide. */
  private static final double URAD_PER_DEGREE = 3110;

  /** A task for each scene, for a reader that must judge all of a scene before it gives any. */
  static List<List<Piece>> whole(List<Scene> scenes) {
    return IntStream.range(0, scenes.size())
        .mapToObj(i -> List.of(new Piece(i, scenes.get(i), 0, 1)))
        .toList();
  }

  /** The pieces of each task. */
  public static List<List<Piece>> divide(List<Scene> scenes, Target target, int cores) {
    double[] work =
        scenes.stream()
            .mapToDouble(
                scene -> scene.layers().stream().mapToDouble(layer -> pixels(layer, target)).sum())
            .toArray();
    double total = Arrays.stream(work).sum();
    // Shares decode the rows where they meet twice, so a scene is split only for idle cores.
    double shareWork = Math.max(MIN_SHARE_PIXELS, total / (2.0 * cores));
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < work.length; i++) {
      Scene scene = scenes.get(i);
      // Layers would each be shared out in their own way.
      int rows = scene.beneath().isEmpty() ? target.gridFor(scene.grid()).tileRows() : 1;
      int shares = (int) Math.max(1, Math.min(rows, Math.round(work[i] / shareWork)));
      for (int share = 0; share < shares; share++) {
        pieces.add(new Piece(i, scene, share, shares));
      }
    }
    // With files enough, the bands of one stay in one task, which then fetches and unpacks it once.
    Map<InputFile, Integer> firstOfFile = new HashMap<>();
    int[] leaders = new int[work.length];
    for (int i = 0; i < work.length; i++) {
      int own = i;
      List<InputFile> files = scenes.get(i).parts().stream().map(Part::file).distinct().toList();
      leaders[i] = files.size() == 1 ? firstOfFile.computeIfAbsent(files.get(0), file -> own) : i;
    }
    boolean byFile = firstOfFile.size() >= 2 * cores;
    ToIntFunction<Piece> leader = piece -> byFile ? leaders[piece.index] : piece.index;
    Function<Piece, FixedGrid> grid = piece -> scenes.get(leader.applyAsInt(piece)).grid();
    // The largest first, and those with the same navigation together while it is cached.
    pieces.sort(
        Comparator.comparingInt((Piece piece) -> -grid.apply(piece).lines())
            .thenComparingInt(piece -> grid.apply(piece).hashCode())
            .thenComparingInt(Piece::share)
            .thenComparingInt(leader));

    List<List<Piece>> tasks = new ArrayList<>();
    double left = total;
    double room = 0;
    int lastLeader = -1;
    for (Piece piece : pieces) {
      double size = work[piece.index] / piece.shares;
      boolean staysWithFile =
          piece.shares == 1 && leader.applyAsInt(piece) == lastLeader && room > -MAX_FILE_PIXELS;
      lastLeader = leader.applyAsInt(piece);
      if ((room < size / 2 && !staysWithFile) || tasks.isEmpty()) {
        tasks.add(new ArrayList<>());
        // Tasks shrink toward the end, so that the cores finish together.
        room = Math.min(MAX_TASK_PIXELS, left / (2.0 * cores));
      }
      tasks.get(tasks.size() - 1).add(piece);
      room -= size;
      left -= size;
    }
    return tasks;
  }

  private static double pixels(Scene scene, Target target) {
    Grid grid = target.gridFor(scene.grid());
    double targetUrad =
        grid instanceof LatLonGrid latLon
            ? latLon.stepDeg() * URAD_PER_DEGREE
            : ((FixedGrid) grid).lattice().colStepUrad();
    double zoom = scene.grid().lattice().colStepUrad() / targetUrad;
    return scene.window().pixels() * Math.max(1, zoom * zoom) + FILE_PIXELS * scene.parts().size();
  }
}
