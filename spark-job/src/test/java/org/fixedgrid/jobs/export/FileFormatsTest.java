package org.fixedgrid.jobs.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.jobs.export.cog.CogWriter;
import org.fixedgrid.jobs.export.image.ImageId;
import org.fixedgrid.jobs.export.image.ImageSeries;
import org.fixedgrid.jobs.export.image.ImageWriter;
import org.fixedgrid.jobs.export.netcdf.Netcdf3Writer;
import org.fixedgrid.jobs.export.netcdf.Netcdf4Writer;
import org.fixedgrid.read.formats.binary.Decoded;
import org.fixedgrid.read.formats.cf.CfFormat;
import org.fixedgrid.read.formats.geotiff.GeoTiffFormat;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.SceneFormat;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.TileRow;
import org.fixedgrid.testing.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import ucar.nc2.NetcdfFile;

/** netCDF-4 and COG, read by our readers and by libraries that had no part in writing them. */
class FileFormatsTest {
  private static final Instant TIME = Instant.parse("2024-02-01T00:00:20.500Z");
  private static final String GRID = "goes-east-2km,tile=200";

  @TempDir Path folder;

  private static MadeTiles.Image image(String grid, Window window, Packing packing) {
    return new MadeTiles.Image("GOES-16", "C13", TIME, grid, window, packing, 0);
  }

  private Path export(MadeTiles.Image image, ImageWriter writer) throws IOException {
    return MadeTiles.export(image.tiles(0), MadeTiles.HARMONISED, writer, folder).get(0);
  }

  private static Decoded read(Path file) throws IOException {
    SceneFormat format = file.toString().endsWith(".tif") ? new GeoTiffFormat() : new CfFormat();
    return Decoded.of(format, file, ReadOptions.DEFAULT);
  }

  private static void assertHolds(Decoded back, MadeTiles.Image image) {
    Window window = back.part().window();
    for (int row = 0; row < window.height(); row++) {
      float[] expected = new float[window.width()];
      for (int col = 0; col < expected.length; col++) {
        expected[col] = image.at(window.firstLine() + row, window.firstCol() + col);
      }
      assertThat(Arrays.mismatch(back.rows()[row], expected)).as("row %d", row).isEqualTo(-1);
    }
  }

  @Test
  void eachFormatReadsBackUnderBothSweepsPackedOrNot() throws IOException {
    // Odd sides, over several tiles and chunks.
    Window window = new Window(990, 1995, 7, 1031);
    for (ImageWriter writer :
        List.of(
            new Netcdf3Writer(),
            new Netcdf4Writer(Map.of()),
            CogWriter.DEFAULT,
            new CogWriter(0))) {
      for (MadeTiles.Image image :
          List.of(image(GRID, window, Packing.KELVIN), image("fy4a-2km,lon=-80", window, null))) {
        Decoded back = read(export(image, writer));
        assertThat(back.part().grid()).isEqualTo(Grid.parse(image.grid()));
        assertThat(back.part().window()).isEqualTo(window);
        assertThat(back.part().start()).isEqualTo(TIME);
        assertThat(back.part().scan()).isEqualTo(new Scan("GOES-16", "ABI", "full disk", TIME));
        assertThat(back.part().band())
            .isEqualTo(new Band("C13", "K", 10.35, Kind.TEMPERATURE, image.packing(), true));
        assertHolds(back, image);
      }
    }
  }

  @Test
  void aFloatTileAmongPackedOnesKeepsItsValues() throws IOException {
    MadeTiles.Image image = image(GRID, new Window(1000, 2190, 5, 20), Packing.KELVIN);
    List<TileRow> tiles =
        List.of(image.tiles(0).get(0), image(GRID, image.window(), null).tiles(0).get(1));
    Decoded back =
        read(MadeTiles.export(tiles, MadeTiles.HARMONISED, CogWriter.DEFAULT, folder).get(0));
    assertThat(back.part().band().packing()).isNull();
    assertHolds(back, image);
  }

  @Test
  void netcdf4IndexesMoreChunksThanOneNodeHolds() throws Exception {
    // 71 chunks in a row, and a second row that is never written.
    MadeTiles.Image image =
        image("latlon-0.01,tile=100", new Window(100, 0, 2, 36_000), Packing.KELVIN);
    ImageSeries series = ImageId.of(image.tiles(0).get(0)).series();
    Path path = export(image, new Netcdf4Writer(Map.of(series, new Window(100, 0, 514, 36_000))));
    try (NetcdfFile file = NetcdfFile.open(path.toString())) {
      assertThat(file.getRootGroup().findDimension("time").isUnlimited()).isTrue();
      ucar.nc2.Variable band = file.getRootGroup().findVariable("C13");
      assertThat(band.getDimensionsString()).isEqualTo("time lat lon");
      for (int col : new int[] {0, 32_000, 33_000, 35_999}) {
        int stored = band.read("0,1," + col).getShort(0) & 0xFFFF;
        assertThat(stored / 128f).isEqualTo(image.at(101, col));
      }
      assertThat(band.read("0,513,0").getShort(0) & 0xFFFF).isEqualTo(65535);
    }
  }

