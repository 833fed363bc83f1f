package org.fixedgrid.draw.picture;

import java.awt.Color;
import java.awt.Rectangle;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.format.TextStyle;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.SortedMap;

/** A cell for each day: a row for each month of a short record, or for each year of a long one. */
public final class DayCalendar {
  private static final int MAX_MONTH_ROWS = 24;
  private static final int ROW_HEIGHT = 18;
  private static final int LABEL_WIDTH = 72;
  private static final int LEAST_KEY_HEIGHT = 110;
  private static final Color UNEXPECTED = new Color(0xEDEFF2);

  private DayCalendar() {}

  /** {@code days} must not be empty. Those that it lacks are grey. */
  public static Picture of(String title, SortedMap<LocalDate, Double> days, ColourScale scale) {
    YearMonth first = YearMonth.from(days.firstKey());
    boolean byYear =
        first.until(YearMonth.from(days.lastKey()), ChronoUnit.MONTHS) >= MAX_MONTH_ROWS;
    LocalDate start = byYear ? first.withMonth(1).atDay(1) : first.atDay(1);
    ChronoUnit rowUnit = byYear ? ChronoUnit.YEARS : ChronoUnit.MONTHS;
    int rows = (int) rowUnit.between(start, days.lastKey()) + 1;
    int cellWidth = byYear ? 2 : 22;
    Rectangle box =
        new Rectangle(
            Canvas.MARGIN + LABEL_WIDTH,
            Canvas.headingHeight(title, "") + ROW_HEIGHT,
            cellWidth * (byYear ? 366 : 31),
            rows * ROW_HEIGHT);
    Rectangle key =
        new Rectangle(
            box.x + box.width + Canvas.MARGIN,
            box.y,
            scale.keyWidth(),
            Math.max(box.height, LEAST_KEY_HEIGHT));
    Canvas canvas =
        new Canvas(key.x + key.width + Canvas.MARGIN, key.y + key.height + Canvas.MARGIN);
    canvas.heading(title, "", box.x);
    for (int row = 0; row < rows; row++) {
      LocalDate from = start.plus(row, rowUnit);
      int top = box.y + row * ROW_HEIGHT;
      canvas.label(
          byYear ? String.valueOf(from.getYear()) : YearMonth.from(from).toString(),
          box.x - 8,
          top + ROW_HEIGHT / 2.0,
          Canvas.Align.RIGHT);
      int left = box.x;
      for (LocalDate day : from.datesUntil(from.plus(1, rowUnit)).toList()) {
        Double value = days.get(day);
        canvas.fill(
            new Rectangle(left, top, byYear ? cellWidth : cellWidth - 1, ROW_HEIGHT - 1),
            value == null ? UNEXPECTED : new Color(scale.rgb(value)));
        if (row == 0 && (byYear ? day.getDayOfMonth() == 15 : day.getDayOfMonth() % 5 == 0)) {
          canvas.label(
              byYear
                  ? day.getMonth().getDisplayName(TextStyle.SHORT, Locale.ENGLISH)
                  : String.valueOf(day.getDayOfMonth()),
              left + cellWidth / 2.0,
              top - ROW_HEIGHT / 2.0,
              Canvas.Align.CENTRE);
        }
        left += cellWidth;
      }
    }
    scale.drawKey(canvas, key);
    return canvas.finish();
  }
}
