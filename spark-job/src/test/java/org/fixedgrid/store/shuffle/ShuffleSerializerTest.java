package org.fixedgrid.store.shuffle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.serializer.SerializationStream;
import org.fixedgrid.geometry.GeoBox;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.read.scene.Kind;
import org.fixedgrid.read.scene.Rejection;
import org.fixedgrid.store.parquet.ParquetPage;
import org.fixedgrid.store.schema.StoredTile;
import org.fixedgrid.store.schema.TileLabel;
import org.fixedgrid.store.schema.TileStats;
import org.fixedgrid.store.shuffle.Buckets.SortKey;
import org.junit.jupiter.api.Test;
import scala.reflect.ClassTag;

class ShuffleSerializerTest {
  private static final ClassTag<Object> ANY = ClassTag.Any();

  private record Pair(Object key, Object value) {}

  /** No two fields are alike, so that a swap shows. */
  private static Pair tile(String units, Double wavelengthUm) {
    TileLabel label =
        new TileLabel(
            "FY-4A",
            "AGRI",
            "区域",
            "C12",
            "temp_10_40um",
            Kind.TEMPERATURE,
            units,
            wavelengthUm,
            Instant.parse("2024-01-15T00:00:20.123456Z"),
            Instant.parse("2024-01-15T00:04:01.5Z"),
            "a b.HDF",
            "fy4a-4km",
            3,
            4,
            new GeoBox(170.5, -6.25, -175.5, 7.75));
    return new Pair(
        new SortKey(17, label),
        new ShuffleValue.Tile(
            -2,
            new TileStats(5, 200.5f, 300.25f, 250.125, 9.5),
            List.of(
                new StoredTile.Pixels<>(
                    "latlon-1",
                    new Window(18, 24, 6, 7),
                    "uint16",
                    0.5,
                    -1,
                    new ParquetPage(88, new byte[] {1, 2, 3})),
                new StoredTile.Pixels<>(
                    "latlon-2",
                    new Window(1, 2, 3, 4),
                    "float32",
                    1,
                    0,
                    new ParquetPage(52, new byte[9])))));
  }

  private static Pair report() {
    ShuffleValue.TaskReport report = new ShuffleValue.TaskReport();
    report.bytesByBucket.put(17, 12L);
    report.rowsByScene.put(0, 1L);
    report.notes.add(new SceneOutcome.Failure(new Rejection("file:/bad.nc", "The file is empty")));
    return new Pair(new SortKey(0, null), report);
  }

  private static byte[] bytes(Pair... pairs) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (SerializationStream out = new ShuffleSerializer().newInstance().serializeStream(bytes)) {
      for (Pair pair : pairs) {
        out.writeKey(pair.key(), ANY).writeValue(pair.value(), ANY);
      }
    }
    return bytes.toByteArray();
  }

  private static List<Pair> read(byte[] bytes) {
    var pairs =
        new ShuffleSerializer()
            .newInstance()
            .deserializeStream(new ByteArrayInputStream(bytes))
            .asKeyValueIterator();
    List<Pair> all = new ArrayList<>();
    while (pairs.hasNext()) {
      var pair = pairs.next();
      all.add(new Pair(pair._1(), pair._2()));
    }
    return all;
  }

  @Test
  void everyFieldComesBack() {
    Pair[] pairs = {tile("K", 10.8), report(), tile("µ".repeat(70_000), null)};

    assertThat(read(bytes(pairs))).usingRecursiveComparison().isEqualTo(List.of(pairs));
  }

  @Test
  void aRecordsBytesDoNotDependOnThoseBeforeIt() {
    assertThat(bytes(report(), tile("K", 10.8), report()))
        .isEqualTo(
            ArrayUtils.addAll(
                ArrayUtils.addAll(bytes(report()), bytes(tile("K", 10.8))), bytes(report())));
  }

  @Test
  void anyChangedByteIsNoticed() {
    byte[] good = bytes(tile("K", 10.8), report());
    for (int at = 0; at < good.length; at++) {
      byte[] bad = good.clone();
      bad[at] ^= 0x40;
      assertThatIOException().isThrownBy(() -> read(bad)).withMessageContaining("damaged");
    }
  }

  @Test
  void aRecordCutAnywhereIsNotTakenForTheEnd() {
    byte[] good = bytes(tile("K", 10.8));
    for (int length = 1; length < good.length; length++) {
      byte[] cut = Arrays.copyOf(good, length);
      assertThatIOException().isThrownBy(() -> read(cut)).withMessageContaining("damaged");
    }
  }
}
