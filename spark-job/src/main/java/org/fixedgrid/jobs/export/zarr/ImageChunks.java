package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.Rasters;
import org.fixedgrid.store.commit.StagedFile;
import org.fixedgrid.store.commit.StagingArea;
import org.jspecify.annotations.Nullable;

/**
 * The writing of one image's chunks, on an executor. Each list has the band and then its layers.
 *
 * @param from where the cube has pixels of it that may stay; empty if none do
 * @param oldChunks those that were written there, if that is known
 * @param overlay null if the image only moves
 */
record ImageChunks(
    ImageId id,
    List<ZarrArray.Slice> from,
    CubeImage.@Nullable Chunks oldChunks,
    List<ZarrArray.Slice> to,
    @Nullable Overlay overlay)
    implements Serializable {

  /** An image's staged chunks. */
  record Staged(ImageId id, List<StagedFile> files, CubeImage.Chunks chunks)
      implements Serializable {}

  /** {@code image} is the dataset's, unless the old one only moves. */
  Staged write(@Nullable ExportImage image, Storage storage, String store, StagingArea area)
      throws IOException {
    List<StagedFile> files = new ArrayList<>();
    List<ZarrArray.Chunk> written = new ArrayList<>();
    for (ZarrArray.Chunk chunk : to.get(0).chunks()) {
      List<Raster> rasters = old(chunk, storage, store);
      if (image != null
          && overlay != null
          && (!rasters.isEmpty() || image.layers().get(0).touches(chunk.window()))) {
        List<Raster> fresh = new ArrayList<>();
        for (int raster = 0; raster < to.size(); raster++) {
          fresh.add(
              image.layers().get(raster).read(chunk.window(), to.get(raster).array().packing()));
        }
        if (!rasters.isEmpty()) {
          overlay.keep(rasters, fresh);
        }
        rasters = fresh;
      }
      for (int raster = 0; raster < rasters.size(); raster++) {
        files.add(
            area.write(chunk.in(to.get(raster)).place(), ZarrArray.compress(rasters.get(raster))));
      }
      if (!rasters.isEmpty()) {
        written.add(chunk);
      }
    }
    return new Staged(
        id,
        files,
        new CubeImage.Chunks(
            ZarrArray.pattern(written), files.stream().mapToLong(StagedFile::bytes).sum()));
  }

  /** The old pixels in a new chunk's window; no raster at all if there are none. */
  private List<Raster> old(ZarrArray.Chunk chunk, Storage storage, String store)
      throws IOException {
    List<Raster> rasters = new ArrayList<>();
    for (ZarrArray.Chunk old :
        from.isEmpty() ? List.<ZarrArray.Chunk>of() : from.get(0).chunks(chunk.window())) {
      if (oldChunks == null ? old.exists(storage, store) : old.isIn(oldChunks.pattern())) {
        for (int raster = 0; raster < from.size(); raster++) {
          if (rasters.size() == raster) {
            rasters.add(chunk.in(to.get(raster)).blank());
          }
          Rasters.paste(old.in(from.get(raster)).read(storage, store), rasters.get(raster));
        }
      }
    }
    return rasters;
  }
}
