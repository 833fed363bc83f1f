package org.fixedgrid.jobs.harmonise;

import java.time.Instant;
import java.util.List;
import org.fixedgrid.read.scene.Fate;
import org.fixedgrid.read.scene.Rejection;
import org.jspecify.annotations.Nullable;

/**
 * What one run did; kept in the dataset's {@code _runs/}.
 *
 * @param fates how many of the listed files had each
 * @param scenesReplaced of those written, the ones that gained a fuller or finer copy
 * @param scenesCorrected of those written, the ones that a newer file replaced or brought back
 * @param scenesRestored of those written, the ones that had been lost or allowed back
 * @param newer the first few files that are newer than the dataset, each with its reason
 * @param scenesBlank of those written, the ones without a valid pixel
 * @param rejected the first few; all are in {@code _rejected/}
 * @param incomplete the first few
 * @param blank the first few
 * @param passedOver the first few files that their reader did not select, each with its reason
 * @param absentBands asked for, but in no input
 * @param shifts null without {@code --navigation}
 */
public record HarmoniseSummary(
    Instant started,
    double seconds,
    double planningSeconds,
    int batches,
    long filesListed,
    long filesUnselected,
    long filesAlreadyDone,
    long filesOpened,
    long filesRejected,
    long filesPassedOver,
    Fates fates,
    long inputBytes,
    long scenesWritten,
    long scenesReplaced,
    long scenesCorrected,
    long scenesRestored,
    long scenesAlreadyDone,
    long scenesIncomplete,
    long scenesBlank,
    long tiles,
    long outputFiles,
    long outputBytes,
    List<Rejection> rejected,
    List<String> newer,
    List<String> incomplete,
    List<String> blank,
    List<String> passedOver,
    List<String> absentBands,
    @Nullable Shifts shifts,
    Quality quality) {

  /**
   * What was wrong with the scans that were read.
   *
   * @param scenesScreened those from which --screen took any pixel
   * @param scenesBad those that it took whole or, without it, that have impossible values
   * @param bad the first few of them
   * @param markedBad the first few files that were used although their producer marks them as bad
   * @param caveats on the calibration of the imagers that were written
   */
  public record Quality(
      long scenesScreened,
      long pixelsScreened,
      long scenesBad,
      long filesMarkedBad,
      List<String> bad,
      List<String> markedBad,
      List<String> caveats) {}

  /**
   * The scenes written, by where their shift came from.
   *
   * @param rounded of those shifted, the ones that lost a fraction which bilinear would keep
   * @param unshifted the first few that got none, each with its reason
   */
  public record Shifts(
      long measured, long smoothed, long none, long rounded, List<String> unshifted) {}

  /** They add up to the files listed. */
  public record Fates(
      long written,
      long doneBefore,
      long copy,
      long companion,
      long notSelected,
      long waitingForSegments,
      long rejected,
      long newer,
      long removed,
      long expired) {
    public long of(Fate fate) {
      return switch (fate) {
        case WRITTEN -> written;
        case DONE_BEFORE -> doneBefore;
        case COPY -> copy;
        case COMPANION -> companion;
        case NOT_SELECTED -> notSelected;
        case WAITING -> waitingForSegments;
        case REJECTED -> rejected;
        case NEWER -> newer;
        case REMOVED -> removed;
        case EXPIRED -> expired;
      };
    }
  }

  /** False when no input held a scene that was asked for. */
  public boolean foundScenes() {
    return scenesWritten
            + scenesAlreadyDone
            + scenesIncomplete
            + filesAlreadyDone
            + fates.newer
            + fates.removed
            + fates.expired
        > 0;
  }
}
