package org.fixedgrid.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.ScanLattice;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.io.archive.Source;
import org.fixedgrid.jobs.demo.SyntheticAbi;
import org.fixedgrid.jobs.demo.SyntheticHsd;
import org.fixedgrid.jobs.demo.SyntheticScene;
import org.fixedgrid.read.formats.Formats;
import org.fixedgrid.read.plan.Scenes;
import org.fixedgrid.read.scene.Part;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.read.scene.Scene;

/** Small synthetic scenes in real file formats. */
public final class Archives {
  /** A whole disk of 550 pixels a side, which crosses 180° and fills four tiles. */
  public static final FixedGrid COARSE_HIMAWARI =
      FixedGrid.parse("himawari-2km,size=550,step_urad=" + ScanLattice.stepUradOf(2046627));

  public static final FixedGrid GOES_EAST = FixedGrid.parse("goes-east-2km");

  /** Off both axes, where the definitions differ, and across a corner of four tiles. */
  public static final Window REGION = new Window(980, 3540, 80, 100);

  private Archives() {}

  /** Smooth, and different in every direction. */
  public static double kelvin(double lonDeg, double latDeg) {
    return 270 + 20 * Math.sin(Math.toRadians(2 * lonDeg)) + 0.25 * latDeg;
  }

  public static Path abi(Path folder, String time) throws IOException {
    return abi(folder, time, Archives::kelvin);
  }

  public static Path abi(Path folder, String time, SyntheticScene.Field field) throws IOException {
    return SyntheticAbi.write(
        Files.createDirectories(folder),
        new SyntheticScene(GOES_EAST, REGION, Instant.parse(time), field));
  }

  /** Ten segments, north first. */
  public static List<Path> himawari(Path folder, String time) throws IOException {
    return SyntheticHsd.write(Files.createDirectories(folder), disk(time, Archives::kelvin));
  }

  public static SyntheticScene disk(String time, SyntheticScene.Field field) {
    return new SyntheticScene(
        COARSE_HIMAWARI, COARSE_HIMAWARI.window(), Instant.parse(time), field);
  }

  /** The first scene in some files. */
  public static Scene scene(List<Path> files) throws IOException {
    List<Part> parts = new ArrayList<>();
    for (Path file : files) {
      try (Source source = LocalFiles.open(file)) {
        parts.addAll(Formats.describe(source, ReadOptions.DEFAULT));
      }
    }
    parts.removeIf(part -> !part.band().byDefault());
    return Scenes.assemble(parts).get(0);
  }
}
