package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Gsics;
import org.fixedgrid.read.scene.GsicsCorrection;
import org.fixedgrid.read.scene.GsicsCorrection.BandDay;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.text.Json;

/**
 * The coefficients from GSICS files that a dataset's rows were corrected by, so that users can undo
 * them. A day keeps its first coefficient: later files may add days, but not change one.
 */
final class GsicsLedger {
  static final String FOLDER = "_gsics";
  private static final String PLACE = FOLDER + "/coefficients.jsonl";

  private final Map<BandDay, GsicsCorrection> used =
      new TreeMap<>(
          Comparator.comparing(BandDay::platform)
              .thenComparing(BandDay::channel)
              .thenComparing(BandDay::day));
  private final Map<BandDay, GsicsCorrection> available;
  private final HarmoniseRequest request;

  private record Line(
      String platform,
      String channel,
      String day,
      String date,
      double slope,
      double offset,
      double wnc,
      double alpha,
      double beta,
      String file) {
    static Line of(BandDay key, GsicsCorrection row) {
      return new Line(
          key.platform(),
          key.channel(),
          key.day().toString(),
          row.date().toString(),
          row.slope(),
          row.offset(),
          row.wavenumberPerCm(),
          row.alpha(),
          row.betaK(),
          row.file());
    }

    BandDay key() {
      return new BandDay(platform, channel, LocalDate.parse(day));
    }

    GsicsCorrection correction() {
      return new GsicsCorrection(LocalDate.parse(date), slope, offset, wnc, alpha, beta, file);
    }
  }

  private GsicsLedger(HarmoniseRequest request) {
    this.request = request;
    available = new HashMap<>(request.reading().calibration().gsics().corrections());
  }

  /** Refuses files that contradict a coefficient that is already in use. */
  static GsicsLedger read(Storage storage, Path root, HarmoniseRequest request) throws IOException {
    GsicsLedger ledger = new GsicsLedger(request);
    Path file = new Path(root, PLACE);
    if (!ledger.available.isEmpty() && storage.exists(file)) {
      for (String text : storage.readText(file).lines().toList()) {
        Line line = Json.read(text, Line.class);
        ledger.keep(line.key(), line.correction(), root);
      }
    }
    return ledger;
  }

  private void keep(BandDay key, GsicsCorrection stored, Path root) {
    used.put(key, stored);
    GsicsCorrection given = available.put(key, stored);
    if (given != null && given.conflictsWith(stored)) {
      throw new JobException(
          root
              + " was written with --gsics "
              + stored.file()
              + ", and "
              + given.file()
              + " has other coefficients for "
              + key.platform()
              + " on "
              + stored.date()
              + "; use the same files or another --out");
    }
  }

  /** The request, with the dataset's own coefficients on the days that have them. */
  HarmoniseRequest request() {
    Calibration calibration = request.reading().calibration();
    return used.isEmpty()
        ? request
        : request.with(calibration.with(new Gsics(false, new HashMap<>(available))));
  }

  /** Records the coefficients of these scenes together with their rows. */
  void stage(Transaction transaction, List<Scene> written) throws IOException {
    int before = used.size();
    for (Scene scene : written) {
      BandDay key = BandDay.of(scene.scan(), scene.band());
      GsicsCorrection correction = available.get(key);
      if (correction != null) {
        used.put(key, correction);
      }
    }
    if (used.size() > before) {
      StringBuilder lines = new StringBuilder();
      for (Map.Entry<BandDay, GsicsCorrection> row : used.entrySet()) {
        lines.append(Json.line(Line.of(row.getKey(), row.getValue())));
      }
      transaction.put(PLACE, lines.toString().getBytes(StandardCharsets.UTF_8));
    }
  }
}
