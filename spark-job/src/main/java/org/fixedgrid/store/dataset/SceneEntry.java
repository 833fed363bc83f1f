package org.fixedgrid.store.dataset;

import java.io.Serializable;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Coverage.Patch;
import org.fixedgrid.read.scene.Scan;
import org.jspecify.annotations.Nullable;

/**
 * A line of the ledger: a scene whose rows are in the dataset. Release 1.0.0 wrote, and reads, the
 * first five fields.
 *
 * @param time the rows', in ISO 8601
 * @param areas the pixels that the rows were made from
 * @param beyondAreas whether they also hold pixels from release 1.0.0, of unknown place
 * @param revision how often the scene has been added to
 */
public record SceneEntry(
    String key,
    String time,
    long stepUrad,
    List<Integer> missingSegments,
    List<String> paths,
    @Nullable List<Area> areas,
    boolean beyondAreas,
    int revision)
    implements Serializable {
  private static final Pattern KEY =
      Pattern.compile(
          "(?s)([^|]*)\\|([^|]*)\\|(.*?)\\|(\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z)\\|(.*)\\|([^|]*)");

  /** A scene only ever gets finer, is added to, or loses gaps. */
  private static final Comparator<SceneEntry> OLDEST_FIRST =
      Comparator.comparingLong((SceneEntry entry) -> -entry.stepUrad)
          .thenComparingInt(SceneEntry::revision)
          .thenComparingInt(entry -> -entry.missingSegments.size());

  /** A window of a grid, from the file with this index among the paths. */
  public record Area(int file, String grid, int firstLine, int firstCol, int height, int width)
      implements Serializable {
    public static List<Area> of(Coverage coverage, List<String> paths) {
      Map<FixedGrid, String> names = new HashMap<>();
      return coverage.patches().stream()
          .map(
              patch ->
                  new Area(
                      paths.indexOf(patch.path()),
                      names.computeIfAbsent(patch.grid(), FixedGrid::toString),
                      patch.window().firstLine(),
                      patch.window().firstCol(),
                      patch.window().height(),
                      patch.window().width()))
          .toList();
    }
  }

  /** The fields of a {@link org.fixedgrid.read.scene.Scene#key}. */
  public record KeyFields(Scan scan, String band, String units) {}

  public static SceneEntry later(SceneEntry one, SceneEntry other) {
    return OLDEST_FIRST.compare(one, other) < 0 ? other : one;
  }

  /** Whether release 1.0.0 wrote it: its key may be one that no reader gives any more. */
  public boolean fromFirstRelease() {
    return areas == null;
  }

  public KeyFields keyFields() {
    Matcher fields = KEY.matcher(key);
    if (!fields.matches()) {
      throw new JobException("The ledger is damaged: it names a scene '" + key + "'");
    }
    return new KeyFields(
        new Scan(fields.group(1), fields.group(2), fields.group(3), Instant.parse(fields.group(4))),
        fields.group(5),
        fields.group(6));
  }

  public Coverage coverage() {
    Map<String, FixedGrid> grids = new HashMap<>();
    return areas == null
        ? Coverage.NONE
        : new Coverage(
            areas.stream()
                .map(
                    area ->
                        new Patch(
                            paths.get(area.file),
                            grids.computeIfAbsent(area.grid, FixedGrid::parse),
                            new Window(area.firstLine, area.firstCol, area.height, area.width)))
                .toList());
  }
}
