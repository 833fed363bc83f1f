package org.fixedgrid.jobs.reconcile.correct;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.fixedgrid.intercal.limb.CloudDepth;
import org.fixedgrid.intercal.limb.ElmerTable;
import org.fixedgrid.intercal.limb.LimbAxis;
import org.fixedgrid.intercal.limb.LimbCells;
import org.fixedgrid.intercal.limb.LimbFit;
import org.fixedgrid.intercal.limb.LimbGuide;
import org.fixedgrid.intercal.limb.LimbSurface;
import org.fixedgrid.intercal.limb.SlantPaths;
import org.fixedgrid.intercal.limb.TableChoice;
import org.fixedgrid.intercal.pair.Warning;
import org.fixedgrid.intercal.spectral.SpectralFit;
import org.fixedgrid.jobs.reconcile.match.SourceScan;
import org.fixedgrid.jobs.reconcile.match.TileLatitudes;
import org.jspecify.annotations.Nullable;

/**
 * One satellite's infrared bands over a tile: first made the reference's, then brought to nadir.
 */
final class CorrectedBands {
  /** Stands for any window band's darkening in clear air, which is not to be taken for cloud. */
  private static final String WINDOW_TABLE = "ABI 14";

  private static final String NOT_IN_SAMPLE =
      "The fits were frozen on a record without these, and leave them alone; a new --out fits anew";

  private final Corrector corrector;
  private final PlatformPixels seen;
  private final String platform;
  private final LocalDate day;
  private final boolean windowed;
  private final Consumer<Warning> warnings;
  private final Map<String, float[]> adjusted = new HashMap<>();
  private final Map<String, float[]> finished = new HashMap<>();
  private @Nullable LimbCells windowCells;

  CorrectedBands(Corrector corrector, PlatformPixels seen, Consumer<Warning> warnings) {
    this.corrector = corrector;
    this.seen = seen;
    this.platform = seen.platform();
    this.day = seen.place().day();
    this.windowed = !Collections.disjoint(seen.channels(), CloudDepth.WINDOWS);
    this.warnings = warnings;
  }

  float[] values(String channel) {
    CorrectionSettings.Limb limb = corrector.settings().limb();
    return limb == null
        ? adjusted(channel)
        : finished.computeIfAbsent(
            channel, limb == CorrectionSettings.Limb.TABLE ? this::byTable : this::byFit);
  }

  private float[] adjusted(String channel) {
    return corrector.settings().spectral() && !platform.equals(corrector.fits().reference())
        ? adjusted.computeIfAbsent(channel, this::asTheReference)
        : seen.kelvins(channel);
  }

  private float[] asTheReference(String channel) {
    SpectralFit fit = corrector.spectralOf(platform, channel);
    if (fit == null) {
      explain(channel, corrector.fits().spectralRefusals(), platform);
      return seen.kelvins(channel);
    }
    return fit.apply(
        seen.channels(),
        seen::kelvins,
        seen.scratch(),
        () ->
            warning(
                channel,
                "Where another band was missing, the spectral adjustment is a line in the band's"
                    + " own temperature"));
  }

  private float[] byTable(String channel) {
    SourceScan.Id scan = seen.view(channel).first().scan().id();
    TableChoice table =
        corrector.tableOf(channel, platform, scan.instrument(), scan.band()).orElse(null);
    if (table == null) {
      warning(
          channel,
          "No limb table exists or can soundly be borrowed; --limb fit needs none. Not corrected"
              + " for the limb");
      return adjusted(channel);
    }
    if (table.borrowed()) {
      warning(
          channel,
          "These have no limb table, and borrow that of a like band (see biases/limb.parquet)");
    }
    float[] values =
        surface(table.name())
            .correct(adjusted(channel), windowCells(), seen.paths(channel), maxZenithDeg());
    return lacks(values, adjusted(channel)) ? withoutWindow(channel, values) : values;
  }

