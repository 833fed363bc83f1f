package org.fixedgrid.jobs.harmonise;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.fixedgrid.place.CloudHeight;
import org.fixedgrid.read.plan.BatchSize;
import org.fixedgrid.read.plan.Selection;
import org.fixedgrid.read.scene.Calibration;
import org.fixedgrid.read.scene.ReadOptions;
import org.fixedgrid.regrid.Regridding;
import org.fixedgrid.store.schema.DatasetInfo;
import org.fixedgrid.store.schema.DatasetKind;
import org.fixedgrid.store.schema.Encoding;
import org.fixedgrid.store.schema.Layout;
import org.fixedgrid.store.schema.Partitioning;

/** What the user asked of harmonise. */
public record HarmoniseRequest(
    List<String> inputs,
    String out,
    Selection selection,
    ReadOptions reading,
    Regridding regridding,
    Layout layout,
    Partitioning partitioning,
    Encoding encoding,
    boolean allowIncomplete,
    boolean replace,
    BatchSize batchSize) {

  /** Keeps to the reflectances of a dataset that already has rows, lest it mix two kinds. */
  HarmoniseRequest continuing(DatasetInfo existing) {
    return with(reading.calibration().withSunDistance(existing.hasSunDistance()));
  }

  HarmoniseRequest with(Calibration calibration) {
    return new HarmoniseRequest(
        inputs,
        out,
        selection,
        reading.with(calibration),
        regridding,
        layout,
        partitioning,
        encoding,
        allowIncomplete,
        replace,
        batchSize);
  }

  /** What is to be opened: the selection, and the bands that give its cloud heights. */
  Selection selectionWithHeights() {
    CloudHeight cloudHeight = regridding.placing().cloudHeight();
    return cloudHeight == null ? selection : selection.withAids(cloudHeight.bands());
  }

  /** Holds what decides the rows' values. Bands and times only choose rows, so they may vary. */
  DatasetInfo info() {
    Map<String, String> settings = new TreeMap<>();
    settings.put("to", regridding.target().toString());
    settings.put("resampling", regridding.resampling().toString());
    settings.put("precision", regridding.precision().toString());
    settings.put("quality", reading.quality().toString());
    if (regridding.bbox() != null) {
      settings.put(DatasetInfo.BOX, regridding.bbox().toString());
    }
    if (reading.assumed() != null) {
      settings.put("assume-definition", reading.assumed().toString());
    }
    if (reading.screen()) {
      settings.put(ReadOptions.SCREEN, "true");
    }
    settings.putAll(reading.calibration().settings());
    settings.putAll(regridding.placing().settings());
    return new DatasetInfo(DatasetKind.SCANS, layout, partitioning, List.of(), settings, encoding);
  }
}
