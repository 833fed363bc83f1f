package org.fixedgrid.jobs.export.zarr;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.MadeTiles;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.fixedgrid.testing.LocalFiles;
import org.fixedgrid.testing.MadeDataset;

/**
 * Makes the records of a long synthetic cube, for tests and scripts/bench. Only its first time has
 * chunks, as writing those of millions of images would take hours.
 */
public final class LongCube {
  private static final Instant START = Instant.parse("2012-01-01T00:00:00Z");
  private static final Duration CADENCE = Duration.ofMinutes(10);
  private static final int BANDS = 16;

  private LongCube() {}

  /** Takes DATASET, STORE and the cube's number of images. The dataset is left one day ahead. */
  public static void main(String[] args) throws IOException {
    int count = Integer.parseInt(args[2]) / BANDS;
    List<Instant> times =
        Stream.iterate(START, time -> time.plus(CADENCE))
            .limit(count + Duration.ofDays(1).dividedBy(CADENCE))
            .toList();
    write(Path.of(args[0]), Path.of(args[1]), times.subList(0, count), BANDS);
    add(Path.of(args[0]), times.subList(count, times.size()), BANDS);
    System.exit(0);
  }

  static MadeTiles.Image image(int band, Instant time) {
    return new MadeTiles.Image(
        "GOES-16",
        "B" + band,
        time,
        "latlon-1,tile=32",
        new Window(40, 40, 8, 8),
        Packing.KELVIN,
        band);
  }

  private static void add(Path dataset, List<Instant> times, int bands) throws IOException {
    List<TileRow> rows = new ArrayList<>();
    for (Instant time : times) {
      IntStream.range(0, bands).forEach(band -> rows.addAll(image(band, time).tiles(0)));
    }
    MadeDataset.add(dataset, MadeTiles.HARMONISED, rows);
  }

  static void write(Path dataset, Path store, List<Instant> times, int bands) throws IOException {
    add(dataset, times.subList(0, 1), bands);
    Cli.ok("export", dataset, "--format", "zarr", "--out", store);
    org.apache.hadoop.fs.Path root = LocalFiles.STORAGE.qualify(store.toString());
    try (ZarrStore cube = ZarrStore.lock(LocalFiles.STORAGE, root, MadeTiles.HARMONISED)) {
      Cube.Group group = cube.cube().groups().get(0);
      for (Map.Entry<YearMonth, List<Instant>> month :
          times.stream()
              .skip(1)
              .collect(Collectors.groupingBy(TileLabel::monthOf, TreeMap::new, Collectors.toList()))
              .entrySet()) {
        CubeState old = cube.state(List.of(month.getKey()));
        CubeImages images = new CubeImages().addAll(old.images());
        for (Cube.Stack stack : group.bands()) {
          for (Instant time : month.getValue()) {
            long micros = Column.micros(time);
            long digest = new SplittableRandom(micros + stack.names().hashCode()).nextLong();
            CubeImage.Part part =
                new CubeImage.Part(
                    new UUID(1, 1).toString(), DatasetInfo.GLOBE.toString(), digest, 1, 1);
            images.put(
                CubeImages.Band.of(group, stack),
                new CubeImage(micros, micros, micros, List.of(part), CubeImage.Chunks.NONE));
          }
        }
        CubeState next = CubeState.counted(old.cube(), images);
        cube.commit(cube.begin(), old, next, new CubeChange(old, old, Map.of()));
      }
    }
  }
}
