package org.fixedgrid.read.formats.binary;

import java.io.IOException;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** Fixtures that other software wrote, kept in one archive each. */
public final class Zips {
  private Zips() {}

  /** The files of an archive under the formats package, by name. */
  public static SortedMap<String, byte[]> read(String resource) throws IOException {
    SortedMap<String, byte[]> files = new TreeMap<>();
    try (ZipInputStream in =
        new ZipInputStream(Zips.class.getResourceAsStream("/org/fixedgrid/read/" + resource))) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        files.put(entry.getName(), in.readAllBytes());
      }
    }
    return files;
  }
}
