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
      List<Raster> rasters =
          merged(chunk, fresh(image, chunk), old -> old.read(storage, store), storage, store);
      for (int raster = 0; raster < rasters.size(); raster++) {
        files.add(
            area.write(
                chunk.in(to.get(raster)).place(), ZarrArray.compress(rasters.get(raster).data())));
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

  /** Reads all the times in an old chunk's file. */
  interface OldFiles {
    byte[] read(ZarrArray.Chunk chunk) throws IOException;
  }

  /** The dataset's pixels in a chunk; no raster at all if it has no tile there. */
  List<Raster> fresh(@Nullable ExportImage image, ZarrArray.Chunk chunk) throws IOException {
    List<Raster> fresh = new ArrayList<>();
    if (image != null && image.layers().get(0).touches(chunk.window())) {
      for (int raster = 0; raster < to.size(); raster++) {
        fresh.add(
            image.layers().get(raster).read(chunk.window(), to.get(raster).array().packing()));
      }
    }
    return fresh;
  }

  /** What a chunk is to hold of this image, in each raster; none if it has no pixels there. */
  List<Raster> merged(
      ZarrArray.Chunk chunk, List<Raster> fresh, OldFiles files, Storage storage, String store)
      throws IOException {
    List<Raster> old = old(chunk, files, storage, store);
    if (overlay == null || old.isEmpty()) {
      return old.isEmpty() ? fresh : old;
    }
    List<Raster> merged =
        fresh.isEmpty() ? to.stream().map(slice -> chunk.in(slice).blank()).toList() : fresh;
    overlay.keep(old, merged);
    return merged;
  }

  /** The old pixels in a new chunk's window; no raster at all if there are none. */
  private List<Raster> old(ZarrArray.Chunk chunk, OldFiles files, Storage storage, String store)
      throws IOException {
    List<Raster> rasters = new ArrayList<>();
    for (ZarrArray.Chunk old :
        from.isEmpty() ? List.<ZarrArray.Chunk>of() : from.get(0).chunks(chunk.window())) {
      if (oldChunks == null ? old.exists(storage, store) : old.isIn(oldChunks.pattern())) {
        for (int raster = 0; raster < from.size(); raster++) {
          if (rasters.size() == raster) {
            rasters.add(chunk.in(to.get(raster)).blank());
          }
          ZarrArray.Chunk own = old.in(from.get(raster));
          Rasters.paste(own.within(files.read(own)), rasters.get(raster));
        }
      }
    }
    return rasters;
  }
}
