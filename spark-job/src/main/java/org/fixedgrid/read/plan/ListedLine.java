package org.fixedgrid.read.plan;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.text.Json;

/**
 * A file or folder as one line of text: "bytes modified path". Millions of these cross Spark, and a
 * string is small and suits any serialiser that the user's session may have.
 */
final class ListedLine {
  private static final String FOLDER = "folder ";

  /** Begins the JSON of a file in an archive, or of one with a fault. */
  private static final String DETAILED = "{";

  private ListedLine() {}

  static String file(String path, long bytes, long modifiedMillis) {
    return bytes + " " + modifiedMillis + " " + path;
  }

  static String of(InputFile file) {
    return file.member() == null && file.fault() == null
        ? file(file.path(), file.bytes(), file.modifiedMillis())
        : Json.text(file);
  }

  static String folder(String path) {
    return FOLDER + path;
  }

  static boolean isFolder(String line) {
    return line.startsWith(FOLDER);
  }

  static String folderPath(String line) {
    return line.substring(FOLDER.length());
  }

  static InputFile file(String line) {
    if (line.startsWith(DETAILED)) {
      try {
        return Json.read(line, InputFile.class);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    int first = line.indexOf(' ');
    int second = line.indexOf(' ', first + 1);
    return new InputFile(
        line.substring(second + 1),
        Long.parseLong(line, 0, first, 10),
        Long.parseLong(line, first + 1, second, 10));
  }
}
