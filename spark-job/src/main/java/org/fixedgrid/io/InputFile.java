package org.fixedgrid.io;

import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** A file as the listing saw it. {@code path} is fully qualified and not percent-encoded. */
public record InputFile(String path, long bytes, long modifiedMillis) implements Serializable {
  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public Path hadoopPath() {
    return new Path(path);
  }
}
