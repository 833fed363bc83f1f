package org.fixedgrid.place;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.io.storage.Storage;
import org.jspecify.annotations.Nullable;

/** The corrections of position that a run makes, in the form that travels to its tasks. */
public record Placing(
    @Nullable Terrain terrain, @Nullable CloudHeight cloudHeight, @Nullable SceneShifts navigation)
    implements Serializable {
  public static final Placing NONE = new Placing(null, null, null);

  // The names of the options, and of a dataset's settings.
  public static final String TERRAIN = "terrain";
  public static final String CLOUD_HEIGHT = "cloud-height";
  public static final String NAVIGATION = "navigation";

  /** The options as they were typed, on the command line or for the data source. */
  public record Given(
      @Nullable String terrain, @Nullable String cloudHeight, @Nullable String navigation) {

    /** Opens what they name, on the driver, so that a mistake shows before any work is done. */
    public Placing read(Storage storage) throws IOException {
      return new Placing(
          terrain == null ? null : Terrain.read(storage, terrain),
          cloudHeight == null ? null : CloudHeight.parse(cloudHeight),
          navigation == null ? null : SceneShifts.read(storage, navigation));
    }
  }

  /** Ready to give its {@link #settings} to a dataset, which may not exist yet. */
  public Placing identified(Storage storage, Path dataset) throws IOException {
    return terrain == null
        ? this
        : new Placing(terrain.identified(storage, dataset), cloudHeight, navigation);
  }

  public Placing with(SceneShifts shifts) {
    return new Placing(terrain, cloudHeight, shifts);
  }

  public Map<String, String> settings() {
    Map<String, String> settings = new TreeMap<>();
    if (terrain != null) {
      settings.put(TERRAIN, terrain.setting());
    }
    if (cloudHeight != null) {
      settings.put(CLOUD_HEIGHT, cloudHeight.setting());
    }
    if (navigation != null) {
      settings.put(NAVIGATION, navigation.setting());
    }
    return settings;
  }
}
