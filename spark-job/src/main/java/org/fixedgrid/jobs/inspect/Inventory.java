package org.fixedgrid.jobs.inspect;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.fixedgrid.read.scene.Rejection;

/**
 * All that inspect found, and the form of its JSON.
 *
 * @param scenes the first {@link #MAX_SCENES} among the files; {@code series} counts them all
 * @param passedOver sound files that hold no observation, such as forecasts
 */
public record Inventory(
    List<DatasetFacts> datasets,
    List<BandSeries> series,
    List<SceneFacts> scenes,
    List<Incomplete> incomplete,
    List<Rejection> rejected,
    List<Rejection> passedOver) {
  public static final int MAX_SCENES = 10_000;

  /** A dataset among the inputs. */
  public record DatasetFacts(
      String path,
      int formatVersion,
      String command,
      String layout,
      String partitionBy,
      Map<String, String> settings,
      int files,
      long bytes,
      List<String> absentMonths) {}

  /** One band of one scan, and its window of the full-disk grid. */
  public record SceneFacts(
      String platform,
      String sector,
      String band,
      Instant time,
      String format,
      String grid,
      int firstLine,
      int firstCol,
      int height,
      int width,
      List<String> paths) {}

  /** A scene that lacks segments. */
  public record Incomplete(String scene, List<Integer> missingSegments) {}
}
