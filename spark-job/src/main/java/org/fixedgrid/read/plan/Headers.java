package org.fixedgrid.read.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.fixedgrid.error.BadInputException;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.calibration.CalibratedParts;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.scene.FileFate;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.PassedOverException;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.tasks.Workers;

/**
 * What the headers of some files hold.
 *
 * @param files all that were opened, whether good or rejected
 * @param parts of the selected bands, and of their aids
 * @param passedOver companions, and sound files that their reader set aside
 * @param bandNames every band and channel that was seen, selected or not
 */
public record Headers(
    List<InputFile> files,
    List<Part> parts,
    List<Rejection> rejections,
    List<FileFate> passedOver,
    SortedSet<String> bandNames)
    implements Serializable {
  private static final int TASKS_PER_CORE = 2;

  /** Reads the headers of {@link ListedLine} lines, in order of path. */
  static Headers read(
      Workers workers,
      Storage storage,
      List<String> lines,
      Selection selection,
      ReadOptions options) {
    SortedMap<String, String> byPath = new TreeMap<>();
    lines.forEach(line -> byPath.put(ListedLine.file(line).path(), line));
    int tasks = Math.max(1, Math.min(lines.size(), TASKS_PER_CORE * workers.parallelism()));
    Headers all = empty();
    byPath.values().forEach(line -> all.files.add(ListedLine.file(line)));
    workers
        .partition(List.copyOf(byPath.values()), tasks)
        .gather(some -> read(storage, some, selection, options))
        .forEach(all::add);
    return all;
  }

  private static Headers read(
      Storage storage, Iterator<String> lines, Selection selection, ReadOptions options) {
    Headers all = empty();
    while (lines.hasNext()) {
      Headers one =
          of(
              storage,
              ListedLine.file(lines.next()),
              options,
              part -> selection.keepsBand(part) && selection.keepsTime(part.start()));
      one.parts.removeIf(part -> !selection.keepsBand(part) && !selection.isAid(part));
      all.add(one);
    }
    return all;
  }

  /** A file is rejected whole if a part that is wanted cannot be calibrated as the user asked. */
  static Headers of(Storage storage, InputFile file, ReadOptions options, Predicate<Part> wanted) {
    Headers headers = empty();
    try (Source source = new Source(storage, file)) {
      List<Part> parts = Formats.describe(source, options);
      if (parts.isEmpty()) {
        throw PassedOverException.companion("It holds no image, and is read with those that do");
      }
      parts.forEach(part -> headers.bandNames.addAll(Selection.namesOf(part)));
      for (Part part : parts) {
        if (wanted.test(part)) {
          source.guard(
              () -> {
                CalibratedParts.check(Formats.of(part), source, part, options);
                return part;
              });
        }
      }
      headers.parts.addAll(parts);
    } catch (PassedOverException e) {
      headers.passedOver.add(new FileFate(file.path(), e.fate(), String.valueOf(e.getMessage())));
    } catch (BadInputException e) {
      headers.rejections.add(new Rejection(file.path(), String.valueOf(e.getMessage())));
    }
    return headers;
  }

  static Headers empty() {
    return new Headers(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new TreeSet<>());
  }

  void add(Headers other) {
    files.addAll(other.files);
    parts.addAll(other.parts);
    rejections.addAll(other.rejections);
    passedOver.addAll(other.passedOver);
    bandNames.addAll(other.bandNames);
  }

  /** As {@link #joinedScenes}, but a scene that lies on several grids comes once for each. */
  public List<Scene> scenes(Selection selection) {
    return joinedScenes(selection).stream().flatMap(scene -> scene.layers().stream()).toList();
  }

  /** The scenes that start within the selected times, complete or not. */
  public List<Scene> joinedScenes(Selection selection) {
    return Scenes.assemble(parts).stream()
        .filter(scene -> selection.keepsTime(scene.time()))
        .toList();
  }
}
