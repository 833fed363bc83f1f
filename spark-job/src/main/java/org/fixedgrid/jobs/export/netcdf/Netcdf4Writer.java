package org.fixedgrid.jobs.export.netcdf;

import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.export.image.CfCoordinates;
import org.fixedgrid.jobs.export.image.CfVariable;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ExportLayer;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.Zlib;

/**
 * netCDF-4 with time as an unlimited dimension, and images in shuffled, deflated chunks.
 *
 * @param windows what the files of a series cover, so that they can be joined in time. Any other
 *     series is cropped image by image.
 */
public record Netcdf4Writer(Map<ImageSeries, Window> windows) implements NetcdfWriter {
  private static final int CHUNK_SIDE = 512;

  @Override
  public void write(ExportImage image, Path path) throws IOException {
    ImageSeries series = image.id().series();
    Window window = image.window().union(windows.getOrDefault(series, Window.EMPTY));
    CfCoordinates place = new CfCoordinates(Grid.parse(series.grid()), window);
    Map<String, Integer> dimensions = new LinkedHashMap<>();
    dimensions.put(CfCoordinates.TIME, 1);
    dimensions.put(place.dimensions().get(0), window.height());
    dimensions.put(place.dimensions().get(1), window.width());
    dimensions.put(CfCoordinates.ENDS, 2);
    try (Netcdf4File file = new Netcdf4File(path, dimensions)) {
      // In seconds, the smallest unit that CDO knows.
      for (CfVariable time :
          image
              .description()
              .time(
                  List.of(CfCoordinates.TIME),
                  CfVariable.Type.DOUBLE,
                  ChronoUnit.SECONDS,
                  image.id().time().toEpochMilli(),
                  image.end().toEpochMilli())) {
        file.add(time);
      }
      for (CfVariable axis : place.axes()) {
        file.add(axis);
      }
      CfVariable mapping = place.mapping();
      if (place.grid() instanceof FixedGrid fixed) {
        // CDO remaps by this, and not by CF's attributes.
        mapping.attributes().put("proj_params", CfCoordinates.proj(fixed));
      }
      file.add(mapping);
      List<String> names = image.variableNames();
      for (int i = 0; i < names.size(); i++) {
        Map<String, Object> attributes = image.description().raster(image.band(), i, names);
        attributes.put("grid_mapping", CfCoordinates.MAPPING);
        attributes.put("cell_methods", image.description().cellMethods(i));
        ExportLayer layer = image.layers().get(i);
        CfVariable variable =
            CfVariable.image(names.get(i), layer.packing(), place.dimensionsWithTime(), attributes);
        file.addImage(variable, writeChunks(layer, window, file));
      }
      file.finish(image.globals());
    }
  }

  private static Hdf5ChunkIndex writeChunks(ExportLayer layer, Window window, Netcdf4File file)
      throws IOException {
    int height = evenSide(window.height());
    int width = evenSide(window.width());
    Hdf5ChunkIndex index = new Hdf5ChunkIndex(1, height, width);
    for (int row = 0; row < window.height(); row += height) {
      for (int col = 0; col < window.width(); col += width) {
        Window chunk = new Window(window.firstLine() + row, window.firstCol() + col, height, width);
        if (layer.touches(chunk)) {
          byte[] planes = shuffle(layer.read(chunk).data(), Raster.pixelBytes(layer.packing()));
          byte[] packed = Zlib.compress(planes);
          index.add(file.append(packed), packed.length, 0, row, col);
        }
      }
    }
    return index;
  }

  // Equal chunks, so that the last of a row or column is not mostly padding.
  private static int evenSide(int pixels) {
    int chunks = (pixels + CHUNK_SIDE - 1) / CHUNK_SIDE;
    return (pixels + chunks - 1) / chunks;
  }

  /** HDF5's shuffle filter: every pixel's first byte, then every pixel's second, and so on. */
  private static byte[] shuffle(byte[] pixels, int pixelBytes) {
    byte[] planes = new byte[pixels.length];
    int count = pixels.length / pixelBytes;
    if (pixelBytes == Short.BYTES) {
      for (int i = 0; i < count; i++) {
        planes[i] = pixels[2 * i];
        planes[count + i] = pixels[2 * i + 1];
      }
    } else {
      for (int i = 0; i < count; i++) {
        for (int plane = 0; plane < Float.BYTES; plane++) {
          planes[plane * count + i] = pixels[Float.BYTES * i + plane];
        }
      }
    }
    return planes;
  }
}
