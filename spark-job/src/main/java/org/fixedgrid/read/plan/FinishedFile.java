package org.fixedgrid.read.plan;

import java.nio.charset.StandardCharsets;
import java.util.UUID;
import org.fixedgrid.io.storage.InputFile;
import scala.Tuple2;

/**
 * A file that needs no more work unless it has changed, as one line of text: see {@link
 * ListedLine}.
 *
 * @param isExact false if {@code modifiedMillis} is only a time by which the file had been read
 * @param recordedMillis of two lines with one path, the later holds
 */
public record FinishedFile(long bytes, long modifiedMillis, boolean isExact, long recordedMillis) {
  /** For {@link Plan.Request#finished}. */
  public String line(String path) {
    return key(path) + " " + bytes + " " + modifiedMillis + " " + isExact + " " + recordedMillis;
  }

  // A fraction of a path's length, for the shuffle.
  static String key(String path) {
    return UUID.nameUUIDFromBytes(path.getBytes(StandardCharsets.UTF_8)).toString();
  }

  /** The key of a line, and the rest. */
  static Tuple2<String, String> split(String line) {
    int space = line.indexOf(' ');
    return new Tuple2<>(line.substring(0, space), line.substring(space + 1));
  }

  static FinishedFile parse(String rest) {
    String[] fields = rest.split(" ", -1);
    return new FinishedFile(
        Long.parseLong(fields[0]),
        Long.parseLong(fields[1]),
        Boolean.parseBoolean(fields[2]),
        Long.parseLong(fields[3]));
  }

  boolean describes(InputFile file) {
    return file.bytes() == bytes
        && (isExact
            ? file.modifiedMillis() == modifiedMillis
            : file.modifiedMillis() <= modifiedMillis);
  }
}
