package org.fixedgrid.draw.picture;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.image.BufferedImage;
import org.fixedgrid.draw.coast.Coastlines;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;

/** Draws a field in its own grid, with coastlines, graticule, title and colour bar. */
public final class MapPicture {
  private static final int MISSING_RGB = 0xD5DBE3;
  private static final Color LIGHT_COAST = new Color(0xFFD21F);
  private static final Color DARK_COAST = new Color(0x14161A);
  private static final Color LIGHT_GRATICULE = new Color(0x905FD3F0, true);
  private static final Color DARK_GRATICULE = new Color(0xA0707880, true);
  private static final Color HALO = new Color(0xA8FFFFFF, true);
  private static final int LABEL_WIDTH = 58;
  private static final int LABEL_HEIGHT = 26;
  private static final int MIN_KEY_HEIGHT = 240;

  private final MapField field;
  private final ColourScale scale;
  private Grid coastGrid;
  private String title = "";
  private String subtitle = "";
  private int side = 900;
  private boolean keyed = true;

  public MapPicture(MapField field, ColourScale scale) {
    this.field = field;
    this.scale = scale;
    this.coastGrid = field.grid();
  }

  public MapPicture title(String text) {
    title = text;
    return this;
  }

  public MapPicture subtitle(String text) {
    subtitle = text;
    return this;
  }

  /** Places the coast and graticule as another grid would, over the same lines and columns. */
  public MapPicture coastOf(Grid grid) {
    coastGrid = grid;
    return this;
  }

  /** A small field is magnified, by a whole number, to about this many pixels (900 at first). */
  public MapPicture magnifiedTo(int pixels) {
    side = pixels;
    return this;
  }

  public MapPicture withoutKey() {
    keyed = false;
    return this;
  }

  public Picture draw() {
    int zoom = Math.max(1, Math.round((float) side / Math.max(field.width(), field.height())));
    int top = Canvas.headingHeight(title, subtitle);
    Rectangle map = new Rectangle(LABEL_WIDTH, top, field.width() * zoom, field.height() * zoom);
    Rectangle key =
        new Rectangle(
            map.x + map.width + Canvas.MARGIN,
            top,
            keyed ? scale.keyWidth() : 0,
            keyed ? Math.max(map.height, MIN_KEY_HEIGHT) : map.height);
    double headingWidth =
        Math.max(
            Lettering.width(title, Canvas.TITLE_SIZE), Lettering.width(subtitle, Canvas.TEXT_SIZE));
    int right = Math.max(key.x + key.width, map.x + 1 + (int) Math.min(headingWidth, side));
    Canvas canvas = new Canvas(right + Canvas.MARGIN, top + key.height + LABEL_HEIGHT);
    canvas.heading(title, subtitle, map.x);
    canvas.graphics().drawImage(cells(field, scale), map.x, map.y, map.width, map.height, null);
    drawLines(canvas, map, zoom);
    canvas.frame(map);
    if (keyed) {
      scale.drawKey(canvas, key);
    }
    return canvas.finish();
  }

  static BufferedImage cells(MapField field, ColourScale scale) {
    float[] values = field.values();
    int[] rgb = new int[values.length];
    for (int i = 0; i < rgb.length; i++) {
      rgb[i] = Float.isNaN(values[i]) ? MISSING_RGB : scale.rgb(values[i]);
    }
    BufferedImage image =
        new BufferedImage(field.width(), field.height(), BufferedImage.TYPE_INT_RGB);
    image.getRaster().setDataElements(0, 0, field.width(), field.height(), rgb);
    return image;
  }

  private void drawLines(Canvas canvas, Rectangle map, int zoom) {
    Window window = field.window();
    AffineTransform toPicture = AffineTransform.getTranslateInstance(map.x, map.y);
    toPicture.scale((double) zoom / field.step(), (double) zoom / field.step());
    // Whole numbers are pixel centres, so the window's corner lies half a pixel before its first.
    toPicture.translate(0.5 - window.firstCol(), 0.5 - window.firstLine());
    Graticule graticule = new Graticule(coastGrid, window, toPicture);
    Shape coast = thinned(Coastlines.on(coastGrid, window).getPathIterator(toPicture));
    boolean light = scale.wantsLightLines();
    canvas.graphics().setClip(map);
    canvas.stroke(graticule.lines(), light ? LIGHT_GRATICULE : DARK_GRATICULE, 0.7);
    double width = zoom > field.step() ? 1.3 : 0.8;
    if (!light) {
      canvas.stroke(coast, HALO, width + 1.2);
    }
    canvas.stroke(coast, light ? LIGHT_COAST : DARK_COAST, width);
    canvas.graphics().setClip(null);
    graticule.drawLabels(canvas, map);
  }

  /** A disk's coast has dozens of points in a pixel, and stroking them all takes seconds. */
  private static Shape thinned(PathIterator points) {
    Path2D path = new Path2D.Float();
    double[] at = new double[6];
    double drawnX = 0;
    double drawnY = 0;
    while (!points.isDone()) {
      boolean starts = points.currentSegment(at) == PathIterator.SEG_MOVETO;
      double x = at[0];
      double y = at[1];
      points.next();
      boolean ends = points.isDone() || points.currentSegment(at) == PathIterator.SEG_MOVETO;
      if (starts) {
        path.moveTo(x, y);
      } else if (ends || Math.abs(x - drawnX) + Math.abs(y - drawnY) >= 1) {
        path.lineTo(x, y);
      } else {
        continue;
      }
      drawnX = x;
      drawnY = y;
    }
    return path;
  }
}
