package org.fixedgrid.jobs.aggregate.mean;

import java.util.function.Consumer;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.read.PixelQueue;

/**
 * Some images of one tile, which can be read any number of times. What needs much memory for each
 * pixel takes a strip of the tile in each pass.
 */
record Passes(int pixels, int images, Consumer<PixelQueue.PixelSink> readAll) {
  private static final long STRIP_BYTES = 96 << 20;

  /** Takes the values of a strip's pixels in one image. */
  interface StripSink {
    void accept(int image, float[] values);
  }

  /** Takes one pixel's value in each image, in an array that it may change. */
  interface SeriesSink {
    void accept(int pixel, float[] values);
  }

  /** How many pixels a strip may have. */
  int stripPixels(long bytesPerPixel) {
    return (int) Math.max(1, Math.min(pixels, STRIP_BYTES / bytesPerPixel));
  }

  void read(int firstPixel, int count, StripSink sink) {
    short[] scratch = new short[count];
    float[] values = new float[count];
    int[] image = {0};
    readAll.accept(
        (packing, data, offset) -> {
          Raster.unpack(
              packing, data, offset + firstPixel * Raster.pixelBytes(packing), scratch, values);
          sink.accept(image[0]++, values);
        });
  }

  void forEachSeries(SeriesSink sink) {
    int most = stripPixels((long) images * Float.BYTES);
    float[][] strip = new float[images][most];
    float[] series = new float[images];
    for (int first = 0; first < pixels; first += most) {
      int count = Math.min(most, pixels - first);
      read(first, count, (image, values) -> System.arraycopy(values, 0, strip[image], 0, count));
      for (int i = 0; i < count; i++) {
        for (int image = 0; image < images; image++) {
          series[image] = strip[image][i];
        }
        sink.accept(first + i, series);
      }
    }
  }
}
