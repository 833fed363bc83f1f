package org.fixedgrid.cluster;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** A name node and a data node on loopback, inside the tests' JVM. */
final class Hdfs implements AutoCloseable {
  private final MiniDFSCluster cluster;

  Hdfs() throws IOException {
    Configuration conf = new Configuration();
    conf.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, Work.folder("hdfs").toString());
    // Small, so that files cross blocks as real ones do.
    conf.set("dfs.blocksize", "1m");
    cluster = new MiniDFSCluster.Builder(conf).build();
    cluster.waitActive();
  }

  String path(String name) {
    return "hdfs://127.0.0.1:" + cluster.getNameNodePort() + "/" + Work.AWKWARD + "/" + name;
  }

  String put(java.nio.file.Path local, String name) throws IOException {
    cluster.getFileSystem().copyFromLocalFile(new Path(local.toString()), new Path(path(name)));
    return path(name);
  }

  /** The names in a folder, or none if there is no such folder. */
  List<String> names(String folder) throws IOException {
    Path path = new Path(folder);
    return cluster.getFileSystem().exists(path)
        ? Stream.of(cluster.getFileSystem().listStatus(path))
            .map(status -> status.getPath().getName())
            .toList()
        : List.of();
  }

  @Override
  public void close() {
    cluster.shutdown(true);
  }
}