  @Test
  void anOverviewHoldsTheMeansOfTheValidPixels() throws IOException {
    MadeTiles.Image image = image(GRID, new Window(1000, 1000, 6, 2102), null);
    // ImageIO knows no predictor for 16 bits, so it is given floats.
    try (ImageInputStream in =
        ImageIO.createImageInputStream(export(image, CogWriter.DEFAULT).toFile())) {
      ImageReader reader = ImageIO.getImageReaders(in).next();
      reader.setInput(in);
      assertThat(reader.getNumImages(true)).isEqualTo(3);
      assertThat(List.of(reader.getWidth(1), reader.getWidth(2))).containsExactly(526, 263);
      // The south-east corner covers three rows, and all but 0.4% of four columns.
      double sum = 0;
      for (int line = 1003; line < 1006; line++) {
        for (int col = 3098; col < 3102; col++) {
          sum += image.at(line, col) * (col == 3098 ? 2102 / 526.0 - 3 : 1);
        }
      }
      float mean = (float) (sum / 3 / (2102 / 526.0));
      // Rounding in float32.
      assertThat(reader.read(1).getRaster().getSampleFloat(525, 1, 0))
          .isCloseTo(mean, within(1e-4f));
    }
  }

  @Test
  void anAggregateHasItsBoundsAndMethodsAndAFileForEachRasterInCog() throws IOException {
    DatasetInfo info =
        new DatasetInfo(
            DatasetKind.MEANS,
            Layout.TILES,
            Partitioning.ROW,
            RasterLayer.OF_MEANS,
            Map.of("product", "climatology", "base-years", "2020-2024"));
    Instant february = Instant.parse("2020-02-01T00:00:00Z");
    List<TileRow> tiles =
        new MadeTiles.Image("GOES-16", "C13", february, GRID, new Window(1000, 2000, 3, 3), null, 0)
            .tiles(4);
    for (ImageWriter writer : List.of(new Netcdf3Writer(), new Netcdf4Writer(Map.of()))) {
      try (NetcdfFile file =
          NetcdfFile.open(MadeTiles.export(tiles, info, writer, folder).get(0).toString())) {
        assertThat(
                file.getRootGroup()
                    .findVariable("time")
                    .findAttribute("climatology")
                    .getStringValue())
            .isEqualTo("time_bnds");
        assertThat(file.getRootGroup().findVariable("time").findAttribute("bounds")).isNull();
        assertThat(
                file.getRootGroup()
                    .findVariable("minimum")
                    .findAttribute("cell_methods")
                    .getStringValue())
            .isEqualTo("time: mean within years time: minimum over years");
        ucar.ma2.Array bounds = file.getRootGroup().findVariable("time_bnds").read();
        double perSecond = bounds.getDouble(0) / (double) february.getEpochSecond();
        assertThat(Instant.ofEpochSecond((long) (bounds.getDouble(1) / perSecond)))
            .isEqualTo("2024-03-01T00:00:00Z");
      }
    }
    List<Path> files = MadeTiles.export(tiles, info, CogWriter.DEFAULT, folder);
    assertThat(files).hasSize(5);
    assertThat(files.get(1))
        .hasFileName("GOES-16-ABI-full_disk_C13_count-20200201000000-20200201000000.tif");
    assertThat(read(files.get(2)).part().band())
        .isEqualTo(new Band("C13_stddev", "K", null, Kind.QUANTITY, null, false));
  }

  @Test
  void theFilesOfASeriesShareOneWindowInNetcdf4() throws IOException {
    Path dataset = folder.resolve("dataset");
    Path out = folder.resolve("out");
    MadeTiles.Image first = image(GRID, new Window(990, 1990, 5, 5), Packing.KELVIN);
    MadeTiles.add(dataset, MadeTiles.HARMONISED, first);
    MadeTiles.add(
        dataset,
        MadeTiles.HARMONISED,
        new MadeTiles.Image(
            "GOES-16", "C13", TIME.plusSeconds(600), GRID, new Window(995, 1995, 20, 30), null, 1));

    Cli.ok("export", dataset, "--format", "netcdf4", "--out", out);

    Decoded back = read(out.resolve("GOES-16-ABI-full_disk_C13-20240201000020-20240201000020.nc"));
    assertThat(back.part().window()).isEqualTo(new Window(990, 1990, 25, 35));
    assertHolds(back, first);
  }

  @Test
  void aCogReplacesOnlyAnUntouchedOne() throws IOException {
    Path dataset = folder.resolve("dataset");
    MadeTiles.add(dataset, MadeTiles.HARMONISED, image(GRID, new Window(990, 1990, 5, 5), null));
    Path file = export(image(GRID, new Window(0, 0, 5, 5), null), CogWriter.DEFAULT);
    assertThat(Cli.ok("export", dataset, "--format", "cog", "--out", folder).out())
        .startsWith("Wrote 1 file (");

    // What GDAL does when it edits one.
    String edited =
        Files.readString(file, StandardCharsets.ISO_8859_1)
            .replace("EDITION=NO\n ", "EDITION=YES\n");
    Files.writeString(file, edited, StandardCharsets.ISO_8859_1);
    assertThat(Cli.run("export", dataset, "--format", "cog", "--out", folder).err())
        .contains("is not an export as fixedgrid left it");
  }
}
