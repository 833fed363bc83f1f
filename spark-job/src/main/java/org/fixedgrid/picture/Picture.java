package org.fixedgrid.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A finished map or chart. */
public record Picture(BufferedImage image) {
  /** Several pictures in a row, level at the top. */
  public static Picture sideBySide(List<Picture> pictures) {
    Canvas canvas =
        new Canvas(
            pictures.stream().mapToInt(each -> each.image.getWidth()).sum(),
            pictures.stream().mapToInt(each -> each.image.getHeight()).max().orElseThrow());
    int left = 0;
    for (Picture picture : pictures) {
      canvas.graphics().drawImage(picture.image, left, 0, null);
      left += picture.image.getWidth();
    }
    return canvas.finish();
  }

  public byte[] png() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // ImageIO's own choice of stream would go through a temporary file.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(image, "png", out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }
}
