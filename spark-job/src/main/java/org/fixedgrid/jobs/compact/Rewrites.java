package org.fixedgrid.jobs.compact;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import org.fixedgrid.store.dataset.DatasetFolder;
import org.fixedgrid.store.manifest.DataFile;
import org.fixedgrid.store.parquet.PageReader;
import org.fixedgrid.store.read.DatasetRows;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.write.DataFiles;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Rdds;
import org.jspecify.annotations.Nullable;

/** Chooses the files to write again: small ones with small neighbours, and those to convert. */
final class Rewrites {
  /** Two files under half the size aimed for make one that is no larger than it. */
  private static final long SMALL_BYTES = DataFiles.FILE_BYTES / 2;

  /** Bounds the scratch space, and the work that a crash can lose. */
  private static final long BATCH_BYTES_PER_CORE = 2L << 30;

  private Rewrites() {}

  /** Each is of one month, and is one commit. */
  static List<List<DataFile>> batches(
      Engine engine, DatasetFolder dataset, @Nullable Encoding encoding) throws IOException {
    List<DataFile> files = dataset.files();
    Set<DataFile> toConvert =
        encoding == null || files.isEmpty() || dataset.info().layout() != Layout.TILES
            ? Set.of()
            : notIn(encoding, files, engine, DatasetRows.of(engine.storage(), dataset));
    // Only harmonise leaves small files; the other commands write each month in one go.
    boolean merges = dataset.info().kind() == DatasetKind.SCANS;
    List<List<DataFile>> groups = new ArrayList<>();
    for (List<DataFile> folder :
        files.stream().collect(groupingBy(DataFile::folder, TreeMap::new, toList())).values()) {
      List<DataFile> small = folder.stream().filter(file -> file.bytes() < SMALL_BYTES).toList();
      boolean mergesHere = merges && small.size() > 1;
      if (mergesHere) {
        groups.add(small);
      }
      folder.stream()
          .filter(file -> toConvert.contains(file) && !(mergesHere && file.bytes() < SMALL_BYTES))
          .forEach(file -> groups.add(List.of(file)));
    }
    return groups.isEmpty()
        ? List.of()
        : join(groups, BATCH_BYTES_PER_CORE * engine.context().defaultParallelism());
  }

  private static Set<DataFile> notIn(
      Encoding encoding, List<DataFile> files, Engine engine, DatasetRows rows) {
    return Set.copyOf(
        Rdds.collect(
            Rdds.parallelize(engine.context(), files, engine.context().defaultParallelism())
                .mapPartitions(
                    some -> {
                      PageReader pages = DatasetRows.taskReader(rows.storage());
                      List<DataFile> others = new ArrayList<>();
                      some.forEachRemaining(others::add);
                      others.removeIf(file -> rows.encoding(pages, file) == encoding);
                      return others.iterator();
                    })));
  }

  private static List<List<DataFile>> join(List<List<DataFile>> groups, long limitBytes) {
    List<List<DataFile>> batches = new ArrayList<>();
    List<DataFile> batch = new ArrayList<>();
    long bytes = 0;
    for (List<DataFile> group : groups) {
      if (batch.isEmpty()
          || bytes >= limitBytes
          || !batch.get(0).month().equals(group.get(0).month())) {
        batch = new ArrayList<>();
        batches.add(batch);
        bytes = 0;
      }
      batch.addAll(group);
      bytes += DataFile.totalBytes(group);
    }
    return batches;
  }
}
