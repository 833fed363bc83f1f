package org.fixedgrid.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Pixel;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.jobs.export.zarr.ReadCube;

/** A record of small synthetic scans of two satellites, with its mosaic, monthly means and cube. */
public record SmallRecord(Path folder) {
  /** Each scan lies in two rows of its tiles, and so in two data files. */
  public static final String GRID = "latlon-0.25,tile=32";

  private static final AtomicLong MODIFIED_MILLIS = new AtomicLong(System.currentTimeMillis());

  /**
   * One file. A later {@code production} has another name, and {@code warmerK} tells its pixels.
   */
  public record Scan(boolean isWest, Instant time, int production, double warmerK) {
    public static Scan east(String time) {
      return new Scan(false, Instant.parse(time), 0, 0);
    }

    public static Scan west(String time) {
      return new Scan(true, Instant.parse(time), 0, 1);
    }

    public String platform() {
      return isWest ? "GOES-18" : "GOES-16";
    }

    public Scan reprocessed() {
      return new Scan(isWest, time, production + 1, warmerK + 2);
    }

    public Scan edited() {
      return new Scan(isWest, time, production, warmerK + 3);
    }

    public Path write(Path into) throws IOException {
      double offset = warmerK + time.atOffset(ZoneOffset.UTC).getDayOfMonth() / 4.0;
      return write(into, (lon, lat) -> Archives.kelvin(lon, lat) + offset);
    }

    public Path write(Path into, SyntheticScene.Field field) throws IOException {
      FixedGrid grid = FixedGrid.parse(isWest ? "goes-west-2km" : "goes-east-2km");
      Pixel centre = grid.pixel(-106, 2);
      Window window = new Window((int) centre.line() - 20, (int) centre.col() - 20, 40, 40);
      Path scratch = Files.createTempDirectory(Files.createDirectories(into), "_");
      Path file =
          SyntheticAbi.write(
              scratch,
              new SyntheticScene(grid, window, time, field),
              Duration.ofSeconds(5).plusDays(production));
      Path placed =
          Files.move(file, into.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
      Files.delete(scratch);
      return touch(placed);
    }
  }

  /** Gives a file a later time of modification than any before, however coarse the clock is. */
  public static Path touch(Path file) throws IOException {
    return Files.setLastModifiedTime(
        file,
        FileTime.fromMillis(
            MODIFIED_MILLIS.accumulateAndGet(
                System.currentTimeMillis(), (last, now) -> Math.max(last + 1, now + 20))));
  }

  /** With these scans, harmonised. */
  public static SmallRecord of(Path folder, Scan... scans) throws IOException {
    SmallRecord record = new SmallRecord(folder);
    for (Scan scan : scans) {
      scan.write(record.in());
    }
    record.harmonise();
    return record;
  }

  public Path in() {
    return folder.resolve("in");
  }

  public Path scans() {
    return folder.resolve("scans");
  }

  public Path merged() {
    return folder.resolve("merged");
  }

  public Path monthly() {
    return folder.resolve("monthly");
  }

  public Path cube() {
    return folder.resolve("cube.zarr");
  }

  /** Returns what it printed, as do the other commands. */
  public String harmonise(Object... options) {
    return Cli.ok(
            Stream.concat(
                    Stream.of("harmonise", in(), "--to", GRID, "--out", scans()),
                    Stream.of(options))
                .toArray())
        .out();
  }

  public String reconcile() {
    return Cli.ok("reconcile", scans(), "--no-screening", "--out", merged()).out();
  }

  public String aggregate() {
    return Cli.ok("aggregate", scans(), "--product=monthly", "--mean=plain", "--out", monthly())
        .out();
  }

  public String export() {
    return Cli.ok("export", scans(), "--format=zarr", "--out", cube()).out();
  }

  public List<String> derive() {
    return List.of(reconcile(), aggregate(), export());
  }

  /** A line for each row, with its source and its pixels. */
  public List<String> rows() throws IOException, SQLException {
    return rows(scans());
  }

  private static List<String> rows(Path dataset) throws IOException, SQLException {
    return MadeDataset.files(dataset).isEmpty()
        ? List.of()
        : Duck.texts(
            "SELECT concat_ws(' ', month, platform, band, epoch_us(time), epoch_us(tile_time), tile_y, tile_x, source, md5(raster.data)) AS line FROM "
                + Duck.table(dataset)
                + " ORDER BY line");
  }

  /**
   * A line for each row of the mosaic, the biases and the means, and for each chunk of the cube.
   */
  public List<String> results() throws IOException, SQLException {
    List<String> lines = new ArrayList<>(rows(merged().resolve("mosaic")));
    lines.addAll(rows(monthly()));
    for (Path table :
        List.of(
            merged().resolve("biases/daily.parquet"),
            monthly().resolve("_series/series.parquet"))) {
      lines.addAll(Duck.texts("SELECT t::varchar FROM '" + table + "' t ORDER BY 1"));
    }
    ReadCube.images(cube()).forEach((place, digest) -> lines.add(place + " " + digest));
    return lines;
  }

  /** That the rows and all results are those of a new record of these scans. */
  public void assertIsFreshBuildOf(Scan... scans) throws IOException, SQLException {
    SmallRecord fresh = of(Files.createTempDirectory(folder, "fresh"), scans);
    assertThat(rows()).isEqualTo(fresh.rows());
    if (Files.exists(merged())) {
      derive();
      fresh.derive();
      assertThat(results()).isEqualTo(fresh.results());
    }
  }

  /** Flips bits in the middle of the first page of pixels, which leaves the file's size alone. */
  public static void damage(Path dataFile) throws IOException, SQLException {
    List<Object> page =
        Duck.query(
                "SELECT data_page_offset, total_compressed_size FROM parquet_metadata('"
                    + dataFile
                    + "') WHERE path_in_schema IN ('raster, data', 'value') LIMIT 1")
            .get(0);
    byte[] bytes = Files.readAllBytes(dataFile);
    bytes[(int) ((long) page.get(0) + (long) page.get(1) - 8)] ^= 0x55;
    Files.write(dataFile, bytes);
  }
}
