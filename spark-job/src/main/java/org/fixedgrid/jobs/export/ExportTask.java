package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ExportMeter;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.image.ScratchFile;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.TileRow;

/** Writes the files of one partition, which holds all the tiles of each. A retry does no harm. */
record ExportTask(Storage storage, String folder, DatasetInfo info, ImageWriter writer)
    implements Serializable {

  Export.Summary run(Iterator<TileRow> tiles, ExportMeter.Step step) throws IOException {
    try (ScratchFile scratch = new ScratchFile()) {
      Map<ImageId, ExportImage> images = new HashMap<>();
      while (tiles.hasNext()) {
        TileRow tile = tiles.next();
        images
            .computeIfAbsent(ImageId.of(tile), id -> new ExportImage(tile, info, scratch))
            .add(tile);
        step.tilesWritten().add(1);
      }
      List<ExportImage> ordered = new ArrayList<>(images.values());
      ordered.sort(Comparator.comparing(ExportTask::order));
      Map<String, Integer> copies = new HashMap<>();
      long files = 0;
      long bytes = 0;
      for (ExportImage image : ordered) {
        int copy = copies.merge(image.id().nameKey(), 1, Integer::sum);
        for (Map.Entry<String, ImageWriter.Draft> file : writer.files(image, copy).entrySet()) {
          bytes += publish(file.getValue(), new Path(folder, file.getKey()));
          files++;
        }
      }
      step.done().add(files);
      return new Export.Summary(files, bytes);
    }
  }

  // Decides which of two images keeps the plain name, and so must not change between releases.
  private static String order(ExportImage image) {
    ImageId id = image.id();
    ImageSeries series = id.series();
    return String.join(
        ", ",
        series.platform(),
        series.instrument(),
        series.sector(),
        id.band(),
        id.units(),
        id.time().toString(),
        series.grid() + "]");
  }

  private long publish(ImageWriter.Draft image, Path target) throws IOException {
    if (storage.exists(target) && !isOwnExport(target)) {
      throw new JobException(
          "Cannot write "
              + target
              + ": a file of that name is there, and is not an export as fixedgrid left it. Move it, or choose another --out");
    }
    Path draft = new Path(folder, ".export-" + UUID.randomUUID());
    try {
      long bytes = writeDraft(image, draft);
      storage.move(draft, target);
      return bytes;
    } finally {
      storage.delete(draft);
    }
  }

  // The writers seek, which only a local file allows.
  private long writeDraft(ImageWriter.Draft image, Path draft) throws IOException {
    java.nio.file.Path local = Storage.local(draft);
    if (local != null) {
      storage.makeFolder(draft.getParent());
      image.write(local);
      return Files.size(local);
    }
    java.nio.file.Path scratch = Files.createTempFile("fixedgrid-export-", ".draft");
    try {
      image.write(scratch);
      try (OutputStream out = storage.create(draft)) {
        return Files.copy(scratch, out);
      }
    } finally {
      Files.deleteIfExists(scratch);
    }
  }

  private boolean isOwnExport(Path path) throws IOException {
    FileStatus status = storage.fileSystem(path).getFileStatus(path);
    InputFile file = new InputFile(path.toString(), status.getLen(), status.getModificationTime());
    try (Source source = new Source(storage, file)) {
      return status.isFile() && source.guard(() -> writer.isUntouchedExport(source));
    } catch (BadInputException unreadable) {
      return false;
    }
  }
}
