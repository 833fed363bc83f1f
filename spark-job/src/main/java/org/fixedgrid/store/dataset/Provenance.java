package org.fixedgrid.store.dataset;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.fixedgrid.error.JobException;
import org.fixedgrid.io.storage.Storage;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.text.Json;
import org.fixedgrid.text.Words;

/**
 * What a dataset hands on to all that is made from it, beside its rows.
 *
 * @param commands those that made its inputs, the earliest first
 * @param classes the meanings of the classes' numbers, by band and then by platform. They are empty
 *     where the files disagreed.
 */
public record Provenance(
    List<String> commands, SortedMap<String, SortedMap<String, SortedMap<Integer, String>>> classes)
    implements Serializable {
  public static final String FILE = "_provenance.json";
  public static final Provenance NONE = new Provenance(List.of(), new TreeMap<>());

  private static Provenance stored(Storage storage, Path root) throws IOException {
    Path file = new Path(root, FILE);
    try {
      return storage.exists(file) ? Json.read(storage.readText(file), Provenance.class) : NONE;
    } catch (JsonProcessingException e) {
      throw new JobException(
          file
              + " is damaged. Restore it, or delete it and lose only the names of classes and"
              + " earlier commands",
          e);
    }
  }

  /** Of a dataset, with its own command last. */
  public static Provenance of(Storage storage, DatasetFolder dataset) throws IOException {
    Provenance inputs = stored(storage, dataset.root());
    String earlier = String.join(" ", inputs.commands) + " ";
    // A result's settings include those that it inherited.
    String options =
        new TreeMap<>(dataset.info().settings())
            .entrySet().stream()
                .filter(
                    each ->
                        !each.getKey().equals(Calibration.SUN_DISTANCE)
                            && !each.getKey().startsWith("input-"))
                .map(each -> " --" + each.getKey() + " " + each.getValue())
                .filter(option -> !earlier.contains(option + " "))
                .collect(Collectors.joining());
    return inputs.plus(
        new Provenance(
            List.of(Words.printable("fixedgrid " + dataset.info().kind() + options)),
            new TreeMap<>()));
  }

  public static Provenance ofClass(String platform, String band, Map<Integer, String> meanings) {
    return meanings.isEmpty()
        ? NONE
        : new Provenance(
            List.of(),
            new TreeMap<>(Map.of(band, new TreeMap<>(Map.of(platform, new TreeMap<>(meanings))))));
  }

  public Provenance plus(Provenance other) {
    SortedMap<String, SortedMap<String, SortedMap<Integer, String>>> all = new TreeMap<>();
    for (Provenance each : List.of(this, other)) {
      each.classes.forEach(
          (band, platforms) ->
              platforms.forEach(
                  (platform, meanings) ->
                      all.computeIfAbsent(band, unused -> new TreeMap<>())
                          .merge(platform, meanings, Provenance::agreed)));
    }
    return new Provenance(
        Stream.concat(commands.stream(), other.commands.stream()).distinct().toList(), all);
  }

  private static SortedMap<Integer, String> agreed(
      SortedMap<Integer, String> one, SortedMap<Integer, String> other) {
    SortedMap<Integer, String> both = new TreeMap<>(one);
    both.putAll(other);
    return other.isEmpty() || one.isEmpty() || !both.entrySet().containsAll(one.entrySet())
        ? new TreeMap<>()
        : both;
  }

  /** Empty if they are not known. A mosaic has those on which its satellites agree. */
  public SortedMap<Integer, String> meanings(String platform, String band) {
    SortedMap<String, SortedMap<Integer, String>> platforms =
        classes.getOrDefault(band, new TreeMap<>());
    return platforms.getOrDefault(
        platform,
        platform.equals("mosaic")
            ? platforms.values().stream().reduce(Provenance::agreed).orElseGet(TreeMap::new)
            : new TreeMap<>());
  }

  /**
   * Adds this to what a dataset within a locked folder has, in a commit of its own if that is news.
   */
  public void addTo(OutputFolder lock, String prefix) throws IOException {
    if (!equals(NONE)) {
      lock.awaitCommit();
      Provenance before = stored(lock.storage(), new Path(lock.root() + "/" + prefix));
      if (!before.plus(this).equals(before)) {
        Transaction transaction = lock.begin();
        transaction.put(prefix + FILE, Json.bytes(before.plus(this)));
        transaction.commit();
      }
    }
  }
}
