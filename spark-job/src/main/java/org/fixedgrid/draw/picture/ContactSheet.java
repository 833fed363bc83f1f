package org.fixedgrid.draw.picture;

import java.awt.Rectangle;
import java.util.Map;

/** Many small maps on one colour scale, each with a caption. */
public final class ContactSheet {
  private static final int PER_ROW = 8;
  private static final int SIDE = 112;
  private static final int GAP = 10;
  private static final int CAPTION_HEIGHT = 22;
  private static final int MIN_KEY_HEIGHT = 240;

  private ContactSheet() {}

  /** The maps are by their captions, in order. */
  public static Picture draw(String title, Map<String, MapField> maps, ColourScale scale) {
    int top = Canvas.headingHeight(title, "");
    int rowHeight = SIDE + CAPTION_HEIGHT;
    int height = Math.max(MIN_KEY_HEIGHT, (maps.size() + PER_ROW - 1) / PER_ROW * rowHeight);
    Rectangle key =
        new Rectangle(
            Canvas.MARGIN + PER_ROW * (SIDE + GAP),
            top,
            scale.keyWidth(),
            MIN_KEY_HEIGHT - CAPTION_HEIGHT);
    Canvas canvas = new Canvas(key.x + key.width + Canvas.MARGIN, top + height);
    canvas.heading(title, "", Canvas.MARGIN);
    int place = 0;
    for (Map.Entry<String, MapField> map : maps.entrySet()) {
      int left = Canvas.MARGIN + place % PER_ROW * (SIDE + GAP);
      int upper = top + place++ / PER_ROW * rowHeight;
      MapField field = map.getValue();
      int longer = Math.max(field.width(), field.height());
      canvas
          .graphics()
          .drawImage(
              MapPicture.cells(field, scale),
              left,
              upper,
              SIDE * field.width() / longer,
              SIDE * field.height() / longer,
              null);
      canvas.label(map.getKey(), left, upper + SIDE + CAPTION_HEIGHT / 2.0, Canvas.Align.LEFT);
    }
    scale.drawKey(canvas, key);
    return canvas.finish();
  }
}
