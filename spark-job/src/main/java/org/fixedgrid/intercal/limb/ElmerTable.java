package org.fixedgrid.intercal.limb;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * One band's limb coefficients after Elmer et al. 2016, doi:10.1175/JTECH-D-15-0245.1: T' = T + Q
 * (C1 F + C2 F²), where Q scales for the cloud's top. scripts/make-limb-tables gives the format.
 */
public final class ElmerTable {
  private static final int TERMS = 10;
  private static final int CACHED_COEFFICIENTS = 250_000;
  private static final double UNIT = 1e-6;
  private static final double MAX_LAT_DEG = 72.5;
  private static final double LAPSE_K_PER_M = 0.0065;

  /** Clear air alone makes a window band up to 5 K colder than the ground. The last is at 16 km. */
  private static final LimbAxis DEPRESSIONS_K = new LimbAxis(5, 4, 27);

  /** Of a cloud at each of those, in the standard atmosphere. */
  private static final double[] TOPS_HPA =
      IntStream.range(0, DEPRESSIONS_K.count())
          .mapToDouble(node -> node * DEPRESSIONS_K.step() / LAPSE_K_PER_M)
          .map(heightM -> 1013.25 * Math.pow(1 - heightM / 44_331, 5.256))
          .toArray();

  private static final Map<String, ElmerTable> ALL = readAll();

  private record Place(int dayOfYear, LimbAxis latsDeg) {}

  /** A row of tiles shares its latitudes, and a day's slots their coefficients. */
  private final Cache<Place, LimbSurface> surfaces =
      Caffeine.newBuilder()
          .maximumWeight(CACHED_COEFFICIENTS)
          .weigher((Place place, LimbSurface surface) -> surface.coefficients().length)
          .executor(Runnable::run)
          .build();

  private final double[] pressuresHpa;

  /** Chebyshev series in day and latitude: C1, C2, then Q at each pressure. */
  private final double[][] series;

  /** One day's coefficients. */
  interface Day {
    Column at(double latDeg);
  }

  /** The coefficients over one place: for clear air, and Q at each pressure. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Column(double c1, double c2, double[] pressuresHpa, double[] scales) {
    /** Linear between the levels, whose steps would otherwise show as contours. */
    double cloudScale(double topHpa) {
      int below = 1;
      while (below < scales.length - 1 && pressuresHpa[below] < topHpa) {
        below++;
      }
      double share =
          (topHpa - pressuresHpa[below - 1]) / (pressuresHpa[below] - pressuresHpa[below - 1]);
      return Math.max(
          0, Math.min(1, scales[below - 1] + share * (scales[below] - scales[below - 1])));
    }
  }

  private ElmerTable(double[] pressuresHpa, double[][] series) {
    this.pressuresHpa = pressuresHpa;
    this.series = series;
  }

  /** By a name such as "ABI 14". */
  public static ElmerTable named(String name) {
    return Objects.requireNonNull(ALL.get(name), name);
  }

  Day on(int dayOfYear) {
    double[] waves = chebyshev((dayOfYear - 183.5) / 182.5);
    double[][] byLatitude = new double[series.length][TERMS];
    for (int s = 0; s < series.length; s++) {
      for (int i = 0; i < TERMS; i++) {
        for (int j = 0; j < TERMS; j++) {
          byLatitude[s][j] += waves[i] * series[s][i * TERMS + j];
        }
      }
    }
    return latDeg -> {
      double[] terms = chebyshev(Math.max(-1, Math.min(1, latDeg / MAX_LAT_DEG)));
      double[] sums = new double[series.length];
      for (int s = 0; s < sums.length; s++) {
        for (int j = 0; j < TERMS; j++) {
          sums[s] += terms[j] * byLatitude[s][j];
        }
      }
      return new Column(sums[0], sums[1], pressuresHpa, Arrays.copyOfRange(sums, 2, sums.length));
    };
  }

  /**
   * With the cloud's top where the air, cooling at the standard rate, has the scene's depression.
   */
  public LimbSurface surface(int dayOfYear, LimbAxis latsDeg) {
    return surfaces.get(new Place(dayOfYear, latsDeg), unused -> evaluated(dayOfYear, latsDeg));
  }

  private LimbSurface evaluated(int dayOfYear, LimbAxis latsDeg) {
    LimbSurface surface =
        new LimbSurface(
            latsDeg, DEPRESSIONS_K, new float[LimbSurface.size(latsDeg, DEPRESSIONS_K)]);
    Day day = on(dayOfYear);
    for (int row = 0; row < latsDeg.count(); row++) {
      Column column = day.at(latsDeg.at(row));
      for (int node = 0; node < DEPRESSIONS_K.count(); node++) {
        double scale = node == 0 ? 1 : column.cloudScale(TOPS_HPA[node]);
        surface.coefficients()[surface.indexOf(row, node)] = (float) (scale * column.c1);
        surface.coefficients()[surface.indexOf(row, node) + 1] = (float) (scale * column.c2);
      }
    }
    return surface;
  }

  private static double[] chebyshev(double x) {
    double[] terms = new double[TERMS];
    terms[0] = 1;
    terms[1] = x;
    for (int i = 2; i < TERMS; i++) {
      terms[i] = 2 * x * terms[i - 1] - terms[i - 2];
    }
    return terms;
  }

  private static Map<String, ElmerTable> readAll() {
    try (InputStream packed =
            Objects.requireNonNull(ElmerTable.class.getResourceAsStream("elmer.bin"));
        DataInputStream in =
            new DataInputStream(
                new ByteArrayInputStream(new GZIPInputStream(packed).readAllBytes()))) {
      double[] pressuresHpa = new double[in.readShort()];
      for (int i = 0; i < pressuresHpa.length; i++) {
        pressuresHpa[i] = in.readDouble();
      }
      Map<String, ElmerTable> tables = new HashMap<>();
      for (int left = in.readShort(); left > 0; left--) {
        String name = in.readUTF();
        double[][] series = new double[2 + pressuresHpa.length][TERMS * TERMS];
        for (double[] each : series) {
          for (int i = 0; i < each.length; i++) {
            each[i] = in.readInt() * UNIT;
          }
        }
        tables.put(name, new ElmerTable(pressuresHpa, series));
      }
      return tables;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
