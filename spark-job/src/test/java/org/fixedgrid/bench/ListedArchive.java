package org.fixedgrid.bench;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.fixedgrid.store.dataset.Ledger;
import org.fixedgrid.text.Json;

/**
 * A file system of synthetic names without content, at {@code listed:/DAYS}: a folder for each day
 * from 2015-07-07, with ten Himawari segments for every ten minutes.
 */
public final class ListedArchive extends RawLocalFileSystem {
  private static final LocalDate FIRST = LocalDate.of(2015, 7, 7);
  private static final long BYTES = 2_000_000;

  /** With DATASET, DAYS and DONE, records that many of the first days as done: a page for each. */
  public static void main(String[] args) throws IOException {
    for (int day = 0; day < Integer.parseInt(args[2]); day++) {
      java.nio.file.Path page =
          java.nio.file.Path.of(args[0], Ledger.FOLDER, "files", UUID.randomUUID() + ".json.gz");
      try (Writer out =
          new OutputStreamWriter(
              new GZIPOutputStream(Files.newOutputStream(page)), StandardCharsets.UTF_8)) {
        for (String path : paths("listed:/" + args[1], FIRST.plusDays(day))) {
          out.write(Json.line(new Ledger.FileEntry(path, BYTES, "", true, 0, false, 0)));
        }
      }
    }
  }

  private static List<String> paths(String root, LocalDate day) {
    String start = root + "/" + day + "/HS_H08_" + day.toString().replace("-", "") + "_";
    List<String> paths = new ArrayList<>();
    for (int slot = 0; slot < 144; slot++) {
      for (int segment = 1; segment <= 10; segment++) {
        String scan = start + twoDigits(slot / 6) + twoDigits(slot % 6 * 10);
        paths.add(scan + "_B13_FLDK_R20_S" + twoDigits(segment) + "10.DAT.bz2");
      }
    }
    return paths;
  }

  private static String twoDigits(int number) {
    return (number < 10 ? "0" : "") + number;
  }

  @Override
  public URI getUri() {
    return URI.create("listed:///");
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    if (path.depth() > 2) {
      throw new FileNotFoundException(path + " is only a name");
    }
    return folder(path);
  }

  private static FileStatus folder(Path path) {
    return new FileStatus(0, true, 1, 1, 0, path);
  }

  @Override
  public FileStatus[] listStatus(Path folder) {
    if (folder.depth() == 1) {
      return IntStream.range(0, Integer.parseInt(folder.getName()))
          .mapToObj(day -> folder(new Path(folder, FIRST.plusDays(day).toString())))
          .toArray(FileStatus[]::new);
    }
    return paths(folder.getParent().toString(), LocalDate.parse(folder.getName())).stream()
        .map(path -> new FileStatus(BYTES, false, 1, 1, 0, new Path(path)))
        .toArray(FileStatus[]::new);
  }
}
