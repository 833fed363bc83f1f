package org.fixedgrid.regrid;

import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.fixedgrid.geometry.FixedGrid;
import org.fixedgrid.geometry.Grid;
import org.fixedgrid.geometry.Window;
import org.fixedgrid.internal.Packing;
import org.fixedgrid.internal.Raster;
import org.fixedgrid.store.schema.TileStats;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The inner loops on one off-axis tile, in nanoseconds a target pixel. Run by scripts/bench. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(KernelBenchmark.PIXELS)
@Fork(1)
@Warmup(iterations = 10, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 8, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class KernelBenchmark {
  static final int PIXELS = 512 * 512;
  private static final FixedGrid SOURCE = FixedGrid.parse("goes-east-2km");
  private static final Grid CGMS = Grid.parse("goes-east-2km,definition=cgms");
  private static final Grid LATLON = Grid.parse("latlon-0.05,tile=512");
  private static final Window TILE = CGMS.tile(2, 7);
  private static final Window LATLON_TILE = LATLON.tile(2, 4);

  private final short[] stored = new short[PIXELS];
  private final float[] values = new float[PIXELS];
  private final CellMap.Sums sums = new CellMap.Sums();
  private short[][] storedRows;
  private float[][] valueRows;
  private PullMap nearest;
  private PullMap nearestToLatLon;
  private PullMap bilinear;
  private CellMap cells;
  private Raster packed;
  private float[] unpacked;

  @Setup
  public void prepare() {
    Random random = new Random(1);
    storedRows = new short[SOURCE.lines() / 2][SOURCE.cols()];
    valueRows = new float[storedRows.length][SOURCE.cols()];
    for (int i = 0; i < storedRows.length; i++) {
      for (int j = 0; j < SOURCE.cols(); j++) {
        storedRows[i][j] = (short) (30_000 + random.nextInt(5000));
        valueRows[i][j] = Packing.KELVIN.unpack(storedRows[i][j] & 0xFFFF);
      }
    }
    nearest = (PullMap) navigate();
    nearestToLatLon =
        PullMapBuilder.build(
            new TileNavigation(SOURCE, LATLON, null), LATLON_TILE, PullMapBuilder.SAME_PIXEL);
    bilinear =
        PullMapBuilder.build(
            new TileNavigation(SOURCE, CGMS, null), TILE, PullMapBuilder.INTERPOLATION_TOLERANCE);
    cells = new CellMap(new TileNavigation(SOURCE, LATLON, null), LATLON_TILE);
    packed = Raster.ofStored("grid", TILE, Packing.KELVIN, nearest());
    unpacked = packed.values();
  }

  private Window held() {
    return new Window(0, 0, storedRows.length, SOURCE.cols());
  }

  @Benchmark
  public Object navigate() {
    return PullMapBuilder.build(
        new TileNavigation(SOURCE, CGMS, null), TILE, PullMapBuilder.SAME_PIXEL);
  }

  @Benchmark
  public short[] nearest() {
    Nearest.pull(nearest, held(), storedRows, stored);
    return stored;
  }

  @Benchmark
  public short[] nearestToLatLon() {
    Nearest.pull(nearestToLatLon, held(), storedRows, stored);
    return stored;
  }

  @Benchmark
  public float[] bilinear() {
    Bilinear.pull(bilinear, held(), valueRows, values);
    return values;
  }

  @Benchmark
  public float[] average() {
    cells.average(held(), row -> valueRows[row], values, sums);
    return values;
  }

  @Benchmark
  public Raster pack() {
    return Raster.ofValues("grid", TILE, Packing.KELVIN, unpacked);
  }

  @Benchmark
  public TileStats statistics() {
    return TileStats.of(packed);
  }
}
