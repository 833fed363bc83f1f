package org.fixedgrid.read.plan;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.io.archive.ArchiveMembers;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.tasks.Partitions;
import org.fixedgrid.tasks.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Every file under the user's files, folders and globs, listed by tasks a level at a time. Archives
 * count as folders.
 */
public final class Listing implements AutoCloseable {
  private static final int TASKS_PER_CORE = 4;
  private static final Set<String> ARCHIVE = Set.of("zip", "tar", "tgz", "tbz", "tbz2", "txz");
  private static final Set<String> DATA =
      Set.of("nc", "nc4", "h5", "hdf", "dat", "nat", "grb", "grib2", "tif", "tiff", "xml");

  private final List<Partitions<String>> levels = new ArrayList<>();
  private final Workers workers;
  private final Partitions<String> files;
  private long archives;

  /** A folder to list, keeping the names that match {@code glob} if there is one. */
  private record Visit(String folder, @Nullable String glob) implements Serializable {}

  private record Counts(long folders, long archives) implements Serializable {}

  /** {@code excluded} is a folder not to enter: the output, when it lies inside an input. */
  Listing(Workers available, Storage storage, List<String> inputs, @Nullable Path excluded)
      throws IOException {
    List<String> found = new ArrayList<>();
    List<Visit> visits = new ArrayList<>();
    for (String input : inputs) {
      resolve(storage, input, found, visits);
    }
    Set<String> known = new HashSet<>();
    if (excluded != null) {
      known.add(ListedLine.folder(excluded.toString()));
    }
    for (String line : found) {
      if (ListedLine.isFolder(line) && known.add(line)) {
        visits.add(new Visit(ListedLine.folderPath(line), null));
      }
    }
    found.removeIf(ListedLine::isFolder);
    archives = found.stream().filter(Listing::mayBeArchive).count();
    workers = available.reading(storage, inputs);
    Partitions<String> all = workers.partition(found, 1);
    if (!visits.isEmpty()) {
      all =
          all.union(
              descend(
                  storage,
                  workers.partition(visits, tasksFor(visits.size())),
                  workers.partition(List.copyOf(known), 1)));
    }
    files = archives == 0 ? all : withMembers(storage, all);
  }

  /** For side files, which are few and wanted before Spark is. Each once, in order of path. */
  public static List<InputFile> onDriver(Storage storage, List<String> inputs) throws IOException {
    List<String> found = new ArrayList<>();
    List<Visit> visits = new ArrayList<>();
    for (String input : inputs) {
      resolve(storage, input, found, visits);
    }
    for (Visit visit : visits) {
      list(storage, visit).forEachRemaining(found::add);
    }
    Set<String> seen = new HashSet<>();
    Map<String, InputFile> files = new TreeMap<>();
    for (int next = 0; next < found.size(); next++) {
      String line = found.get(next);
      if (!ListedLine.isFolder(line)) {
        InputFile file = ListedLine.file(line);
        files.put(file.path(), file);
      } else if (seen.add(line)) {
        list(storage, new Visit(ListedLine.folderPath(line), null)).forEachRemaining(found::add);
      }
    }
    return List.copyOf(files.values());
  }

  private int tasksFor(long items) {
    return (int) Math.min(items, (long) TASKS_PER_CORE * workers.parallelism());
  }

  /**
   * The files in and below some folders. Many of them, or of the folders, stay on the executors.
   */
  private Partitions<String> descend(
      Storage storage, Partitions<Visit> visits, Partitions<String> seen) {
    Partitions<String> level = persist(visits.flatMap(visit -> list(storage, visit)));
    long folderCount = 0;
    for (Counts counts : level.gather(Listing::count).toList()) {
      folderCount += counts.folders();
      archives += counts.archives();
    }
    Partitions<String> here = level.filter(line -> !ListedLine.isFolder(line));
    if (folderCount == 0) {
      return here;
    }
    Partitions<String> folders = level.filter(ListedLine::isFolder);
    Partitions<Visit> next =
        folders
            .distinctBesides(seen, tasksFor(folderCount))
            .map(folder -> new Visit(ListedLine.folderPath(folder), null));
    return here.union(descend(storage, next, seen.union(folders)));
  }

