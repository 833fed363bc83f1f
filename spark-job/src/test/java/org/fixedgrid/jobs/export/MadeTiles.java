package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.image.Publication;
import org.fixedgrid.jobs.export.image.ScratchFile;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.MadeDataset;

/** Rows and datasets with known pixels, made without Spark. */
public final class MadeTiles {
  public static final DatasetInfo HARMONISED =
      new DatasetInfo(
          DatasetKind.SCANS, Layout.TILES, Partitioning.ROW, List.of(), Map.of("quality", "any"));

  private MadeTiles() {}

  /** One image. Its values are exact in {@link Packing#KELVIN}, and differ with the seed. */
  public record Image(
      String platform,
      String band,
      Instant time,
      String grid,
      Window window,
      Packing packing,
      int seed) {
    public float at(int line, int col) {
      return window.contains(line, col)
          ? 200 + seed + (line * 37 + col * 11) % 4096 / 128f
          : Float.NaN;
    }

    /** Each further raster is the same as the first. */
    public List<TileRow> tiles(int layers) {
      Grid parsed = Grid.parse(grid);
      int side = parsed.tileSize();
      List<TileRow> tiles = new ArrayList<>();
      for (int y = window.firstLine() / side; y * side < window.endLine(); y++) {
        for (int x = window.firstCol() / side; x * side < window.endCol(); x++) {
          Window tile = parsed.tile(y, x);
          float[] values = new float[(int) tile.pixels()];
          for (int i = 0; i < values.length; i++) {
            values[i] = at(tile.firstLine() + i / tile.width(), tile.firstCol() + i % tile.width());
          }
          Raster raster = Raster.ofValues(grid, tile, packing, values);
          TileLabel label =
              new TileLabel(
                  platform,
                  "ABI",
                  "full disk",
                  band,
                  band,
                  Kind.TEMPERATURE,
                  "K",
                  10.35,
                  time,
                  time.plusSeconds(300),
                  "a & b.nc",
                  grid,
                  y,
                  x,
                  new GeoBox(0, 0, 1, 1));
          tiles.add(new TileRow(label, raster, Collections.nCopies(layers, raster)));
        }
      }
      return tiles;
    }
  }

  /** Adds an image to a dataset, and returns the files that hold it. */
  public static List<Path> add(Path dataset, DatasetInfo info, Image image) throws IOException {
    return MadeDataset.add(dataset, info, image.tiles(info.layers().size()));
  }

  /** Writes the files of an image that these tiles make up. */
  public static List<Path> export(
      List<TileRow> tiles, DatasetInfo info, ImageWriter writer, Path folder) throws IOException {
    try (ScratchFile scratch = new ScratchFile()) {
      ExportImage image = new ExportImage(tiles.get(0), info, Publication.NONE, scratch);
      for (TileRow tile : tiles) {
        image.add(tile);
      }
      List<Path> files = new ArrayList<>();
      for (Map.Entry<String, ImageWriter.Draft> file : writer.files(image, 1).entrySet()) {
        files.add(folder.resolve(file.getKey()));
        file.getValue().write(folder.resolve(file.getKey()));
      }
      return files;
    }
  }
}
