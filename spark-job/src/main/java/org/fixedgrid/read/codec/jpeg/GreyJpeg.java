package org.fixedgrid.read.codec.jpeg;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.read.binary.RecordFields;

/** The 8-bit JPEG of an LRIT segment. */
public final class GreyJpeg {
  private GreyJpeg() {}

  /** The counts as coded, one byte each, with no colour profile applied. */
  public static byte[] decode(byte[] jpeg, int lines, int cols) throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    // The decoder only warns of lost data, and fills the gap with a plausible grey.
    List<String> warnings = new ArrayList<>();
    reader.addIIOReadWarningListener((source, warning) -> warnings.add(warning));
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(jpeg))) {
      reader.setInput(in, true, true);
      if (reader.getHeight(0) != lines || reader.getWidth(0) != cols) {
        throw RecordFields.contradiction("its JPEG is not of " + lines + " x " + cols + " pixels");
      }
      Raster raster = reader.readRaster(0, null);
      if (raster.getNumBands() != 1 || !warnings.isEmpty()) {
        throw new IIOException(warnings.isEmpty() ? "it is not grey" : warnings.get(0));
      }
      return (byte[]) raster.getDataElements(0, 0, cols, lines, null);
    } catch (IIOException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new BadInputException("The segment's JPEG cannot be read: " + e.getMessage(), e);
    } finally {
      reader.dispose();
    }
  }
}
