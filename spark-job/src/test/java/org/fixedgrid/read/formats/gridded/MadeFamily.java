package org.fixedgrid.read.formats.gridded;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.IntStream;
import org.fixedgrid.read.formats.netcdf.Fixture;

/** A small synthetic scene in each producer's layout, whose pixels all differ. */
enum MadeFamily {
  ABI_RADIANCES("C13", "Rad", "y", "x", "DQF") {
    @Override
    Fixture make(int scan) {
      return abi("L1b-RadM1-M6C13", scan)
          .add("band_id", "band", new byte[] {13})
          .add(
              "Rad",
              "y x",
              counts(900 + scan, 7, 4095),
              "_Unsigned",
              "true",
              "units",
              "mW m-2 sr-1 (cm-1)-1")
          .set("Rad", "_FillValue", (short) 4095, "scale_factor", 0.0457f, "add_offset", -1.6443f)
          .set("Rad", "valid_range", new short[] {0, 4094})
          .add("planck_fk1", "", 10803.3f + 100 * scan)
          .add("planck_fk2", "", 1392.74f)
          .add("planck_bc1", "", 0.0755f)
          .add("planck_bc2", "", 0.99975f);
    }
  },
  ABI_PRODUCT("AOD", "AOD", "y", "x", "DQF") {
    @Override
    Fixture make(int scan) {
      return abi("L2-AODM1-M6", scan)
          .add("AOD", "y x", counts(scan, 500, -1), "_Unsigned", "true", "_FillValue", (short) -1)
          .set(
              "AOD",
              "scale_factor",
              7.706e-5f,
              "add_offset",
              -0.05f,
              "valid_range",
              new short[] {0, -6});
    }
  },
  AGRI_PRODUCT("CLM", "CLM", "x", "y", "DQF") {
    @Override
    Fixture make(int scan) {
      String extent = "geospatial_lat_lon_extent";
      return timed(scan)
          .set(
              "",
              "platform_ID",
              "FY4A",
              "instrument_ID",
              "AGRI",
              "dataset_name",
              "CLM",
              "spatial_resolution",
              "4km")
          .add("nominal_satellite_subpoint_lon", "o", new float[] {104.7f})
          .add(extent, "o", new float[1], "begin_line_number", 500, "end_line_number", 499 + LINES)
          .set(extent, "begin_pixel_number", 2000, "end_pixel_number", 1999 + COLS)
          .add("x", "x", axis(0, 1, LINES))
          .add("y", "y", axis(0, 1, COLS))
          .add("CLM", "x y", counts(scan, 1, 127), "FillValue", (short) 127, "coordinates", "x y")
          .set("CLM", "valid_range", new short[] {0, 100}, "scale_factor", 1f, "units", "NULL")
          .add("DQF", "x y", flags(scan));
    }
  },
  NWC_SAF("ctth_pres", "ctth_pres", "ny", "nx", "ctth_quality") {
    @Override
    Fixture make(int scan) {
      return timed(scan)
          .set(
              "",
              "source",
              "NWC/GEO version v2016",
              "satellite_identifier",
              "MSG4",
              "region_id",
              "Europe")
          .set("", "nominal_product_time", start(scan).minusSeconds(20).toString())
          .set("", "gdal_projection", "+proj=geos +a=6378137 +b=6356752.3 +lon_0=0 +h=35785863")
          .set(
              "",
              "cgms_projection",
              "+proj=geos +coff=101 +cfac=13642337 +loff=1501 +lfac=13642337")
          .set("", "gdal_xgeo_up_left", -301500f, "gdal_xgeo_low_right", -301500f + 3000 * COLS)
          .set("", "gdal_ygeo_up_left", 4501500f, "gdal_ygeo_low_right", 4501500f - 3000 * LINES)
          .add("nx", "nx", axis(-300000, 3000, COLS), "units", "m")
          .add("ny", "ny", axis(4500000, -3000, LINES), "units", "m")
          .add(
              "ctth_pres",
              "ny nx",
              counts(2000 + scan, 50, -1),
              "_FillValue",
              (short) -1,
              "units",
              "Pa")
          .set("ctth_pres", "scale_factor", 10f, "valid_range", new short[] {0, 11000})
          .add(
              "ctth_quality",
              "ny nx",
              flags(scan),
              "flag_values",
              new byte[] {0, 1},
              "flag_meanings",
              "good bad");
    }
  },
  CF("rain", "rain", "row", "col", "rain_qc") {
    @Override
    Fixture make(int scan) {
      return mapping(timed(scan), "crs")
          .add("col", "col", axis(-0.024052 * HEIGHT_M, 56e-6 * HEIGHT_M, COLS), "axis", "X")
          .add("row", "row", axis(0.095340 * HEIGHT_M, -56e-6 * HEIGHT_M, LINES), "axis", "Y")
          .add(
              "rain",
              "row col",
              counts(scan - 50, 3, -999),
              "_FillValue",
              (short) -999,
              "scale_factor",
              0.1f)
          .set("rain", "grid_mapping", "crs", "ancillary_variables", "rain_qc")
          .add(
              "rain_qc",
              "row col",
              flags(scan),
              "flag_values",
              new byte[] {0, 1},
              "flag_meanings",
              "good bad");
    }
  },
  /** Its coordinates are pixel numbers from the south-west, and x is positive to the west. */
  FCI("ir_105", "effective_radiance", "y", "x", "pixel_quality") {
    @Override
    String path(String variable) {
      return "data/ir_105/measured/" + variable;
    }

    @Override
    Path save(Fixture file, Path path) throws IOException {
      return file.netcdf4(path);
    }

    @Override
    Fixture make(int scan) {
      String projection = "data/mtg_geos_projection";
      String conversion = path("radiance_to_bt_conversion_");
      double stepRad = 5.58871526031607e-5;
      double edgeRad = 0.155617776423501;
      // FCI counts its seconds from midnight.
      double sensed = seconds(start(scan)) + 43200;
      return new Fixture("platform", "MTI1")
          .add("time", "index", new double[] {sensed, sensed + 6})
          .add(projection, "", 0, "sweep_angle_axis", "y", "longitude_of_projection_origin", 0.0)
          .set(projection, "perspective_point_height", 35786400.0, "semi_major_axis", 6378137.0)
          .set(projection, "inverse_flattening", 298.257223563)
          .add(path("x"), "x", numbers(3201, COLS), "scale_factor", -stepRad, "add_offset", edgeRad)
          .add(
              path("y"), "y", numbers(4594, LINES), "scale_factor", stepRad, "add_offset", -edgeRad)
          .add(path("start_position_row"), "", 4594)
          .add(path("end_position_row"), "", 4593 + LINES)
          .add(path(image), "y x", counts(900 + scan, 7, 8191), "_FillValue", (short) 8191)
          .set(path(image), "scale_factor", 0.05f, "add_offset", -10f)
          .add(path(flags), "y x", flags(scan))
          .add(conversion + "coefficient_wavenumber", "", 949.973f)
          .add(conversion + "coefficient_a", "", 0.999f)
          .add(conversion + "coefficient_b", "", 0.36f)
          .add(conversion + "constant_c1", "", 1.19104e-5f)
          .add(conversion + "constant_c2", "", 1.43877f);
    }
  },
  /** Like AMI, it has no coordinates. */
  AGRI_COUNTS("C12", "NOMChannel12", "line", "pixel", "") {
    @Override
    Fixture make(int scan) {
      return new Fixture(
              "Satellite Name",
              "FY4A",
              "Sensor Name",
              "AGRI",
              "NOMCenterLon",
              104.7f,
              "dSamplingAngle",
              112.0)
          .set(
              "",
              "Observing Beginning Date",
              "2024-01-15",
              "Observing Beginning Time",
              start(scan).toString().substring(11))
          .set("", "Begin Line Number", 500, "End Line Number", 499 + LINES)
          .set("", "Begin Pixel Number", 2000, "End Pixel Number", 1999 + COLS)
          .add("NOMChannel12", "line pixel", counts(scan, 30, -1), "_Unsigned", "true")
          .add("CALChannel12", "count", axis(340, -1.0 / 32, 4096));
    }
  },
  AMI("VI006", "image_pixel_values", "dim_image_y", "dim_image_x", "") {
    @Override
    Fixture make(int scan) {
      return new Fixture(
              "satellite_name",
              "GK-2A",
              "observation_mode",
              "LA",
              "mission_reference_time",
              "20240115_030000")
          .set(
              "",
              "observation_start_time",
              seconds(start(scan)),
              "observation_end_time",
              seconds(start(scan)) + 6)
          .set(
              "",
              "cfac",
              81701355.6133574,
              "lfac",
              -81701355.6133574,
              "coff",
              500.5,
              "loff",
              7800.5)
          .set(
              "",
              "number_of_columns",
              COLS,
              "number_of_lines",
              LINES,
              "sub_longitude",
              2.23751210105673)
          .set(
              "",
              "nominal_satellite_height",
              42164000.0,
              "earth_equatorial_radius",
              6378137.0,
              "earth_polar_radius",
              6356752.3)
          .set(
              "",
              "DN_to_Radiance_Gain",
              0.1548,
              "DN_to_Radiance_Offset",
              -6.194,
              "Radiance_to_Albedo_c",
              0.0019)
          .add(
              image,
              "dim_image_y dim_image_x",
              counts(scan, 30, 0x8000),
              "channel_name",
              "VI006",
              "_Unsigned",
              "true")
          .set(image, "number_of_valid_bits_per_pixel", 12);
    }
  };

