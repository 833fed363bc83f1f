package org.fixedgrid.jobs.harmonise;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.jobs.demo.SyntheticAgri;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.read.formats.binary.Zips;
import org.fixedgrid.read.formats.geotiff.MadeTiff;
import org.fixedgrid.read.formats.grib.MadeGrib;
import org.fixedgrid.read.formats.gvar.MadeGvar;
import org.fixedgrid.read.formats.netcdf.Fixture;
import org.fixedgrid.read.formats.netcdf.MadePositions;
import org.fixedgrid.read.formats.saf.MadeSaf;
import org.fixedgrid.read.formats.seviri.MadeNative;
import org.fixedgrid.read.formats.xrit.MadeMissions;
import org.fixedgrid.testing.Archives;

/** Small files for every reader. A new reader adds a line to {@link #ALL}, or a test fails. */
final class ReaderSamples {
  private static final String NOON = "2024-01-31T12:00:00Z";

  interface Maker {
    void write(Path folder) throws IOException;
  }

  /** No two samples hold the same scan. */
  record Sample(int images, int companions, Maker maker) {}

  static final List<Sample> ALL =
      List.of(
          new Sample(1, 0, folder -> Archives.abi(folder, NOON)),
          new Sample(1, 0, ReaderSamples::agri),
          new Sample(10, 0, folder -> Archives.himawari(folder, NOON)),
          new Sample(1, 2, ReaderSamples::hrit),
          new Sample(
              1,
              0,
              folder -> new MadeNative(3, 1850, 1890, 1801, 1840).write(folder.resolve("a.nat"))),
          new Sample(1, 1, ReaderSamples::fci),
          new Sample(1, 0, ReaderSamples::ami),
          new Sample(
              1,
              0,
              folder -> {
                MadeGvar made = new MadeGvar();
                made.start = Instant.parse(NOON);
                Files.write(folder.resolve("AREA0001"), made.area());
              }),
          new Sample(1, 0, folder -> new MadeGvar().netcdf().classic(folder.resolve("class.nc"))),
          new Sample(
              1,
              0,
              folder -> MadePositions.mviri().classic(folder.resolve(MadePositions.MVIRI_NAME))),
          new Sample(1, 0, folder -> MadePositions.insat().classic(folder.resolve("insat.h5"))),
          new Sample(1, 0, folder -> new MadeTiff().write(folder.resolve("skin.tif"))),
          new Sample(1, 0, folder -> MadeSaf.landTemperature().write(folder.resolve("lst.h5"))),
          new Sample(
              1,
              0,
              folder -> Files.write(folder.resolve("mask.grb"), new MadeGrib(0, 7).message())),
          new Sample(1, 0, folder -> stack(folder.resolve("stack.nc"), 0, 40, 0, 10)));

  private ReaderSamples() {}

  private static void agri(Path folder) {
    FixedGrid grid = FixedGrid.parse("fy4a-4km");
    SyntheticAgri.write(
        folder,
        new SyntheticScene(
            grid, new Window(500, 0, 20, grid.cols()), Instant.parse(NOON), Archives::kelvin));
  }

  static void hrit(Path folder) throws IOException {
    MadeMissions.msgPrologue(4).write(folder);
    MadeMissions.msgEpilogue(4).write(folder);
    MadeMissions.msg(4, "IR_108", 4).write(folder);
  }

  private static void fci(Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : Zips.read("formats/fci/fci-files.zip").entrySet()) {
      if (file.getKey().contains("HRFI") || file.getKey().contains("TRAIL")) {
        Files.write(folder.resolve(file.getKey()), file.getValue());
      }
    }
  }

  private static void ami(Path folder) throws IOException {
    short[][] counts = {{3000, 3652}, {5000, 7000}};
    new Fixture("satellite_name", "GK-2A", "instrument_name", "AMI", "observation_mode", "FD")
        .set("", "projection_type", "GEOS", "channel_spatial_resolution", "2.0")
        .set("", "mission_reference_time", "20260928_120000", "sub_longitude", 2.23751210105673)
        .set("", "observation_start_time", 843868832.5, "observation_end_time", 843869376.1)
        .set("", "cfac", 20425338.9, "lfac", -20425338.9, "coff", 0.5, "loff", 0.5)
        .set("", "number_of_columns", 2, "number_of_lines", 2)
        .set("", "nominal_satellite_height", 42164000.0)
        .set("", "earth_equatorial_radius", 6378137.0, "earth_polar_radius", 6356752.3)
        .set("", "DN_to_Radiance_Gain", -0.0198, "DN_to_Radiance_Offset", 161.58)
        .set("", "Teff_to_Tbb_c0", 0.0, "Teff_to_Tbb_c1", 1.0, "Teff_to_Tbb_c2", 0.0)
        .set("", "light_speed", 299792458.0, "Plank_constant_h", 6.62606957e-34)
        .set("", "Boltzmann_constant_k", 1.3806488e-23)
        .add("image_pixel_values", "dim_image_y dim_image_x", counts, "channel_name", "IR105")
        .set("image_pixel_values", "number_of_valid_bits_per_pixel", (byte) 13)
        .classic(folder.resolve("gk2a_ami_le1b_ir105_fd020ge_202609281200.nc"));
  }

  /** Ten lines and some columns of a CF product, at several minutes after 03:00. */
  static Path stack(Path file, int firstCol, int endCol, int... minutes) throws IOException {
    float[][][] values = new float[minutes.length][10][endCol - firstCol];
    for (int t = 0; t < minutes.length; t++) {
      for (int i = 0; i < 10; i++) {
        for (int col = firstCol; col < endCol; col++) {
          values[t][i][col - firstCol] = 1000 * minutes[t] + 100 * i + col;
        }
      }
    }
    double[] x =
        IntStream.range(firstCol, endCol).mapToDouble(j -> -0.024052 + 56e-6 * j).toArray();
    double[] y = IntStream.range(0, 10).mapToDouble(i -> 0.095340 - 56e-6 * i).toArray();
    return new Fixture("region_id", "Georgia")
        .add("time", "time", minutes, "units", "minutes since 2024-01-15 03:00:00")
        .add("x", "x", x, "units", "rad")
        .add("y", "y", y, "units", "rad")
        .add("crs", "", 0, "grid_mapping_name", "geostationary", "sweep_angle_axis", "x")
        .set("crs", "perspective_point_height", 35786023.0, "longitude_of_projection_origin", -75.0)
        .set("crs", "semi_major_axis", 6378137.0, "inverse_flattening", 298.2572221)
        .add("rain", "time y x", values, "grid_mapping", "crs")
        .classic(file);
  }
}
