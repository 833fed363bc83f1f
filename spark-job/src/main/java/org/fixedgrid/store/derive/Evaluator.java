package org.fixedgrid.store.derive;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.fixedgrid.store.schema.RasterLayer;
import org.jspecify.annotations.Nullable;

/** Computes the outputs of a derivation, for one thread. It uses its arrays again. */
public final class Evaluator {
  private final Derivation derivation;
  private final IdentityHashMap<Formula, Compiled> compiled = new IdentityHashMap<>();
  private float[] missing = new float[0];

  /** Some pixels of one scan. Each array has a value for each of them, and is not changed. */
  public interface Pixels {
    int count();

    /** By the name in an expression; null if the scan lacks it. */
    float @Nullable [] band(String name);

    float[] layer(RasterLayer layer);

    float[] fact(PixelFact fact);
  }

  private static final class Compiled {
    final BiConsumer<float[][], float[]> loop;
    float[] results = new float[0];

    Compiled(Formula formula) {
      loop = formula.compile();
    }
  }

  public Evaluator(Derivation derivation) {
    this.derivation = derivation;
  }

  /** Good until the next call. */
  public float[] values(Derivation.Output output, Pixels pixels) {
    float[] values =
        input(Objects.requireNonNullElse(output.definition(), output.anchor().band()), pixels);
    Formula where = derivation.where();
    if (where == null) {
      return values;
    }
    float[] kept = run(where, pixels);
    for (int i = 0; i < kept.length; i++) {
      // It is 1 or NaN.
      kept[i] *= values[i];
    }
    return kept;
  }

  private float[] run(Formula formula, Pixels pixels) {
    Compiled own = compiled.computeIfAbsent(formula, Compiled::new);
    if (own.results.length != pixels.count()) {
      own.results = new float[pixels.count()];
    }
    own.loop.accept(
        formula.inputs().stream().map(name -> input(name, pixels)).toArray(float[][]::new),
        own.results);
    return own.results;
  }

  private float[] input(String name, Pixels pixels) {
    Derivation.Defined defined = derivation.defined(name);
    if (defined != null) {
      return run(defined.formula(), pixels);
    }
    return derivation
        .layer(name)
        .map(pixels::layer)
        .or(() -> PixelFact.named(name).map(pixels::fact))
        .or(() -> Optional.ofNullable(pixels.band(name)))
        .orElseGet(() -> missing(pixels.count()));
  }

  private float[] missing(int count) {
    if (missing.length != count) {
      missing = new float[count];
      Arrays.fill(missing, Float.NaN);
    }
    return missing;
  }
}
