package org.fixedgrid.jobs.verify;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BinaryOperator;
import org.fixedgrid.text.Words;

/** The findings of a run, in a size that does not grow with the number of scenes. */
public final class VerifySummary implements Serializable {
  private static final long serialVersionUID = 1;
  static final int MAX_POINTS = 5000;

  public static final List<String> HEADER =
      List.of("platform", "band", "declared", "detected", "scenes", "line offset", "column offset");

  /** The scenes of one platform and band that have one verdict. */
  private record VerdictGroup(
      List<String> words,
      boolean contradicted,
      long scenes,
      long withOffset,
      PixelOffset sum,
      Instant first,
      Instant last)
      implements Serializable {

    VerdictGroup and(VerdictGroup other) {
      return new VerdictGroup(
          words,
          contradicted,
          scenes + other.scenes,
          withOffset + other.withOffset,
          sum.plus(other.sum),
          first.isBefore(other.first) ? first : other.first,
          last.isAfter(other.last) ? last : other.last);
    }
  }

  /** A scene's offset in pixels. */
  record Point(String platform, Instant time, PixelOffset offset) implements Serializable {}

  private final SortedMap<String, VerdictGroup> tallies = new TreeMap<>();
  // By a hash of the scene: the lowest are a fair sample, and the same one in every run.
  private final TreeMap<UUID, Point> points = new TreeMap<>();
  private final SortedMap<String, SceneFinding> examples = new TreeMap<>();
  private long rejectedFiles;

  VerifySummary add(SceneFinding finding) {
    CheckedScene subject = finding.subject();
    Verdict verdict = finding.verdict();
    PixelOffset offset = finding.inPixels(verdict.offset());
    String detected =
        verdict.detectedName() + (verdict.reason().isEmpty() ? "" : ": " + verdict.reason());
    List<String> words =
        List.of(subject.platform(), subject.band(), finding.declared().toString(), detected);
    tallies.merge(
        String.join("\n", words),
        new VerdictGroup(
            words,
            finding.followed() != finding.declared(),
            1,
            offset == null ? 0 : 1,
            offset == null ? PixelOffset.ZERO : offset,
            subject.time(),
            subject.time()),
        VerdictGroup::and);
    if (offset != null) {
      points.put(
          UUID.nameUUIDFromBytes(subject.key().getBytes(StandardCharsets.UTF_8)),
          new Point(subject.platform(), subject.time(), offset));
    }
    examples.merge(subject.platform(), finding, moreTelling());
    return trimmed();
  }

  VerifySummary merge(VerifySummary other) {
    other.tallies.forEach((key, tally) -> tallies.merge(key, tally, VerdictGroup::and));
    other.examples.forEach((key, finding) -> examples.merge(key, finding, moreTelling()));
    points.putAll(other.points);
    rejectedFiles += other.rejectedFiles;
    return trimmed();
  }

  void reject(long files) {
    rejectedFiles += files;
  }

  private VerifySummary trimmed() {
    while (points.size() > MAX_POINTS) {
      points.pollLastEntry();
    }
    return this;
  }

  private static BinaryOperator<SceneFinding> moreTelling() {
    return BinaryOperator.maxBy(
        Comparator.comparing((SceneFinding each) -> each.followed() != each.declared())
            .thenComparingLong(
                each -> each.matched().stream().filter(m -> m.landmark().inPaper()).count())
            .thenComparingInt(each -> each.matched().size())
            .thenComparing(each -> each.subject().key(), Comparator.reverseOrder()));
  }

  public long scenes() {
    return tallies.values().stream().mapToLong(VerdictGroup::scenes).sum();
  }

  public long rejectedFiles() {
    return rejectedFiles;
  }

  /** A row under {@link #HEADER} for each platform, band and verdict, with mean offsets. */
  public List<List<String>> rows() {
    List<List<String>> rows = new ArrayList<>();
    for (VerdictGroup tally : tallies.values()) {
      List<String> row = new ArrayList<>(tally.words);
      row.add(Long.toString(tally.scenes));
      row.add(tally.withOffset == 0 ? "" : signed(tally.sum.lines() / tally.withOffset));
      row.add(tally.withOffset == 0 ? "" : signed(tally.sum.cols() / tally.withOffset));
      rows.add(row);
    }
    return rows;
  }

  /** A sentence for each platform and band whose pixels are not what they claim, with the cure. */
  public List<String> contradictions() {
    return tallies.values().stream()
        .filter(VerdictGroup::contradicted)
        .map(
            tally ->
                String.format(
                    Locale.ROOT,
                    "%s %s is declared %s, but its pixels follow %s in %s (%s)."
                        + " Harmonise those files with --assume-definition %4$s.",
                    tally.words.get(0),
                    tally.words.get(1),
                    tally.words.get(2),
                    tally.words.get(3),
                    Words.count(tally.scenes, "scene"),
                    tally.first.equals(tally.last)
                        ? tally.first
                        : tally.first + " to " + tally.last))
        .toList();
  }

  Collection<Point> points() {
    return points.values();
  }

  /** For each platform, the scene that shows most: a contradicted one if there is any. */
  Collection<SceneFinding> examples() {
    return examples.values();
  }

  static String signed(double pixels) {
    return String.format(Locale.ROOT, "%+.2f", Math.rint(pixels * 100) / 100 + 0.0);
  }
}
