package org.fixedgrid.jobs.quicklook;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
import org.fixedgrid.store.derive.Expressions;
import org.fixedgrid.store.read.DatasetReader;
import org.fixedgrid.tasks.Engine;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code quicklook}.
 *
 * @param inputs files, folders or globs, or one dataset
 * @param coast the definition to place the coast by; null for the scene's own
 */
public record Quicklook(
    List<String> inputs,
    ViewChoice wish,
    ReadOptions options,
    Expressions expressions,
    @Nullable Definition coast) {

  /** Writes the picture and returns its title. Rejected files are reported to {@code err}. */
  public String write(Engine engine, String out, PrintWriter err) throws IOException {
    if (!out.toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new UsageException("--out must name a .png file, not '" + out + "'");
    }
    Storage storage = engine.storage();
    Path file = storage.qualify(out);
    requireReplaceable(storage, file);
    Optional<DatasetFolder> dataset = DatasetFolder.among(storage, inputs, options);
    if (dataset.isEmpty() && !expressions.isEmpty()) {
      throw new UsageException(
          "quicklook takes --define and --where only for a dataset; harmonise the files first");
    }
    SceneView view =
        dataset.isPresent()
            ? DatasetView.read(
                new DatasetReader(engine, dataset.get()).deriving(expressions, wish.selection()),
                wish,
                err)
            : new FileView(engine.workers(), storage, wish, options).read(inputs, err);
    if (!view.field().hasValues()) {
      err.println("The picture has no valid pixel");
    }
    byte[] png = draw(view).png();
    storage.replace(file, stream -> stream.write(png));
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
