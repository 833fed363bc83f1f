package org.fixedgrid.jobs.demo;

import static org.fixedgrid.jobs.demo.Hdf5Files.format;
import static org.fixedgrid.jobs.demo.Hdf5Files.put;

import io.jhdf.WritableHdfFile;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Viewpoint;
import org.fixedgrid.geometry.Window;

/**
 * Writes a synthetic scene as ABI L1b, band 14: GOES-18 west of 106W and GOES-16 east of it. A
 * window is written as the CONUS sector.
 */
public final class SyntheticAbi {
  // The constants of GOES-16's band 14.
  private static final float SCALE = 0.049492206f;
  private static final float OFFSET = -1.7187f;
  private static final float FK1 = 8510.22f;
  private static final float FK2 = 1286.27f;
  private static final float BC1 = 0.22516f;
  private static final float BC2 = 0.9992f;
  private static final short FILL = 4095;
  private static final int CHUNK_SIDE = 226;
  private static final Duration DISK_SCAN = Duration.ofSeconds(571);
  private static final Instant EPOCH = Instant.parse("2000-01-01T12:00:00Z");
  static final String PROJECTION = "goes_imager_projection";
  private static final String STAMP = "uuuuDDDHHmmssS";
  private static final String ISO = "uuuu-MM-dd'T'HH:mm:ss.S'Z'";

  private SyntheticAbi() {}

  /** Returns the file, which has the name that NOAA would give it. */
  public static Path write(Path folder, SyntheticScene scene) {
    return write(folder, scene, Duration.ofSeconds(5));
  }

  /** As if the file were produced so long after the scan's end. */
  public static Path write(Path folder, SyntheticScene scene, Duration delay) {
    FixedGrid grid = scene.grid();
    boolean disk = scene.window().equals(grid.window());
    boolean west = grid.viewpoint().lonDeg() < -106;
    Instant start = scene.start();
    Instant end =
        start.plus(DISK_SCAN.multipliedBy(scene.window().height()).dividedBy(grid.lines()));
    String platform = west ? "G18" : "G16";
    String name =
        String.format(
            Locale.ROOT,
            "OR_ABI-L1b-Rad%s-M6C14_%s_s%s_e%s_c%s.nc",
            disk ? "F" : "C",
            platform,
            format(STAMP, start),
            format(STAMP, end),
            format(STAMP, end.plus(delay)));
    Path path = folder.resolve(name);
    try (WritableHdfFile file = Hdf5Files.create(path)) {
      put(file, "title", "ABI L1b Radiances", "comment", SyntheticScene.LABEL);
      put(file, "Conventions", "CF-1.7", "dataset_name", name, "platform_ID", platform);
      put(file, "instrument_type", "GOES R Series Advanced Baseline Imager");
      put(file, "orbital_slot", west ? "GOES-West" : "GOES-East", "timeline_id", "ABI Mode 6");
      put(file, "scene_id", disk ? "Full Disk" : "CONUS");
      put(file, "spatial_resolution", grid.lattice().colStepUrad() / 28 + "km at nadir");
      put(file, "time_coverage_start", format(ISO, start), "time_coverage_end", format(ISO, end));
      put(file, "date_created", format(ISO, end.plus(delay)));
      put(
          file.putDataset(
              "t",
              Duration.between(EPOCH, start).plus(Duration.between(EPOCH, end)).toMillis() / 2e3),
          "units",
          "seconds since 2000-01-01 12:00:00");
      putNavigation(file, grid, scene.window());
      putCalibration(file);
      putImages(file, scene);
    }
    return path;
  }

