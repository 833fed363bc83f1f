package org.fixedgrid.jobs.harmonise;

import static java.util.stream.Collectors.toCollection;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.fixedgrid.place.ScanShift;
import org.fixedgrid.place.ScanShift.Method;
import org.fixedgrid.place.SceneShifts;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.PixelShift;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.source.VerifiedOffsets;
import org.fixedgrid.store.commit.OutputFolder;
import org.fixedgrid.store.commit.Transaction;
import org.fixedgrid.store.dataset.ShiftTable;

/**
 * The shifts of a dataset's scenes. A scan keeps its first, even if that was none: bands and
 * segments that come later must lie on those that are there, whatever verify has found since.
 */
final class ShiftLedger {
  private final OutputFolder folder;
  private final VerifiedOffsets offsets;
  private final ShiftTable table;
  private final Regridding regridding;
  private final Map<Method, Long> counts = new EnumMap<>(Method.class);
  private final HarmoniseTally.Examples<String> unshifted = new HarmoniseTally.Examples<>();
  private long rounded;
  // Of the scenes that the next commit is for.
  private final Map<ShiftTable.Page, Set<List<Object>>> scenesByPage = new HashMap<>();
  private SceneShifts navigation;

  ShiftLedger(OutputFolder folder, VerifiedOffsets offsets, Regridding regridding)
      throws IOException {
    this.folder = folder;
    this.offsets = offsets;
    this.regridding = regridding;
    navigation = Objects.requireNonNull(regridding.placing().navigation());
    table = new ShiftTable(folder.storage(), folder.root());
  }

  /** The run's regridding, with a shift for each scene that the next commit may hold. */
  Regridding regridding(List<Scene> scenes) throws IOException {
    Map<SceneShifts.Key, ScanShift> shifts = offsets.shifts(scenes);
    scenesByPage.clear();
    for (ShiftTable.Page page :
        table.pages(
            scenes.stream()
                .map(scene -> scene.scan().slot().getEpochSecond())
                .collect(toCollection(TreeSet::new)))) {
      folder.awaitCommit();
      for (ShiftTable.Entry entry : table.read(page)) {
        if (shifts.replace(entry.key(), entry.shift()) != null) {
          scenesByPage.computeIfAbsent(page, unused -> new HashSet<>()).add(entry.scene());
        }
      }
    }
    navigation = navigation.with(shifts);
    return shifted();
  }

  private Regridding shifted() {
    return regridding.with(regridding.placing().with(navigation));
  }

  /** Records the shifts of these scenes together with their rows. */
  void stage(Transaction transaction, List<SceneFate> written) throws IOException {
    List<ShiftTable.Entry> entries = new ArrayList<>();
    Set<List<Object>> scenes = new HashSet<>();
    for (SceneFate each : written) {
      Scene scene = each.scene();
      ShiftTable.Entry entry =
          new ShiftTable.Entry(
              SceneShifts.Key.of(scene),
              scene.band().name(),
              scene.band().units(),
              Instant.parse(each.held().with(scene).time()),
              navigation.of(scene),
              PixelShift.of(scene, shifted()));
      entries.add(entry);
      scenes.add(entry.scene());
      count(scene, entry.shift());
    }
    table.add(transaction, entries);
    // A scene that has grown may start earlier or have finer pixels, so its old row goes.
    for (Map.Entry<ShiftTable.Page, Set<List<Object>>> page : scenesByPage.entrySet()) {
      if (page.getValue().stream().anyMatch(scenes::contains)) {
        List<ShiftTable.Entry> old = table.read(page.getKey());
        table.remove(transaction, page.getKey());
        table.add(transaction, old.stream().filter(row -> !scenes.contains(row.scene())).toList());
      }
    }
  }

  private void count(Scene scene, ScanShift shift) {
    counts.merge(shift.method(), 1L, Long::sum);
    if (shift.method() == Method.NONE) {
      unshifted.add(scene + ": " + shift.reason());
    } else if (scene.band().kind() != Kind.CLASS && PixelShift.isRounded(scene, regridding)) {
      rounded++;
    }
  }

  HarmoniseSummary.Shifts summary() {
    return new HarmoniseSummary.Shifts(
        counts.getOrDefault(Method.MEASURED, 0L),
        counts.getOrDefault(Method.SMOOTHED, 0L),
        unshifted.count,
        rounded,
        unshifted.first);
  }
}
