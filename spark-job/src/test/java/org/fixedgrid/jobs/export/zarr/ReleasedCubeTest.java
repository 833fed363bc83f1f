package org.fixedgrid.jobs.export.zarr;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.fixedgrid.store.dataset.ReleasedRecordTest;
import org.fixedgrid.testing.Cli;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Cubes as a release left them, exported from the record that it left. Never write them again. The
 * commands were those of {@link #export}.
 */
class ReleasedCubeTest {
  private static final List<String> DATASETS = List.of("scans", "merged/mosaic", "daily");

  @TempDir Path folder;

  private Path copy(Class<?> beside, String name) throws Exception {
    Path copy = folder.resolve(beside.getSimpleName());
    FileUtils.copyDirectory(Path.of(beside.getResource(name).toURI()).toFile(), copy.toFile());
    return copy;
  }

  private static Path cube(Path cubes, String dataset) {
    return cubes.resolve(Path.of(dataset).getFileName() + ".zarr");
  }

  private static String export(Path record, String dataset, Path cubes) {
    return Cli.ok("export", record.resolve(dataset), "--format=zarr", "--out", cube(cubes, dataset))
        .out();
  }

  @ParameterizedTest
  @CsvSource({"release-1.1.0, release-1.1.0", "version-4, version-2"})
  void itIsTakenAsItIsAndGrowsAsANewOneWould(String recordName, String cubesName) throws Exception {
    Path record = copy(ReleasedRecordTest.class, recordName);
    Path cubes = copy(ReleasedCubeTest.class, cubesName);
    for (String dataset : DATASETS) {
      assertThat(export(record, dataset, cubes)).startsWith("Nothing new");
    }

    ReleasedRecordTest.writeScenes(
        folder.resolve("in"), List.of("2024-01-09T12:00:00Z", "2024-02-12T12:00:00Z"));
    ReleasedRecordTest.update(folder.resolve("in"), record);

    for (String dataset : DATASETS) {
      assertThat(export(record, dataset, cubes))
          .startsWith(dataset.contains("mosaic") ? "Wrote 2 images" : "Wrote 4 images");
      export(record, dataset, folder.resolve("fresh"));
      assertThat(ReadCube.digests(cube(cubes, dataset)))
          .isEqualTo(ReadCube.digests(cube(folder.resolve("fresh"), dataset)));
    }
  }
}
