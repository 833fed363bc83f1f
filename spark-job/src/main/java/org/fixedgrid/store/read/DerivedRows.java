package org.fixedgrid.store.read;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.derive.Derivation;
import org.fixedgrid.store.derive.Evaluator;
import org.fixedgrid.store.derive.PixelFact;
import org.fixedgrid.store.derive.PixelPlaces;
import org.fixedgrid.store.derive.ScanMatcher;
import org.fixedgrid.store.schema.RasterLayer;
import org.fixedgrid.store.schema.SeriesKey;
import org.fixedgrid.store.schema.TileStats;
import org.jspecify.annotations.Nullable;

/** The rows of one tile as a derivation has them, and their pixels. */
final class DerivedRows {
  private final TileHistory tile;
  private final PixelPlaces places;
  private final int pixels;
  private final List<float[]> unpacked = new ArrayList<>();
  private final short[] stored;
  private final byte[] data;

  static List<ListedRow> of(
      List<ListedRow> stored,
      Derivation derivation,
      Evaluator evaluator,
      WantedRows wanted,
      List<PlannedFile> files) {
    ScanMatcher<ListedRow> matcher = new ScanMatcher<>(stored, ListedRow::series, ListedRow::time);
    Map<SeriesKey, List<Derivation.Output>> outputs = new HashMap<>();
    List<ListedRow> rows = new ArrayList<>();
    for (ListedRow row : stored) {
      for (Derivation.Output output : outputs.computeIfAbsent(row.series(), derivation::outputs)) {
        Map<String, ListedRow> inputs = matcher.inputs(output, row.time());
        Instant time =
            output.before().isEmpty()
                ? row.time()
                : files.stream()
                    .map(file -> file.starts().get(List.of(output.series(), row.time())))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(row.time());
        if (wanted.keeps(time, output.series().channel())
            && output.before().stream().noneMatch(inputs::containsKey)) {
          rows.add(
              new ListedRow(
                  output.series(),
                  output.isCopy() ? row.wavelengthUm() : null,
                  time,
                  row.tileTime(),
                  row.source(),
                  row.sourceGrid(),
                  row.tileX(),
                  TileStats.NONE,
                  row.bbox(),
                  output.isCopy() ? row.packing() : output.packing(),
                  new ListedRow.Computed(output, row, inputs, evaluator)));
        }
      }
    }
    return rows;
  }

  DerivedRows(TileHistory tile) {
    this.tile = tile;
    pixels = (int) tile.window().pixels();
    places =
        new PixelPlaces(
            pixels, (lonsDeg, latsDeg) -> tile.grid().lonLat(tile.window(), lonsDeg, latsDeg));
    stored = new short[pixels];
    data = new byte[pixels * Float.BYTES];
  }

  /** Hands over a computed row's pixels. Those of its sources are the next in the queue. */
  void compute(ListedRow row, PixelQueue sources, PixelQueue.PixelSink sink) {
    ListedRow.Computed recipe = (ListedRow.Computed) row.place();
    Map<String, float[]> bands = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    float[] anchor = next(sources, 0);
    for (String name : recipe.inputs().keySet()) {
      bands.put(name, next(sources, bands.size() + 1));
    }
    float[] values =
        recipe
            .evaluator()
            .values(
                recipe.output(),
                new Evaluator.Pixels() {
                  @Override
                  public int count() {
                    return pixels;
                  }

                  @Override
                  public float @Nullable [] band(String name) {
                    return Derivation.answers(recipe.anchor().series(), name)
                        ? anchor
                        : bands.get(name);
                  }

                  @Override
                  public float[] layer(RasterLayer layer) {
                    return tile.layer(row, layer).values();
                  }

                  @Override
                  public float[] fact(PixelFact fact) {
                    return places.fact(
                        fact, pixel -> row.tileTime(), ListedRow.satelliteOf(row.sourceGrid()));
                  }
                });
    ByteBuffer bytes = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
    Packing packing = row.packing();
    if (packing != null && packing.packAll(values, stored, 0, pixels)) {
      bytes.asShortBuffer().put(stored);
      sink.add(packing, data, 0);
    } else {
      bytes.asFloatBuffer().put(values);
      sink.add(null, data, 0);
    }
  }

  private float[] next(PixelQueue sources, int slot) {
    if (slot == unpacked.size()) {
      unpacked.add(new float[pixels]);
    }
    float[] values = unpacked.get(slot);
    sources.next((packing, bytes, offset) -> Raster.unpack(packing, bytes, offset, stored, values));
    return values;
  }
}
