package org.fixedgrid.jobs.harmonise;

import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.Coverage;
import org.fixedgrid.read.scene.Coverage.Patch;
import org.fixedgrid.read.scene.Scan;
import org.fixedgrid.read.scene.Scene;
import org.fixedgrid.regrid.Target;
import org.fixedgrid.source.TileOverlay;
import org.fixedgrid.store.dataset.SceneEntry;
import org.fixedgrid.store.schema.Column;
import org.fixedgrid.store.schema.ScanId;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileRow;

/**
 * How the new rows of one scene join those in the dataset.
 *
 * @param coverage of both together, as is {@code time}
 * @param keepsOld false if the new rows have every pixel
 * @param renewed where old pixels give way even to missing ones, since their files are superseded
 */
record SceneJoin(
    Scan scan,
    Band band,
    String channel,
    Instant time,
    Coverage coverage,
    boolean keepsOld,
    List<Patch> renewed)
    implements Serializable {

  static SceneJoin of(Scene scene, HeldScene held) {
    SceneEntry joined = held.with(scene);
    return new SceneJoin(
        scene.scan(),
        scene.band(),
        scene.channel(),
        Instant.parse(joined.time()),
        joined.coverage(),
        !held.isWithin(scene),
        held.superseded().isEmpty() ? List.of() : scene.coverage().patches());
  }

  /** The rows that one tile should have. */
  List<TileRow> join(List<TileRow> fresh, List<TileRow> old, Target target) {
    List<TileRow> rows = new ArrayList<>(fresh);
    if (keepsOld) {
      old.forEach(row -> rows.add(TileOverlay.without(row, renewed)));
    }
    return TileOverlay.of(rows, coverage, target).stream().map(this::relabel).toList();
  }

  private TileRow relabel(TileRow row) {
    TileLabel label = row.label();
    return new TileRow(
        new TileLabel(
            scan.platform(),
            scan.instrument(),
            scan.sector(),
            band.name(),
            channel,
            band.kind(),
            band.units(),
            band.wavelengthUm(),
            time,
            label.tileTime(),
            label.source(),
            label.sourceGrid(),
            label.tileY(),
            label.tileX(),
            label.bbox()),
        row.raster(),
        row.stats(),
        row.layers());
  }

  /**
   * Whether two sets of one tile's rows say the same. Only a superseded file's name is a change.
   */
  boolean areSame(List<TileRow> some, List<TileRow> others) {
    return some.size() == others.size()
        && some.stream().allMatch(row -> others.stream().anyMatch(other -> isSame(row, other)));
  }

  private boolean isSame(TileRow one, TileRow other) {
    return ScanId.of(one.label()).equals(ScanId.of(other.label()))
        && (renewed.isEmpty() || one.label().source().equals(other.label().source()))
        && Column.micros(one.label().tileTime()) == Column.micros(other.label().tileTime())
        && one.label().sourceGrid().equals(other.label().sourceGrid())
        && one.raster().grid().equals(other.raster().grid())
        && Arrays.equals(one.raster().values(), other.raster().values());
  }
}
