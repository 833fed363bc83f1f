package org.fixedgrid.store.schema;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.Platforms;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Release;
import org.fixedgrid.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code _dataset.json}.
 *
 * @param settings the options that decide the values, by their names without dashes
 * @param encoding apart from them, since it changes no value and so is not handed on to results
 */
public record DatasetInfo(
    DatasetKind kind,
    Layout layout,
    Partitioning partitioning,
    List<RasterLayer> layers,
    Map<String, String> settings,
    Encoding encoding)
    implements Serializable {
  public static final String FILE = "_dataset.json";

  /**
   * The one that this release writes, and the newest that it reads. It is the first with manifests,
   * which an older release would leave stale; so every dataset has it.
   */
  public static final int FORMAT_VERSION = 4;

  private static final int FIRST_WITH_MANIFESTS = 4;

  /** The setting that limits a dataset to a box. */
  public static final String BOX = "bbox";

  /** The setting that names the platform to which a mosaic's others are adjusted. */
  public static final String REFERENCE = "adjust-to";

  public static final GeoBox GLOBE = new GeoBox(-180, -90, 180, 90);

  /**
   * {@code fixedgridVersion} is of the release that last wrote to the dataset; null before 1.2.0.
   */
  public record Version(int formatVersion, @Nullable String fixedgridVersion) {
    public boolean hasManifests() {
      return formatVersion >= FIRST_WITH_MANIFESTS;
    }
  }

  private record Stored(
      int formatVersion,
      @Nullable String fixedgridVersion,
      @Nullable String command,
      @Nullable String layout,
      @Nullable String partitionBy,
      @Nullable List<String> layers,
      @Nullable Map<String, String> settings) {}

  public DatasetInfo(
      DatasetKind kind,
      Layout layout,
      Partitioning partitioning,
      List<RasterLayer> layers,
      Map<String, String> settings) {
    this(kind, layout, partitioning, layers, settings, Encoding.PLAIN);
  }

  public DatasetInfo with(Encoding other) {
    return new DatasetInfo(kind, layout, partitioning, layers, settings, other);
  }

  /** With further settings. One that it has already becomes that of the input. */
  public DatasetInfo withSettings(Map<String, String> own) {
    Map<String, String> all = new TreeMap<>(own);
    settings.forEach(
        (name, value) -> all.put(own.containsKey(name) ? "input-" + name : name, value));
    return new DatasetInfo(kind, layout, partitioning, layers, all, encoding);
  }

  /** The settings as they are stored, with the encoding among them unless it is plain. */
  public Map<String, String> recordedSettings() {
    Map<String, String> all = new TreeMap<>(settings);
    if (encoding != Encoding.PLAIN) {
      all.put(Encoding.SETTING, encoding.toString());
    }
    return all;
  }

  /** Whether every imager's reflectances include the square of the Sun's distance. */
  public boolean hasSunDistance() {
    return settings.containsKey(Calibration.SUN_DISTANCE);
  }

  /** The globe, unless the dataset was limited to less. */
  public GeoBox box() {
    String box = settings.get(BOX);
    return box == null ? GLOBE : GeoBox.parse(box);
  }

  public byte[] json() {
    return Json.bytes(
        new Stored(
            FORMAT_VERSION,
            Release.VERSION,
            kind.toString(),
            layout.toString(),
            partitioning.toString(),
            layers.stream().map(RasterLayer::toString).toList(),
            recordedSettings()));
  }

  /** Empty if the folder holds no dataset. A newer format version is refused. */
  public static Optional<DatasetInfo> read(Storage storage, Path root) throws IOException {
    Path file = new Path(root, FILE);
    if (!storage.exists(root)
        || !storage.fileSystem(root).getFileStatus(root).isDirectory()
        || !storage.exists(file)) {
      return Optional.empty();
    }
    String text = text(storage, file);
    try {
      int version = Json.read(text, Version.class).formatVersion();
      if (version > FORMAT_VERSION) {
        throw new JobException(
            root
                + " has format version "
                + version
                + ", and this release reads up to "
                + FORMAT_VERSION
                + "; use a newer fixedgrid");
      }
      Stored stored = Json.read(text, Stored.class);
      Map<String, String> settings = new TreeMap<>(required("settings", stored.settings()));
      String encoding = settings.remove(Encoding.SETTING);
      settings.computeIfPresent(REFERENCE, (name, platform) -> Platforms.named(platform));
      return Optional.of(
          new DatasetInfo(
              Words.choice("command", DatasetKind.class, required("command", stored.command())),
              Words.choice("layout", Layout.class, required("layout", stored.layout())),
              Words.choice(
                  "partition_by",
                  Partitioning.class,
                  required("partition_by", stored.partitionBy())),
              required("layers", stored.layers()).stream().map(RasterLayer::new).toList(),
              settings,
              encoding == null
                  ? Encoding.PLAIN
                  : Words.choice(Encoding.SETTING, Encoding.class, encoding)));
    } catch (IOException | IllegalArgumentException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new JobException("Cannot read " + file + ": " + cause, e);
    }
  }

  /**
   * Else each of its Parquet files would be rejected in turn. A shell's glob gives many inputs, so
   * only the first few are looked at.
   */
  public static void refuseAsScenes(Storage storage, List<String> inputs, String advice)
      throws IOException {
    for (String input : inputs.subList(0, Math.min(inputs.size(), 3))) {
      if (read(storage, storage.qualify(input)).isPresent()) {
        throw new JobException(input + " is a dataset, and " + advice);
      }
    }
  }

  /** Of a dataset that {@link #read} has accepted. */
  public static Version version(Storage storage, Path root) throws IOException {
    return Json.read(text(storage, new Path(root, FILE)), Version.class);
  }

  private static String text(Storage storage, Path file) throws IOException {
    return storage.readText(file).replace("\uFEFF", "");
  }

  private static <T> T required(String name, @Nullable T value) {
    if (value == null) {
      throw new IllegalArgumentException("it lacks " + name);
    }
    return value;
  }

  /** Refuses to mix rows made in different ways, naming the first difference. */
  public void requireSameAs(DatasetInfo existing, Path root) {
    if (kind != existing.kind) {
      throw new JobException(root + " was written by " + existing.kind + "; choose another --out");
    }
    Map<String, String> ours = options();
    Map<String, String> theirs = existing.options();
    TreeSet<String> names = new TreeSet<>(ours.keySet());
    names.addAll(theirs.keySet());
    for (String name : names) {
      if (!Objects.equals(ours.get(name), theirs.get(name))) {
        throw new JobException(
            root
                + " was written with "
                + option(name, theirs)
                + ", and this run has "
                + option(name, ours)
                + "; use the same settings or another --out");
      }
    }
    if (encoding != existing.encoding) {
      throw new JobException(
          root
              + " has --encoding "
              + existing.encoding
              + ", and this run has --encoding "
              + encoding
              + "; use the same, or convert the dataset first with the command compact");
    }
  }

  private Map<String, String> options() {
    Map<String, String> all = new TreeMap<>(settings);
    all.put("layout", layout.toString());
    all.put("partition-by", partitioning.toString());
    return all;
  }

  private static String option(String name, Map<String, String> options) {
    return options.containsKey(name) ? "--" + name + " " + options.get(name) : "no --" + name;
  }
}
