package org.fixedgrid.place;

import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.UsageException;
import org.fixedgrid.geometry.Definition;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;

/**
 * The errors of navigation that verify measured.
 *
 * @param table verify's table of scenes
 * @param shifts of the scans at hand, never of a whole archive
 */
public record SceneShifts(Path table, Map<Key, ScanShift> shifts) implements Serializable {

  /** The scenes that share a shift. An offset holds under one definition only. */
  public record Key(Scan scan, Definition definition) implements Serializable {
    public static Key of(Scene scene) {
      return new Key(scene.scan(), scene.grid().definition());
    }
  }

  static SceneShifts read(Storage storage, String folder) throws IOException {
    Path table = new Path(storage.qualify(folder), "scenes");
    if (storage.isFile(table.getParent()) || !storage.exists(table)) {
      throw new UsageException(
          "--navigation needs the --out folder of verify, and " + folder + " has no scenes/ in it");
    }
    return new SceneShifts(table, Map.of());
  }

  /** Not the folder or its content, which both change as an archive grows. */
  String setting() {
    return "verify";
  }

  public SceneShifts with(Map<Key, ScanShift> others) {
    return new SceneShifts(table, new HashMap<>(others));
  }

  public ScanShift of(Scene scene) {
    return Objects.requireNonNull(shifts.get(Key.of(scene)), "No shift was sought for the scene");
  }
}
