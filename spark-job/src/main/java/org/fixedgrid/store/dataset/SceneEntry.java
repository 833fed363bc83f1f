package org.fixedgrid.store.dataset;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.io.Serializable;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Coverage.Patch;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.store.schema.ScanId;
import org.jspecify.annotations.Nullable;

/**
 * A line of the ledger: a scene whose rows are in the dataset. Release 1.0.0 wrote, and reads, the
 * first five fields.
 *
 * @param time the rows', in ISO 8601
 * @param areas the pixels that the rows were made from
 * @param beyondAreas whether they also hold pixels from release 1.0.0, of unknown place
 * @param revision how often the scene has been written again
 * @param generation how often it has been replaced, or brought back
 * @param stamps one for each path; null as releases before 1.2.0 wrote it, and so is {@code blank}
 * @param blank whether it gave no row
 */
public record SceneEntry(
    String key,
    String time,
    long stepUrad,
    List<Integer> missingSegments,
    List<String> paths,
    @Nullable List<Area> areas,
    boolean beyondAreas,
    int revision,
    int generation,
    @Nullable List<Stamp> stamps,
    @Nullable Boolean blank)
    implements Serializable {
  private static final Pattern KEY =
      Pattern.compile(
          "(?s)([^|]*)\\|([^|]*)\\|(.*?)\\|(\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z)\\|(.*)\\|([^|]*)");

  /** Until it is replaced, a scene only ever gets finer, is added to, or loses gaps. */
  private static final Comparator<SceneEntry> OLDEST_FIRST =
      Comparator.comparingInt(SceneEntry::generation)
          .thenComparingLong(entry -> -entry.stepUrad)
          .thenComparingInt(SceneEntry::revision)
          .thenComparingInt(entry -> -entry.missingSegments.size());

  /** An earlier release may have had another name for the platform. */
  public SceneEntry {
    int bar = Math.max(0, key.indexOf('|'));
    key = Platforms.named(key.substring(0, bar)) + key.substring(bar);
  }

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

  /**
   * What a file was like when it was read. Times count from 1970.
   *
   * @param bytes {@link #UNKNOWN} if a release before 1.2.0 read it, and so is {@code
   *     producedMillis}
   * @param modifiedMillis then the time of that commit
   */
  @JsonFormat(shape = JsonFormat.Shape.ARRAY)
  public record Stamp(long bytes, long modifiedMillis, long producedMillis)
      implements Serializable {
    public static final long UNKNOWN = -1;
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

  /** An entry without stamps gets those that the time of its commit gives. */
  SceneEntry committedAt(long millis) {
    return stamps != null
        ? this
        : new SceneEntry(
            key,
            time,
            stepUrad,
            missingSegments,
            paths,
            areas,
            beyondAreas,
            revision,
            generation,
            Collections.nCopies(paths.size(), new Stamp(Stamp.UNKNOWN, millis, Stamp.UNKNOWN)),
            blank);
  }

  /** Of one of its paths. */
  public Stamp stamp(String path) {
    return Objects.requireNonNull(stamps).get(paths.indexOf(path));
  }

  /** That of its rows. */
  public ScanId scanId() {
    KeyFields fields = keyFields();
    Scan scan = fields.scan;
    return new ScanId(
        scan.platform(),
        scan.instrument(),
        scan.sector(),
        fields.band,
        fields.units,
        Instant.parse(time));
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
