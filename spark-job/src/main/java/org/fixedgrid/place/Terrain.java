package org.fixedgrid.place;

import java.io.IOException;
import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.elevation.ElevationGrid;
import org.fixedgrid.read.elevation.ElevationReader;
import org.fixedgrid.read.formats.geotiff.TiffElevation;
import org.fixedgrid.read.formats.netcdf.NcElevation;
import org.fixedgrid.read.formats.netcdf.NcFile;
import org.jspecify.annotations.Nullable;

/**
 * The user's elevation model, without its heights: small enough for every task and cache key.
 *
 * @param file as the driver found it
 * @param sha256 of the file, once {@link #identified}; the data source has no need of it
 */
public record Terrain(InputFile file, ElevationGrid grid, @Nullable String sha256)
    implements Serializable {
  /** Over twice Everest. More is a no-data value that the file does not declare, or other units. */
  public static final int MAX_HEIGHT_M = 20_000;

  /** Reads the header. */
  static Terrain read(Storage storage, String path) throws IOException {
    InputFile file = find(storage, storage.qualify(path));
    try (Source source = new Source(storage, file)) {
      return new Terrain(file, guard(source, () -> reader(source).grid()), null);
    }
  }

  private static InputFile find(Storage storage, Path path) throws IOException {
    FileStatus status =
        storage.status(path).orElseThrow(() -> unusable(path.toString(), "No such file", null));
    if (!status.isFile()) {
      throw unusable(
          path.toString(), "It is a folder; join a model's tiles with gdal_merge.py", null);
    }
    return new InputFile(path.toString(), status.getLen(), status.getModificationTime());
  }

  /** With the digest of its content, which a dataset may remember from an earlier run. */
  public Terrain identified(Storage storage, Path dataset) throws IOException {
    return new Terrain(file, grid, ContentDigest.recall(storage, file, dataset));
  }

  /** What {@link #identified} looks for in a dataset, under the name {@link ContentDigest#NOTE}. */
  public byte[] note(Storage storage) throws IOException {
    return ContentDigest.note(storage, file, Objects.requireNonNull(sha256));
  }

  String setting() {
    return "sha256:" + Objects.requireNonNull(sha256);
  }

  /** The heights, for one thread. The file is opened only when some are not in memory. */
  public Relief open(Storage storage) {
    return new Relief(grid, new HeightBlocks(this, storage));
  }

  /** The file as it is here and now. It may be another machine's copy, but not another model. */
  InputFile present(Storage storage) throws IOException {
    InputFile found = find(storage, new Path(file.path()));
    if (!found.equals(file)
        && (found.bytes() != file.bytes()
            || (sha256 != null && !sha256.equals(ContentDigest.ofCopy(storage, found))))) {
      throw unusable(file.path(), "It has changed since the run began", null);
    }
    return found;
  }

  static ElevationReader reader(Source source) throws IOException {
    Optional<ElevationReader> tiff = TiffElevation.probe(source);
    if (tiff.isPresent()) {
      return tiff.get();
    }
    return new NcElevation(
        NcFile.probe(source)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "It is neither netCDF nor GeoTIFF; convert it with gdal_translate")));
  }

  /** A bad model ends the run. It must not pass for a fault of the scene in hand. */
  static <T> T guard(Source source, Source.Action<T> action) {
    try {
      return source.guard(action);
    } catch (BadInputException e) {
      throw unusable(source.file().path(), String.valueOf(e.getMessage()), e);
    }
  }

  private static JobException unusable(String path, String cause, @Nullable Throwable failure) {
    return new JobException("Cannot use " + path + " for --terrain: " + cause, failure);
  }
}
