package org.fixedgrid.read.scene;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The values that a scene of the Earth can have in one band. */
public record Possible(float least, float most) implements Serializable {
  private static final Possible ANY = new Possible(-Float.MAX_VALUE, Float.MAX_VALUE);
  // Noise makes dark pixels negative, and glint outshines a white surface.
  private static final Possible REFLECTANCE = new Possible(-0.1f, 2);
  // Near 4 um fires are hot, and the noise of cold clouds is tens of kelvin.
  private static final Possible SHORTWAVE_K = new Possible(100, 520);
  // The coldest cloud top on record had 162 K. Windows saturate by 342 K.
  private static final Possible WINDOW_K = new Possible(155, 350);
  private static final Possible VAPOUR_K = new Possible(155, 335);
  private static final Possible CARBON_DIOXIDE_K = new Possible(155, 325);

  public static Possible of(Band band) {
    return of(band.kind(), band.wavelengthUm());
  }

  /** Only temperatures and reflectances have limits. */
  public static Possible of(Kind kind, @Nullable Double wavelengthUm) {
    if (kind != Kind.TEMPERATURE) {
      return kind == Kind.REFLECTANCE ? REFLECTANCE : ANY;
    } else if (wavelengthUm == null || wavelengthUm < 5) {
      return SHORTWAVE_K;
    }
    return wavelengthUm < 8 ? VAPOUR_K : wavelengthUm < 13 ? WINDOW_K : CARBON_DIOXIDE_K;
  }

  /** False for NaN, which is missing. */
  public boolean excludes(float value) {
    return value < least || value > most;
  }
}
