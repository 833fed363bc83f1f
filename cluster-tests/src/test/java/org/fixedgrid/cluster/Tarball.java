package org.fixedgrid.cluster;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The product as a user installs it. */
record Tarball(Path home) {
  private static final String NAME = "fixedgrid-" + System.getProperty("fixedgrid.version");

  static Tarball unpackInto(Path folder) throws Exception {
    Path archive = Work.CHECKOUT.resolve("dist/target/" + NAME + ".tar.gz");
    Files.createDirectories(folder);
    new Child("tar", folder, Map.of(), List.of("tar", "xzf", archive.toString())).exitsWith(0);
    return new Tarball(folder.resolve(NAME));
  }

  Path launcher() {
    return home.resolve("scripts/fixedgrid");
  }

  Path jar() {
    return home.resolve("lib/fixedgrid.jar");
  }

  String properties(String name) {
    return home.resolve("conf/" + name + ".properties").toString();
  }
}