  private static Counts count(Iterator<String> lines) {
    long folders = 0;
    long archives = 0;
    while (lines.hasNext()) {
      String line = lines.next();
      if (ListedLine.isFolder(line)) {
        folders++;
      } else if (mayBeArchive(line)) {
        archives++;
      }
    }
    return new Counts(folders, archives);
  }

  private Partitions<String> withMembers(Storage storage, Partitions<String> all) {
    Partitions<String> members =
        all.filter(Listing::mayBeArchive)
            .distinctBesides(workers.partition(List.of(), 1), tasksFor(archives))
            .flatMap(archive -> members(storage, archive));
    return all.filter(line -> !mayBeArchive(line)).union(persist(members));
  }

  private Partitions<String> persist(Partitions<String> lines) {
    levels.add(lines.persist());
    return lines;
  }

  private static boolean mayBeArchive(String line) {
    return mayBeArchive(ListedLine.file(line));
  }

  // Millions of scenes cannot be opened here, so a name that is a scene's is believed.
  private static boolean mayBeArchive(InputFile file) {
    String name = file.name();
    String ending = name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return !DATA.contains(ending) && (ARCHIVE.contains(ending) || Formats.hint(name).isEmpty());
  }

  private static Iterator<String> members(Storage storage, String line) {
    return ArchiveMembers.of(storage, ListedLine.file(line), Listing::mayBeArchive).stream()
        .map(ListedLine::of)
        .iterator();
  }

  /** As {@link ListedLine} lines. A file under two of the inputs may be here twice. */
  Partitions<String> files() {
    return files;
  }

  /** Those that suit the inputs. */
  Workers workers() {
    return workers;
  }

  private static void resolve(Storage storage, String input, List<String> found, List<Visit> visits)
      throws IOException {
    Path path = storage.qualify(input);
    try {
      // The literal name comes first: real names hold brackets and braces.
      found.add(Folders.line(storage.fileSystem(path).getFileStatus(path)));
      return;
    } catch (FileNotFoundException e) {
      if (!input.matches("(?s).*[*?\\[{].*")) {
        throw new JobException("Cannot read " + input + ": no such file or folder", e);
      }
    }
    // Only the folders are expanded here. The last step, which may match millions, is a task's.
    try {
      FileStatus[] parents =
          storage.exists(path.getParent())
              ? new FileStatus[] {storage.fileSystem(path).getFileStatus(path.getParent())}
              : storage.fileSystem(path).globStatus(path.getParent());
      boolean matched = false;
      for (FileStatus parent : parents == null ? new FileStatus[0] : parents) {
        if (parent.isDirectory()) {
          Visit visit = new Visit(parent.getPath().toString(), path.getName());
          visits.add(visit);
          matched = matched || list(storage, visit).hasNext();
        }
      }
      if (!matched) {
        throw new JobException("Cannot read " + input + ": nothing matches it");
      }
    } catch (RuntimeException e) {
      // Hadoop's own copy of the class, in a package that differs between its builds.
      if (e.getClass().getSimpleName().equals("PatternSyntaxException")) {
        throw new UsageException("Cannot read the glob " + input + ": " + e.getMessage());
      }
      throw e;
    }
  }

  // Names that start with a dot or an underscore are hidden, as everywhere in Hadoop.
  private static Iterator<String> list(Storage storage, Visit visit) throws IOException {
    GlobPattern glob = visit.glob() == null ? null : new GlobPattern(visit.glob());
    return Folders.children(
        storage,
        new Path(visit.folder()),
        name ->
            !name.startsWith(".") && !name.startsWith("_") && (glob == null || glob.matches(name)));
  }

  @Override
  public void close() {
    levels.forEach(Partitions::release);
  }
}