  static final int LINES = 9;
  static final int COLS = 12;
  static final double HEIGHT_M = 35786023;
  static final String TIME_UNITS = "seconds since 2000-01-01 12:00:00";

  final String band;
  final String image;
  final String rows;
  final String cols;
  final String flags;

  MadeFamily(String band, String image, String rows, String cols, String flags) {
    this.band = band;
    this.image = image;
    this.rows = rows;
    this.cols = cols;
    this.flags = flags;
  }

  /** Scans are numbered from 0, and start two minutes apart. */
  abstract Fixture make(int scan);

  String path(String variable) {
    return variable;
  }

  Path save(Fixture file, Path path) throws IOException {
    return file.classic(path);
  }

  boolean hasCoordinates() {
    return !flags.isEmpty();
  }

  static Instant start(int scan) {
    return Instant.parse("2024-01-15T03:00:20.5Z").plusSeconds(120L * scan);
  }

  static double seconds(Instant time) {
    return Duration.between(Instant.parse("2000-01-01T12:00:00Z"), time).toMillis() / 1e3;
  }

  static Fixture timed(int scan) {
    return new Fixture(
        "time_coverage_start",
        start(scan).toString(),
        "time_coverage_end",
        start(scan).plusSeconds(6).toString());
  }

  static Fixture mapping(Fixture file, String name) {
    return file.add(name, "", 0, "grid_mapping_name", "geostationary", "sweep_angle_axis", "x")
        .set(name, "perspective_point_height", HEIGHT_M, "longitude_of_projection_origin", -75.0)
        .set(name, "semi_major_axis", 6378137.0, "semi_minor_axis", 6356752.31414);
  }

