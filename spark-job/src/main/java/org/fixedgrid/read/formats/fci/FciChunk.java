package org.fixedgrid.read.formats.fci;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.fixedgrid.read.formats.netcdf.NcVariable;
import org.fixedgrid.read.formats.netcdf.ValueCoding;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.text.Words;

/**
 * Which scan a file belongs to, and when its rows were sensed.
 *
 * @param number as the file's name gives it; empty for a file that was renamed
 */
record FciChunk(
    Scan scan,
    FciCoverage coverage,
    Optional<Integer> number,
    Instant start,
    Instant end,
    Instant produced) {
  static final String INSTRUMENT = "FCI";
  private static final Instant EPOCH = Instant.parse("2000-01-01T00:00:00Z");

  static FciChunk of(NcFile file, InputFile input) throws IOException {
    String platform = platform(file.attributes().text("platform"));
    if (!platform.matches("Meteosat-12|MTG-I[2-4]")) {
      throw new BadInputException(
          "The bands of " + platform + " are not known; FCI is read on MTG-I1 to MTG-I4");
    }
    DoubleSummaryStatistics seconds = sensingSeconds(file);
    Optional<FciName> found = FciName.parse(input.name());
    boolean timed = seconds.getCount() > 0;
    if (!timed && found.isEmpty()) {
      throw new BadInputException(
          "The file holds no times of sensing; give it back the name that EUMETSAT gave it");
    }
    Instant start = timed ? time(seconds.getMin()) : found.get().start();
    Instant end = timed ? time(seconds.getMax()) : found.get().end();
    FciCoverage coverage = found.map(FciName::coverage).orElseGet(() -> declaredCoverage(file));
    Instant slot = found.map(FciName::slot).orElseGet(() -> cycleOf(start, end, coverage));
    if (Duration.between(slot, start).abs().compareTo(coverage.period().multipliedBy(2)) > 0) {
      throw new BadInputException(
          "The file's name puts it in the scan of " + slot + ", but it was sensed at " + start);
    }
    return new FciChunk(
        new Scan(platform, INSTRUMENT, coverage.sector(), slot),
        coverage,
        found.map(FciName::chunk),
        start,
        end,
        found.map(FciName::produced).orElse(end));
  }

  /** From EUMETSAT's code, such as MTI1. */
  static String platform(String code) {
    return Platforms.named(Words.printable(code));
  }

  private static DoubleSummaryStatistics sensingSeconds(NcFile file) throws IOException {
    Optional<NcVariable> time = file.find("time");
    double[] seconds = time.isPresent() ? new ValueCoding(time.get()).values() : new double[0];
    return Arrays.stream(seconds).filter(each -> each > 0).summaryStatistics();
  }

  private static Instant time(double seconds) {
    return EPOCH.plusMillis(Math.round(seconds * 1000));
  }

  private static FciCoverage declaredCoverage(NcFile file) {
    return file.attributes()
        .findText("coverage")
        .filter(code -> code.length() == 2)
        .map(FciCoverage::of)
        .orElse(FciCoverage.FD);
  }

  private static Instant cycleOf(Instant start, Instant end, FciCoverage coverage) {
    if (coverage == FciCoverage.SPECIAL) {
      return start.truncatedTo(ChronoUnit.SECONDS);
    }
    long period = coverage.period().toSeconds();
    return Instant.ofEpochSecond(
        (start.getEpochSecond() + end.getEpochSecond()) / 2 / period * period);
  }
}