  private float[] byFit(String channel) {
    float[] values = null;
    boolean splitServes = false;
    for (LimbFit fit : corrector.limbOf(channel)) {
      // A fit without the split window is only for the pixels that lack it.
      boolean needless = fit.guide() == LimbGuide.WINDOW && splitServes && seen.haveTheSameGaps();
      splitServes =
          fit.guide() == LimbGuide.SPLIT && seen.channels().containsAll(LimbGuide.SPLIT_WINDOW);
      if (needless || (fit.guide() == LimbGuide.SPLIT && !splitServes)) {
        continue;
      }
      if (!fit.months().containsKey(day.getMonthValue())) {
        warning(
            channel,
            "The limb fit has no sample of this time of year, and its mean over the others is"
                + " used");
      }
      float[] own =
          fit.correct(
              day,
              adjusted(channel),
              fit.guide() == LimbGuide.OWN
                  ? LimbFit.cellsOf(seen.latsDeg(), depressionsK(adjusted(channel)), seen.scratch())
                  : windowCells(),
              this::adjusted,
              seen.paths(channel),
              maxZenithDeg());
      Double maxStddevK = fit.maxStddevK();
      if (maxStddevK != null) {
        seen.broken(channel, maxStddevK).stream().forEach(i -> own[i] = Float.NaN);
      }
      values = values == null ? own : filled(values, own);
      if (maxStddevK == null && !lacks(values, adjusted(channel))) {
        return values;
      }
    }
    if (values == null) {
      explain(channel, corrector.fits().limbRefusals(), "");
      return adjusted(channel);
    }
    return withoutWindow(channel, values);
  }

  /** Gives the pixels that could not be corrected their own values back. */
  private float[] withoutWindow(String channel, float[] values) {
    warning(
        channel,
        "Pixels without a window band (10.4, 11 or 12 µm) of the same satellite and slot cannot be"
            + " scaled for cloud. They are not corrected for the limb");
    return filled(values, adjusted(channel));
  }

  /** Whether values that came from a window band are missing where others are not. */
  private boolean lacks(float[] values, float[] others) {
    if (windowed && seen.haveTheSameGaps()) {
      return false;
    }
    for (int i = 0; i < values.length; i++) {
      if (Float.isNaN(values[i]) && !Float.isNaN(others[i])) {
        return true;
      }
    }
    return false;
  }

  /** Changes and returns the first. */
  private static float[] filled(float[] values, float[] others) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isNaN(values[i]) ? others[i] : values[i];
    }
    return values;
  }

  /** By the best window band that each pixel has. */
  private LimbCells windowCells() {
    if (windowCells == null) {
      float[] lats = seen.latsDeg();
      float[] kelvins = windowK();
      if (corrector.settings().limb() == CorrectionSettings.Limb.TABLE) {
        // A fit learns the window's own darkening too; a table knows only the cloud's top.
        LimbSurface table = surface(WINDOW_TABLE);
        SlantPaths paths = seen.paths(seen.channels().iterator().next());
        float[] nadirK = table.correctAsClear(kelvins, lats, paths, maxZenithDeg(), seen.scratch());
        windowCells = table.cellsOf(lats, depressionsK(nadirK), seen.scratch());
      } else {
        windowCells = LimbFit.cellsOf(lats, depressionsK(kelvins), seen.scratch());
      }
    }
    return windowCells;
  }

  /** NaN where there is no window band. */
  private float[] windowK() {
    float[] kelvins = null;
    for (String window : CloudDepth.WINDOWS) {
      if (seen.channels().contains(window)) {
        if (kelvins == null) {
          kelvins = adjusted(window);
        } else if (lacks(kelvins, seen.kelvins(window))) {
          kelvins = filled(kelvins.clone(), adjusted(window));
        }
      }
    }
    if (kelvins == null) {
      kelvins = new float[seen.latsDeg().length];
      Arrays.fill(kelvins, Float.NaN);
    }
    return kelvins;
  }

  private float[] depressionsK(float[] kelvins) {
    return CloudDepth.depressionsK(day, seen.latsDeg(), kelvins, seen.scratch());
  }

  private LimbSurface surface(String table) {
    TileLatitudes tile = TileLatitudes.of(seen.place());
    return ElmerTable.named(table)
        .surface(day.getDayOfYear(), LimbAxis.wholeDegreesOver(tile.southDeg(), tile.northDeg()));
  }

  private double maxZenithDeg() {
    return corrector.settings().maxZenithDeg();
  }

  private void explain(String channel, List<Warning> refusals, String refused) {
    warning(
        channel,
        refusals.stream()
            .filter(each -> each.channel().equals(channel) && each.platform().equals(refused))
            .map(Warning::text)
            .findAny()
            .orElse(NOT_IN_SAMPLE));
  }

  private void warning(String channel, String text) {
    warnings.accept(new Warning(platform, channel, text));
  }
}
