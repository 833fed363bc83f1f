package org.fixedgrid.read.plan;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
import org.fixedgrid.read.scene.ProducerFlags;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.tasks.Workers;
import org.fixedgrid.text.Words;

/**
 * What the headers of some files hold.
 *
 * @param files all that were opened, whether good or rejected
 * @param parts of the selected bands, and of their aids
 * @param passedOver companions, and sound files that their reader set aside
 * @param verdicts by path, what the producers say against files that are read all the same
 * @param bandNames every band and channel that was seen, selected or not
 */
public record Headers(
    List<InputFile> files,
    List<Part> parts,
    List<Rejection> rejections,
    List<FileFate> passedOver,
    Map<String, String> verdicts,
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

  /**
   * A file is rejected whole if a part that is wanted is mislabelled, or cannot be calibrated as
   * the user asked.
   */
  static Headers of(Storage storage, InputFile file, ReadOptions options, Predicate<Part> wanted) {
    Headers headers = empty();
    try (Source source = new Source(storage, file)) {
      List<Part> parts = Formats.describe(source, options);
      if (parts.isEmpty()) {
        throw PassedOverException.companion("It holds no image, and is read with those that do");
      }
      parts.forEach(part -> headers.bandNames.addAll(Selection.namesOf(part)));
      List<Part> chosen = parts.stream().filter(wanted).toList();
      Map<Part, String> marked = source.guard(() -> examine(source, chosen, options));
      headers.parts.addAll(parts);
      if (!marked.isEmpty()) {
        headers.obey(file, marked, marked.size() == chosen.size(), options.quality());
      }
    } catch (PassedOverException e) {
      headers.passedOver.add(new FileFate(file.path(), e.fate(), String.valueOf(e.getMessage())));
    } catch (BadInputException e) {
      headers.rejections.add(new Rejection(file.path(), String.valueOf(e.getMessage())));
    }
    return headers;
  }

  /** Returns the parts that their producer marks as bad, each with the reason. */
  private static Map<Part, String> examine(Source source, List<Part> parts, ReadOptions options)
      throws IOException {
    Map<Part, String> marked = new LinkedHashMap<>();
    for (Part part : parts) {
      SceneFormat format = Formats.of(part);
      CalibratedParts.check(format, source, part, options);
      if (format instanceof ProducerFlags flags) {
        flags.verdict(source, part).ifPresent(verdict -> marked.put(part, verdict));
      }
    }
    for (List<Part> band :
        parts.stream().collect(groupingBy(Part::band, LinkedHashMap::new, toList())).values()) {
      Relabelling.check(source, band, options);
    }
    return marked;
  }

  private void obey(
      InputFile file, Map<Part, String> marked, boolean isAll, ReadOptions.Quality quality) {
    Map.Entry<Part, String> first = marked.entrySet().iterator().next();
    String which =
        isAll
            ? "the file"
            : first.getKey().band().name()
                + (marked.size() > 1
                    ? " and " + Words.count(marked.size() - 1, "other image")
                    : "");
    String verdict = "Its producer marks " + which + " as bad: " + first.getValue();
    if (quality == ReadOptions.Quality.ANY) {
      verdicts.put(file.path(), verdict);
    } else if (isAll) {
      parts.clear();
      rejections.add(
          new Rejection(
              file.path(), verdict + ". To use it all the same, leave out --quality good"));
    } else {
      parts.removeAll(marked.keySet());
      verdicts.put(file.path(), verdict + ". Only its other images are used");
    }
  }

  static Headers empty() {
    return new Headers(
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new TreeMap<>(),
        new TreeSet<>());
  }

  void add(Headers other) {
    files.addAll(other.files);
    parts.addAll(other.parts);
    rejections.addAll(other.rejections);
    passedOver.addAll(other.passedOver);
    verdicts.putAll(other.verdicts);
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
