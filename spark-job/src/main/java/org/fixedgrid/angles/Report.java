package org.fixedgrid.angles;

import static org.apache.spark.sql.functions.expr;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.picture.Chart;
import org.fixedgrid.picture.ColourScale;
import org.fixedgrid.picture.HtmlReport;
import org.fixedgrid.picture.MapField;
import org.fixedgrid.picture.MapPicture;
import org.fixedgrid.picture.Picture;
import org.fixedgrid.picture.Range;

/** One grid's part of report.html. */
final class Report {
  private static final int MAP_SIDE = 460;
  // Coarse enough that a coast's cells show beside the line that is drawn over them.
  private static final int COAST_CELLS = MAP_SIDE / 2;
  private static final int COAST_POINTS = 4000;

  private final HtmlReport html;
  private final Region region;
  private final Figures figures;

  Report(HtmlReport html, Region region, Figures figures) {
    this.html = html;
    this.region = region;
    this.figures = figures;
  }

  /** The side in pixels of a cell of the maps. */
  static int mapStep(Region region) {
    return MapField.stepFor(region.window(), MAP_SIDE);
  }

  static int coastStep(Region region) {
    return MapField.stepFor(region.window(), COAST_CELLS);
  }

  /** From the differences at one pixel or more of each cell. */
  void addMaps(Dataset<Row> differences, int step) {
    List<Row> cells = cells(differences, step);
    ColourScale dx = ColourScale.diverging("dx, µrad", figures.largest("dx_urad"));
    ColourScale dy = ColourScale.diverging("dy, µrad", figures.largest("dy_urad"));
    html.figure(
        Picture.sideBySide(
            List.of(
                map(cells, step, "dx_urad", dx, "East-west angle"),
                map(cells, step, "dy_urad", dy, "North-south angle"))),
        "The GOES-R angle less the CGMS angle of the same line of sight. They agree on both axes.");
    html.figure(
        Picture.sideBySide(
            List.of(
                map(cells, step, "px", fromZero(cells, "px", "pixels"), "Shift in the image"),
                map(cells, step, "km", fromZero(cells, "km", "km"), "Shift on the ground"))),
        "How far a pixel is misplaced when it is read under the wrong definition.");
  }

  void addHistogram() {
    Chart chart = new Chart("Sizes of the differences", "µrad of sight", "% of pixels below");
    for (String axis : List.of("dx", "dy")) {
      Histogram histogram = figures.histogram(axis);
      chart.line("|" + axis + "|", histogram.upperEdgesUrad(), histogram.cumulativePercent());
    }
    html.figure(chart.spanningY(0, 100).draw(), "The tiles' histograms, added up.");
  }

  /** The paper's figures 11 to 13, from the differences at the coast's pixels. */
  void addCoast(Dataset<Row> coast) {
    long count = coast.count();
    if (count == 0) {
      html.paragraph("There is no coast here, and so no plots like the paper's figures 11 to 13.");
      return;
    }
    int step = coastStep(region);
    ColourScale red = ColourScale.diverging("", 1.5);
    html.figure(
        new MapPicture(field(cells(coast, step), step, "present"), red)
            .title("Coast pixels compared")
            .magnifiedTo(3 * COAST_CELLS)
            .withoutKey()
            .draw(),
        "After the paper's figure 11: the coastlines, in red, along which the next plots run.");
    long oneIn = (count + COAST_POINTS - 1) / COAST_POINTS;
    List<Row> points =
        coast
            .where("pmod(hash(line, col), " + oneIn + ") = 0")
            .selectExpr(
                "double(col) AS col",
                "mirror_goes_x_rad",
                "mirror_goes_y_rad",
                "mirror_cgms_x_urad",
                "mirror_cgms_y_urad")
            .collectAsList();
    String sample = oneIn == 1 ? "" : " One coast pixel in " + oneIn + " is shown.";
    html.figure(
        plot(points, "GOES-R", "mirror_goes_x_rad", "mirror_goes_y_rad", "rad"),
        "After figure 12: what is left is the rounding of 64-bit numbers." + sample);
    html.figure(
        plot(points, "CGMS", "mirror_cgms_x_urad", "mirror_cgms_y_urad", "µrad"),
        "After figure 13. A line of sight turns twice as far as a mirror." + sample);
  }

  private static Picture plot(List<Row> points, String name, String x, String y, String unit) {
    double[] cols = column(points, "col");
    return new Chart(
            "Mirror angle less half the " + name + " angle", "column of the coast pixel", unit)
        .points("(a) east-west", cols, column(points, x))
        .points("(b) north-south", cols, column(points, y))
        .draw();
  }

  private List<Row> cells(Dataset<Row> differences, int step) {
    Window window = region.window();
    return differences
        .groupBy(
            expr("(line - " + window.firstLine() + ") div " + step + " AS y"),
            expr("(col - " + window.firstCol() + ") div " + step + " AS x"))
        .agg(
            expr("max(1d) AS present"),
            expr("avg(dx_urad) AS dx_urad"),
            expr("avg(dy_urad) AS dy_urad"),
            expr("avg(hypot(dx_px, dy_px)) AS px"),
            expr("avg(hypot(dx_km, dy_km)) AS km"))
        .collectAsList();
  }

  private MapField field(List<Row> cells, int step, String name) {
    MapField field = MapField.blank(region.grid(), region.window(), step);
    double[] values = column(cells, name);
    for (int i = 0; i < values.length; i++) {
      field.set(
          region.window().firstLine() + (int) cells.get(i).getLong(0) * step,
          region.window().firstCol() + (int) cells.get(i).getLong(1) * step,
          (float) values[i]);
    }
    return field;
  }

  private Picture map(List<Row> cells, int step, String name, ColourScale scale, String title) {
    return new MapPicture(field(cells, step, name), scale)
        .title(title)
        .magnifiedTo(MAP_SIDE)
        .draw();
  }

  private static ColourScale fromZero(List<Row> cells, String name, String label) {
    double most = Range.of(Arrays.stream(column(cells, name))).high();
    return ColourScale.sequential(label, new Range(0, most));
  }

  private static double[] column(List<Row> rows, String name) {
    return rows.stream()
        .map(row -> row.<Double>getAs(name))
        .mapToDouble(value -> value == null ? Double.NaN : value)
        .toArray();
  }
}
