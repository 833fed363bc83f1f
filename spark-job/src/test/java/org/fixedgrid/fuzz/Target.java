package org.fixedgrid.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** A parser that is given damaged input, from the seeded mutation test or from Jazzer. */
interface Target {
  List<String> NAMES =
      List.of(
          "hsd",
          "bzip2",
          "xrit",
          "companions",
          "wavelet",
          "native",
          "grib",
          "saf",
          "area",
          "geotiff",
          "jpegls",
          "zip",
          "tar",
          "grid");

  /** The target may keep files in the folder. */
  static Target named(String name, Path folder) throws IOException {
    return switch (name) {
      case "hsd" -> new HsdTarget(folder);
      case "bzip2" -> new Bzip2Target();
      case "xrit" -> new XritTarget(folder);
      case "companions" -> new CompanionsTarget(folder);
      case "wavelet" -> new WaveletTarget();
      case "native" -> new NativeTarget(folder);
      case "grib" -> new GribTarget(folder);
      case "area" -> new AreaTarget(folder);
      case "saf" -> new SafTarget(folder);
      case "geotiff" -> new GeoTiffTarget(folder);
      case "jpegls" -> new JpegLsTarget();
      case "zip", "tar" -> new ArchiveTarget(name.equals("zip"), folder);
      case "grid" -> new GridTarget();
      default -> throw new IllegalArgumentException("No target " + name + " among " + NAMES);
    };
  }

  /** Inputs that are accepted. */
  List<byte[]> seeds() throws IOException;

  /** False for a clear rejection. Anything thrown is a fault in the parser. */
  boolean accepts(byte[] input) throws IOException;
}
