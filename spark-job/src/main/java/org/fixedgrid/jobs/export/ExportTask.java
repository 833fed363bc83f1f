package org.fixedgrid.jobs.export;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.image.ExportImage;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.stac.Stac;
import org.fixedgrid.store.schema.DatasetInfo;

/** Writes an image's files, on an executor. A retry does no harm. */
record ExportTask(Storage storage, String folder, DatasetInfo info, ImageWriter writer, Stac stac)
    implements Serializable {
  private static final double ROUNDING_DEG = 1e-9;
  private static final Pattern BOX = Pattern.compile(" --" + DatasetInfo.BOX + " (\\S+)");

  /** Returns the size of each file. {@code copy} is as in {@link ImageId#fileName}. */
  List<Long> write(ExportImage image, int copy) throws IOException {
    List<Long> sizes = new ArrayList<>();
    if (image.isEmpty()) {
      return sizes;
    }
    Map<String, Object> assets = new LinkedHashMap<>();
    for (Map.Entry<String, ImageWriter.Draft> file : writer.files(image, copy).entrySet()) {
      sizes.add(publish(file.getValue(), new Path(folder, file.getKey())));
      if (stac.isWanted()) {
        assets.put(
            assets.isEmpty() ? "data" : info.layers().get(assets.size() - 1).toString(),
            stac.asset(file.getKey(), writer.mediaType(), "data"));
      }
    }
    if (stac.isWanted()) {
      stac.putItem(image.id().fileName(copy, ""), image.globals(), assets);
    }
    return sizes;
  }

  private void requireReplaceable(Path target) throws IOException {
    String history =
        history(target)
            .orElseThrow(
                () ->
                    new JobException(
                        "Cannot write "
                            + target
                            + ": a file of that name is there, and is not an export as fixedgrid"
                            + " left it. Move it, or choose another --out"));
    Matcher box = BOX.matcher(history);
    GeoBox covered = box.find() ? GeoBox.parse(box.group(1)) : DatasetInfo.GLOBE;
    if (!holds(info.box(), covered)) {
      throw new JobException(
          "Cannot write "
              + target
              + ": the file that is there covers "
              + covered
              + ", and this dataset only "
              + info.box()
              + ". Move it, or choose another --out");
    }
  }

  private static boolean holds(GeoBox outer, GeoBox inner) {
    double westMarginDeg = (inner.westDeg() - outer.westDeg() + 360) % 360;
    return outer.southDeg() <= inner.southDeg()
        && outer.northDeg() >= inner.northDeg()
        && (outer.widthDeg() == 360
            || westMarginDeg + inner.widthDeg() <= outer.widthDeg() + ROUNDING_DEG);
  }

  private long publish(ImageWriter.Draft image, Path target) throws IOException {
    if (storage.exists(target)) {
      requireReplaceable(target);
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

  private Optional<String> history(Path path) throws IOException {
    FileStatus status = storage.fileSystem(path).getFileStatus(path);
    InputFile file = new InputFile(path.toString(), status.getLen(), status.getModificationTime());
    try (Source source = new Source(storage, file)) {
      return status.isFile()
          ? source.guard(() -> writer.historyIfUntouched(source))
          : Optional.empty();
    } catch (BadInputException unreadable) {
      return Optional.empty();
    }
  }
}
