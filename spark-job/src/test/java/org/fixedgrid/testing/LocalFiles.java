package org.fixedgrid.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.io.storage.InputFile;
import org.fixedgrid.io.storage.Storage;

/** Local files as the readers see them, without Spark. */
public final class LocalFiles {
  public static final Storage STORAGE = new Storage(new Configuration());

  private LocalFiles() {}

  public static InputFile input(Path path) throws IOException {
    return new InputFile(
        STORAGE.qualify(path.toString()).toString(),
        Files.size(path),
        Files.getLastModifiedTime(path).toMillis());
  }

  public static Source open(Path path) throws IOException {
    return new Source(STORAGE, input(path));
  }
}
