package org.fixedgrid.jobs.verify;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.fixedgrid.draw.picture.Chart;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.Picture;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.jobs.verify.VerifySummary.Point;
import org.fixedgrid.text.Words;

/** The content of {@code report.html}. */
final class VerifyReport {
  private VerifyReport() {}

  static byte[] of(VerifySummary summary) {
    HtmlReport html = new HtmlReport("Which fixed grid do the pixels follow?");
    html.paragraph(
        Words.count(summary.scenes(), "scene")
            + " matched against coastlines under the CGMS and GOES-R definitions. An offset is the"
            + " coast's position minus the image's, in pixels, with lines southward and columns"
            + " eastward. It is what remains under the detected definition, or under the declared"
            + " one if undecided; the table gives the mean.");
    summary.contradictions().forEach(html::warning);
    if (summary.rejectedFiles() > 0) {
      html.warning(Words.count(summary.rejectedFiles(), "file") + " could not be read.");
    }
    html.table(VerifySummary.HEADER, summary.rows());
    if (!summary.points().isEmpty()) {
      String each =
          summary.points().size() < VerifySummary.MAX_POINTS
              ? "One point for each scene whose landmarks agree on an offset."
              : "A random sample of " + Words.count(VerifySummary.MAX_POINTS, "scene") + ".";
      html.heading("Offsets over time")
          .figure(overTime(summary, "Line offset", PixelOffset::lines), each)
          .figure(overTime(summary, "Column offset", PixelOffset::cols), each);
    }
    summary.examples().forEach(finding -> addExample(html, finding));
    return html.bytes();
  }

  private static Picture overTime(
      VerifySummary summary, String title, ToDoubleFunction<PixelOffset> part) {
    Chart chart = new Chart(title, "start of scan (UTC)", "pixels").overTime().spanningY(-1, 1);
    summary.points().stream()
        .collect(groupingBy(Point::platform, TreeMap::new, toList()))
        .forEach(
            (platform, points) ->
                chart.points(
                    platform,
                    points.stream()
                        .mapToDouble(point -> point.time().toEpochMilli() / 1e3)
                        .toArray(),
                    points.stream().map(Point::offset).mapToDouble(part).toArray()));
    return chart.draw();
  }

  private static void addExample(HtmlReport html, SceneFinding finding) {
    CheckedScene subject = finding.subject();
    html.heading(
        String.join(
            " ", subject.platform(), subject.sector(), subject.band(), subject.time().toString()));
    html.paragraph(
        String.format(
            Locale.ROOT,
            "Declared %s, detected %s, with %d of %s matched. Grid: %s. Source: %s",
            finding.declared(),
            finding.verdict().detectedName(),
            finding.matched().size(),
            Words.count(finding.matches().size(), "landmark"),
            subject.grid(),
            subject.source()));
    if (!finding.matched().isEmpty()) {
      html.figure(
          scatter(finding),
          "Each matched landmark under both definitions. Under the one that the pixels follow,"
              + " the points gather in one place.");
    }
    for (LandmarkMatch match : finding.matches()) {
      MapField image = match.image();
      if (image != null) {
        html.figure(LandmarkPanels.of(finding, match.landmark(), image), caption(finding, match));
      }
    }
  }

  private static Picture scatter(SceneFinding finding) {
    Chart chart =
        new Chart("Offsets of the landmarks", "column offset (pixels)", "line offset (pixels)");
    for (Definition definition : Definition.values()) {
      List<PixelOffset> offsets =
          finding.matched().stream().map(m -> m.under(definition).times(finding.step())).toList();
      chart.points(
          definition == Definition.CGMS ? "CGMS coast" : "GOES-R coast",
          offsets.stream().mapToDouble(PixelOffset::cols).toArray(),
          offsets.stream().mapToDouble(PixelOffset::lines).toArray());
    }
    return chart.spanningY(-1, 1).draw();
  }

  private static String caption(SceneFinding finding, LandmarkMatch match) {
    String found =
        match.isMatched()
            ? "offset (lines, columns) of the CGMS coast "
                + pair(match.under(Definition.CGMS).times(finding.step()))
                + ", of the GOES-R coast "
                + pair(match.under(Definition.GOES).times(finding.step()))
            : "not matched (" + match.status() + ")";
    return match.landmark().name()
        + ": "
        + found
        + (finding.followed() == Definition.GOES
            ? ". The pixels are already on the GOES-R grid, so conversion changes nothing."
            : ".");
  }

  private static String pair(PixelOffset offset) {
    return "("
        + VerifySummary.signed(offset.lines())
        + ", "
        + VerifySummary.signed(offset.cols())
        + ")";
  }
}