  static Fixture abi(String product, int scan) {
    double startSeconds = seconds(start(scan)) + 0.04;
    return mapping(timed(scan), "goes_imager_projection")
        .set("", "platform_ID", "G16", "scene_id", "Mesoscale")
        .set(
            "",
            "dataset_name",
            "OR_ABI-" + product + "_G16_s20240150300205_e20240150300265_c20240150300301.nc")
        .add("t", "", startSeconds + 3, "units", TIME_UNITS, "bounds", "time_bounds")
        .add("time_bounds", "ends", new double[] {startSeconds, startSeconds + 6})
        .add(
            "x",
            "x",
            numbers(2282, COLS),
            "units",
            "rad",
            "scale_factor",
            5.6e-5f,
            "add_offset",
            -0.151844f)
        .add(
            "y",
            "y",
            numbers(1009, LINES),
            "units",
            "rad",
            "scale_factor",
            -5.6e-5f,
            "add_offset",
            0.151844f)
        .add("DQF", "y x", flags(scan), "_Unsigned", "true", "_FillValue", (byte) -1);
  }

  private static short[] numbers(int first, int count) {
    short[] numbers = new short[count];
    IntStream.range(0, count).forEach(i -> numbers[i] = (short) (first + i));
    return numbers;
  }

  static float[] axis(double first, double step, int count) {
    float[] axis = new float[count];
    IntStream.range(0, count).forEach(i -> axis[i] = (float) (first + i * step));
    return axis;
  }

  static short[][] counts(int first, int step, int fill) {
    short[][] counts = new short[LINES][COLS];
    for (int i = 0; i < LINES * COLS; i++) {
      counts[i / COLS][i % COLS] = (short) (i % 17 == 5 ? fill : first + i * step);
    }
    return counts;
  }

  static byte[][] flags(int scan) {
    byte[][] flags = new byte[LINES][COLS];
    for (int i = scan; i < LINES * COLS; i += 5) {
      flags[i / COLS][i % COLS] = 1;
    }
    return flags;
  }
}
