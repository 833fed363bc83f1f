package org.fixedgrid.jobs.check;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import org.fixedgrid.draw.picture.AxisRange;
import org.fixedgrid.draw.picture.ColourScale;
import org.fixedgrid.draw.picture.DayCalendar;
import org.fixedgrid.draw.picture.HtmlReport;
import org.fixedgrid.store.dataset.Faults;
import org.fixedgrid.text.Durations;

/** The page that check writes. */
final class CheckReport {
  private static final int MAX_CALENDARS = 200;

  private CheckReport() {}

  /** The start of the page. */
  static HtmlReport page(String name, Faults faults) {
    HtmlReport page = new HtmlReport("Check of " + name);
    if (faults.unmended() > 0) {
      page.warning(faults.verdict());
    } else {
      page.paragraph(faults.verdict());
    }
    faults.notes().forEach(page::paragraph);
    if (faults.count() > 0) {
      page.table(
          List.of("File or folder", "Fault", "Repaired"),
          faults.named().stream()
              .map(fault -> List.of(fault.place(), fault.cause(), fault.isMended() ? "yes" : "no"))
              .toList());
    }
    return page;
  }

  static void addCompleteness(HtmlReport page, List<Completeness> series) {
    page.heading("Completeness");
    if (series.isEmpty()) {
      page.paragraph("No series shows how often it should have a scan. Give --every to say so.");
      return;
    }
    page.paragraph(Check.GAPS + " lists each missing scan. Months that have expired are left out.")
        .table(
            List.of("Series", "A scan every", "Expected", "Missing", "Complete"),
            series.stream().map(CheckReport::row).toList());
    for (Completeness each : series.subList(0, Math.min(series.size(), MAX_CALENDARS))) {
      SortedMap<LocalDate, Double> percent = each.byDay();
      percent.replaceAll((day, share) -> 100 * share);
      page.figure(
          DayCalendar.of(
              each.series.title(),
              percent,
              ColourScale.sequential("% of scans", new AxisRange(0, 100))),
          "The share of each day's scans of "
              + each.series.title()
              + " that are there. None are expected on the grey days.");
    }
  }

  // Rounded down, so that only a series without a gap reads 100%.
  private static List<String> row(Completeness each) {
    double percent = Math.floor(1000.0 * (each.expected() - each.missing()) / each.expected()) / 10;
    return List.of(
        each.series.title(),
        Durations.format(each.every()),
        String.format(Locale.ROOT, "%,d", each.expected()),
        String.format(Locale.ROOT, "%,d", each.missing()),
        String.format(Locale.ROOT, "%.1f%%", percent));
  }
}
