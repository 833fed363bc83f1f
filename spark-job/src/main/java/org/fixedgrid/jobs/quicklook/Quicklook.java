package org.fixedgrid.jobs.quicklook;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.draw.picture.ColourScale;
import org.fixedgrid.draw.picture.MapField;
import org.fixedgrid.draw.picture.MapPicture;
import org.fixedgrid.draw.picture.Picture;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code quicklook}.
 *
 * @param inputs files, folders or globs, or one dataset
 * @param coast the definition to place the coast by; null for the scene's own
 */
public record Quicklook(
    List<String> inputs, ViewChoice wish, ReadOptions options, @Nullable Definition coast) {

  /** Writes the picture and returns its title. Rejected files are reported to {@code err}. */
  public String write(Engine engine, String out, PrintWriter err) throws IOException {
    if (!out.toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new UsageException("--out must name a .png file, not '" + out + "'");
    }
    Storage storage = engine.storage();
    Path file = storage.qualify(out);
    requireReplaceable(storage, file);
    Optional<DatasetFolder> dataset = dataset(storage);
    SceneView view =
        dataset.isPresent()
            ? DatasetView.read(engine.sql(), dataset.get(), wish)
            : new FileView(engine.workers(), storage, wish, options).read(inputs, err);
    if (!view.field().hasValues()) {
      err.println("The picture has no valid pixel");
    }
    byte[] png = draw(view).png();
    // A file cut short would not be known for ours, and would block the next run.
    Path draft = new Path(file.getParent(), ".quicklook-" + UUID.randomUUID());
    try {
      storage.write(draft, png);
      storage.move(draft, file);
    } finally {
      storage.delete(draft);
    }
    return view.title();
  }

  private static void requireReplaceable(Storage storage, Path file) throws IOException {
    if (!storage.exists(file)) {
      return;
    }
    if (storage.fileSystem(file).getFileStatus(file).isFile()) {
      try (InputStream in = storage.fileSystem(file).open(file)) {
        if (Picture.isOurs(in)) {
          return;
        }
      }
    }
    throw new UsageException(file + " exists and was not drawn by fixedgrid; choose another --out");
  }

  private Optional<DatasetFolder> dataset(Storage storage) throws IOException {
    for (String input : inputs) {
      Path root = storage.qualify(input);
      Optional<DatasetFolder> found = DatasetFolder.find(storage, root);
      if (found.isPresent()) {
        if (inputs.size() > 1) {
          throw new UsageException(input + " is a dataset, which must be the only input");
        }
        if (!options.equals(ReadOptions.DEFAULT)) {
          throw new UsageException(
              input
                  + " is a dataset, and --quality, --assume-definition and --xrit-decompress apply only to a scene's files");
        }
        return found;
      }
    }
    return Optional.empty();
  }

  private Picture draw(SceneView view) {
    MapField field = view.field();
    String subtitle = field.grid().toString();
    Grid coastGrid = field.grid();
    if (coast != null) {
      if (!(field.grid() instanceof FixedGrid fixed)) {
        throw new UsageException(
            "--coast-definition needs a fixed grid, and this dataset is on " + field.grid());
      }
      coastGrid = new ReadOptions(options.quality(), coast, null).apply(fixed);
      subtitle += "; coast placed as " + coast;
    }
    return new MapPicture(field, ColourScale.suiting(view.kind(), view.units(), field.values()))
        .title(view.title())
        .subtitle(subtitle)
        .coastOf(coastGrid)
        .draw();
  }
}
