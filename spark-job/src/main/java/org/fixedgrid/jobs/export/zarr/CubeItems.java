package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.jobs.export.stac.Stac;
import org.fixedgrid.tasks.Engine;
import org.fixedgrid.tasks.Workers;

/**
 * The STAC items of a cube, one for each group. An array has too many files for an item, so it gets
 * a list that sha256sum can check.
 */
final class CubeItems {
  private CubeItems() {}

  static void write(Engine engine, Path root, Cube cube, Stac stac) throws IOException {
    Storage storage = engine.storage();
    Workers workers = engine.workers();
    ZarrMetadata metadata = new ZarrMetadata(cube);
    for (FileStatus old : storage.list(stac.path(Stac.ITEMS))) {
      storage.delete(old.getPath());
    }
    for (Cube.Group group : cube.groups().stream().filter(each -> each.length() > 0).toList()) {
      String id = group.path().isEmpty() ? "cube" : StringUtils.chop(group.path());
      Map<String, Object> assets = new TreeMap<>();
      assets.put(
          "data",
          new TreeMap<>(
              Map.of(
                  "href",
                  "../" + group.path(),
                  "type",
                  "application/vnd+zarr",
                  "roles",
                  List.of("data"))));
      assets.put(
          "metadata",
          stac.asset(group.path() + ZarrMetadata.CONSOLIDATED, "application/json", "metadata"));
      for (String array : metadata.arrays(group)) {
        List<String> places =
            storage.list(new Path(root + "/" + group.path() + array)).stream()
                .map(file -> group.path() + array + "/" + file.getPath().getName())
                .sorted()
                .toList();
        List<String> lines =
            workers
                .partition(places, Math.min(places.size(), workers.parallelism()))
                .map(place -> stac.sha256(place) + "  " + place + "\n")
                .collect();
        String list = Stac.ITEMS + "/" + id + "-" + array + ".sha256";
        storage.replace(
            stac.path(list),
            out -> out.write(String.join("", lines).getBytes(StandardCharsets.UTF_8)));
        assets.put(array + "_checksums", stac.asset(list, "text/plain", "metadata"));
      }
      stac.putItem(id, metadata.globals(group), assets);
    }
    stac.putCollection(workers, cube.published().attributes());
  }
}
