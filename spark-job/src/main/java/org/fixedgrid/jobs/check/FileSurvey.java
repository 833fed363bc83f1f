package org.fixedgrid.jobs.check;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.manifest.ManifestBuilder;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Workers;

/** What some data files hold, and which of them cannot be read. */
final class FileSurvey implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int TASKS_PER_CORE = 2;

  final ManifestBuilder sound = new ManifestBuilder();

  /** The causes, by the files' places. */
  final Map<String, String> damaged = new TreeMap<>();

  /** With {@code deep}, the executors read every page and not only the labels. */
  static FileSurvey of(Engine engine, DatasetRows dataset, List<DataFile> files, boolean deep) {
    if (files.isEmpty()) {
      return new FileSurvey();
    }
    Workers workers = engine.workers().reading(dataset.root());
    return workers
        .partition(files, Math.min(files.size(), TASKS_PER_CORE * workers.parallelism()))
        .gather(
            some -> {
              FileSurvey survey = new FileSurvey();
              while (some.hasNext()) {
                survey.add(dataset, some.next(), deep);
              }
              return survey;
            })
        .reduce(new FileSurvey(), FileSurvey::plus);
  }

  // A repair deletes a damaged file, so a storage that fails for a moment must not pass for one.
  private void add(DatasetRows dataset, DataFile file, boolean deep) throws IOException {
    if (tryToAdd(dataset, file, deep).isPresent()) {
      Path path = dataset.path(file);
      try (InputStream in = dataset.storage().fileSystem(path).open(path)) {
        in.transferTo(OutputStream.nullOutputStream());
      } catch (IOException e) {
        throw new IOException("Cannot read " + path + ": " + e.getMessage(), e);
      }
      tryToAdd(dataset, file, deep)
          .ifPresent(cause -> damaged.put(file.place(), "is damaged: " + cause));
    }
  }

  /** Returns why not, if the file cannot be read. */
  private Optional<String> tryToAdd(DatasetRows dataset, DataFile file, boolean deep)
      throws IOException {
    try {
      if (deep) {
        dataset.verify(file);
      }
      sound.add(dataset.survey(List.of(file).iterator()));
      return Optional.empty();
    } catch (JobException e) {
      return Optional.of(String.valueOf(ExceptionUtils.getRootCause(e).getMessage()));
    }
  }

  private FileSurvey plus(FileSurvey other) {
    sound.add(other.sound);
    damaged.putAll(other.damaged);
    return this;
  }
}
