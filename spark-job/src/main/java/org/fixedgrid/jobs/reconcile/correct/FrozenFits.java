package org.fixedgrid.jobs.reconcile.correct;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.intercal.bias.BiasAdjustment;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.reconcile.match.Hashes;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.text.Json;

/**
 * Fits with the text of their file, which is copied as it stands so that its digest never changes.
 */
public record FrozenFits(CorrectionFits fits, String text) {
  /** In the output folder. */
  public static final String FILE = "_corrections.json";

  /** The name under which a mosaic records the digest of its fits. */
  public static final String SETTING = "corrections";

  /** A fit is wrong for bands that were chosen or calibrated otherwise. */
  private static final List<String> BINDING = List.of("channels", Calibration.GSICS);

  static FrozenFits of(CorrectionFits fits) {
    return new FrozenFits(fits, Json.text(fits));
  }

  /** From --corrections: an output folder, or a folder in it such as its biases/. */
  public static FrozenFits ofEarlierRun(Storage storage, String folder) throws IOException {
    Path root = storage.qualify(folder);
    for (Path place : Arrays.asList(root, root.getParent())) {
      if (place != null && storage.exists(root) && storage.exists(new Path(place, FILE))) {
        return read(storage, new Path(place, FILE));
      }
    }
    throw new UsageException(
        "--corrections: "
            + folder
            + " has no "
            + FILE
            + "; name the --out of a run with --limb fit, --spectral or --solar-drift");
  }

  /** Those that a mosaic was begun with. */
  public static FrozenFits ofMosaic(Storage storage, Path root, DatasetInfo mosaic)
      throws IOException {
    Path file = new Path(root, FILE);
    FrozenFits own = storage.exists(file) ? read(storage, file) : null;
    if (own == null || !own.digest().equals(mosaic.settings().get(SETTING))) {
      throw new JobException(
          file
              + " is missing or was changed, so new months would be corrected otherwise than the"
              + " old; restore it, or choose another --out");
    }
    return own;
  }

  private static FrozenFits read(Storage storage, Path file) throws IOException {
    String text = storage.readText(file);
    try {
      return new FrozenFits(Json.read(text, CorrectionFits.class), text);
    } catch (JsonProcessingException e) {
      throw new JobException(file + " is damaged: " + e.getOriginalMessage(), e);
    }
  }

  public String digest() {
    return "sha256:" + Hashes.digest(text.lines()).substring(0, 16);
  }

  /** Refuses a run, given by its mosaic's settings, for which these fits were not made. */
  public void requireSuits(Map<String, String> run) {
    CorrectionSettings asked = CorrectionSettings.of(run);
    if (!asked.needsFits()) {
      throw new UsageException(
          "--corrections has no effect without --limb fit, --spectral or --solar-drift");
    }
    List<String> binding = new ArrayList<>(BINDING);
    if (asked.limb() == CorrectionSettings.Limb.FIT) {
      binding.add("limb");
    }
    if (asked.spectral()) {
      binding.addAll(List.of("spectral", BiasAdjustment.SETTING));
    }
    if (asked.solarDrift()) {
      binding.add(CorrectionSettings.SOLAR_DRIFT);
    }
    for (String name : binding) {
      if (!Objects.equals(run.get(name), fits.settings().get(name))) {
        throw new JobException(
            "--corrections: those were fitted with "
                + option(name, fits.settings())
                + ", and this run has "
                + option(name, run));
      }
    }
  }

  private static String option(String name, Map<String, String> settings) {
    return settings.containsKey(name) ? "--" + name + " " + settings.get(name) : "no --" + name;
  }
}