  static void putNavigation(WritableHdfFile file, FixedGrid grid, Window window) {
    Viewpoint viewpoint = grid.viewpoint();
    double heightM = viewpoint.distanceM() - viewpoint.equatorialRadiusM();
    var projection = file.putDataset(PROJECTION, 0);
    put(projection, "grid_mapping_name", "geostationary", "perspective_point_height", heightM);
    put(projection, "semi_major_axis", viewpoint.equatorialRadiusM());
    put(projection, "semi_minor_axis", viewpoint.polarRadiusM());
    put(projection, "latitude_of_projection_origin", 0.0);
    put(projection, "longitude_of_projection_origin", viewpoint.lonDeg());
    put(projection, "sweep_angle_axis", grid.definition().sweepAxis());
    file.putDataset("nominal_satellite_subpoint_lat", 0f);
    file.putDataset("nominal_satellite_subpoint_lon", (float) viewpoint.lonDeg());
    put(file.putDataset("nominal_satellite_height", (float) (heightM / 1000)), "units", "km");
    file.putDataset("yaw_flip_flag", (byte) 0);
    ScanLattice lattice = grid.lattice();
    putAxis(file, "x", window.width(), lattice.xRad(window.firstCol()), lattice.colStepUrad());
    putAxis(file, "y", window.height(), lattice.yRad(window.firstLine()), -lattice.lineStepUrad());
  }

  private static void putAxis(
      WritableHdfFile file, String name, int count, double firstRad, double stepUrad) {
    short[] indices = new short[count];
    for (int i = 0; i < count; i++) {
      indices[i] = (short) i;
    }
    var axis = file.putDataset(name, indices);
    put(axis, "scale_factor", (float) (stepUrad * 1e-6), "add_offset", (float) firstRad);
    put(axis, "units", "rad", "standard_name", "projection_" + name + "_coordinate");
    // Marks it as a netCDF dimension.
    put(axis, "CLASS", "DIMENSION_SCALE", "NAME", name);
    put(axis, "_Netcdf4Dimid", name.equals("y") ? 0 : 1);
  }

  private static void putCalibration(WritableHdfFile file) {
    file.putDataset("band_id", new byte[] {14});
    put(file.putDataset("band_wavelength", new float[] {11.2f}), "units", "um");
    String[] names = {"planck_fk1", "planck_fk2", "planck_bc1", "planck_bc2", "kappa0", "esun"};
    float[] values = {FK1, FK2, BC1, BC2, -999, -999};
    for (int i = 0; i < names.length; i++) {
      put(file.putDataset(names[i], values[i]), "_FillValue", -999f);
    }
  }

  private static void putImages(WritableHdfFile file, SyntheticScene scene) {
    short[][] counts = Hdf5Files.counts(scene, SyntheticAbi::count);
    byte[][] flags = new byte[counts.length][counts[0].length];
    for (int row = 0; row < counts.length; row++) {
      for (int col = 0; col < counts[row].length; col++) {
        flags[row][col] = (byte) (counts[row][col] == FILL ? -1 : 0);
      }
    }
    // Without these, netCDF takes the two sides of a square image for (x, y).
    int[] dimensions = {0, 1};
    var storage = Hdf5Files.deflated(scene, CHUNK_SIDE).build();
    var radiance = file.putDataset("Rad", counts, storage);
    put(
        radiance,
        "_FillValue",
        FILL,
        "_Unsigned",
        "true",
        "valid_range",
        new short[] {0, FILL - 1});
    put(radiance, "scale_factor", SCALE, "add_offset", OFFSET, "units", "mW m-2 sr-1 (cm-1)-1");
    put(radiance, "_Netcdf4Coordinates", dimensions);
    put(radiance, "grid_mapping", PROJECTION, "ancillary_variables", "DQF");
    var quality = file.putDataset("DQF", flags, storage);
    put(quality, "_FillValue", (byte) -1, "_Unsigned", "true", "standard_name", "status_flag");
    put(quality, "_Netcdf4Coordinates", dimensions);
    put(quality, "units", "1", "grid_mapping", PROJECTION, "flag_values", new byte[] {0, 1, 2, 3});
    put(
        quality,
        "flag_meanings",
        "good_pixel_qf conditionally_usable_pixel_qf out_of_range_pixel_qf no_value_pixel_qf");
  }

  private static int count(double kelvin) {
    if (Double.isNaN(kelvin)) {
      return FILL;
    }
    double radiance = FK1 / (Math.exp(FK2 / (BC1 + BC2 * kelvin)) - 1);
    return (int) Math.max(0, Math.min(FILL - 1, Math.rint((radiance - OFFSET) / SCALE)));
  }
}
