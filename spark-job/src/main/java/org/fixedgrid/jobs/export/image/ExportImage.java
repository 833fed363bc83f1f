package org.fixedgrid.jobs.export.image;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileRow;

/** One band of one scan, gathered from its tiles in any order. */
public final class ExportImage {
  private final ImageId id;
  private final CfDescription description;
  private final BandLabel band;
  private final List<ExportLayer> layers = new ArrayList<>();
  private final Set<String> sources = new HashSet<>();
  private final SortedSet<String> sourceGrids = new TreeSet<>();
  private Window valid = Window.EMPTY;
  private Instant lastTileTime;

  /** Starts empty; the tile only says what the image is. */
  public ExportImage(TileRow any, DatasetInfo info, Publication publication, ScratchFile scratch) {
    id = ImageId.of(any);
    description = new CfDescription(info, id.series(), publication);
    band = BandLabel.of(any.label());
    lastTileTime = id.time();
    for (int i = 0; i <= info.layers().size(); i++) {
      layers.add(new ExportLayer(id.series().grid(), scratch));
    }
  }

  /** Its further rasters may be left out, and added to {@link #layers} instead. */
  public void add(TileRow tile) throws IOException {
    layers.get(0).add(tile.raster());
    for (int i = 0; i < tile.layers().size(); i++) {
      layers.get(i + 1).add(tile.layers().get(i));
    }
    if (!valid.union(tile.raster().window()).equals(valid)) {
      valid = valid.union(Rasters.valid(tile));
    }
    sources.add(tile.label().source());
    sourceGrids.add(tile.label().sourceGrid());
    Instant tileTime = tile.label().tileTime();
    lastTileTime = tileTime.isAfter(lastTileTime) ? tileTime : lastTileTime;
  }

  public ImageId id() {
    return id;
  }

  public BandLabel band() {
    return band;
  }

  public CfDescription description() {
    return description;
  }

  /** The band itself, then the dataset's further rasters. */
  public List<ExportLayer> layers() {
    return layers;
  }

  /** True only of a computed image, none of whose pixels has a value. */
  public boolean isEmpty() {
    return valid.isEmpty();
  }

  /** The smallest window around the valid pixels that a file can place. */
  public Window window() {
    return Rasters.atLeastTwoByTwo(valid, Grid.parse(id.series().grid()));
  }

  /** Of the scan, or of an aggregate's period. */
  public Instant end() {
    return description.end(id.time(), lastTileTime);
  }

  /** The attributes of a file that holds this image. */
  public Map<String, Object> globals() {
    Map<String, Object> scan = new LinkedHashMap<>();
    scan.put("time_coverage_start", id.time().toString());
    scan.put("time_coverage_end", end().toString());
    // A tile of a mosaic lists several.
    Stream<String> files = sources.stream().flatMap(each -> Stream.of(each.split("; ", -1)));
    scan.put("source", files.distinct().sorted().collect(Collectors.joining("\n")));
    scan.put("source_grid", String.join("\n", sourceGrids));
    return description.globals(description.title(band), window(), scan);
  }

  /** The name of each layer's variable in a netCDF file. */
  public List<String> variableNames() {
    Set<String> taken = new HashSet<>(CfCoordinates.NAMES);
    return Stream.concat(
            Stream.of(id.band()), description.info().layers().stream().map(RasterLayer::toString))
        .map(wanted -> CfVariable.freeName(wanted, taken))
        .toList();
  }
}
