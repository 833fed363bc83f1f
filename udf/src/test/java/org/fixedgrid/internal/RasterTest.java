package org.fixedgrid.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.FloatRange;
import net.jqwik.api.constraints.Scale;
import org.fixedgrid.geometry.Window;
import org.junit.jupiter.api.Test;

class RasterTest {
  private static final Window WINDOW = new Window(10, 20, 2, 2);

  @Property(seed = "1")
  void packingCostsLessThanTheDatasetPromises(
      @ForAll @Scale(5) @FloatRange(min = 0, max = 511) float kelvin,
      @ForAll @Scale(7) @FloatRange(min = -1, max = 6.9f) float reflectance) {
    assertThat(stored(Packing.KELVIN, kelvin)).isCloseTo(kelvin, within(0.005f));
    assertThat(stored(Packing.REFLECTANCE, reflectance)).isCloseTo(reflectance, within(0.0001f));
  }

  @Test
  void kelvinsRoundHalfUpOnBothSidesOfEveryTie() {
    short[] stored = new short[1];
    for (int step = -1; step <= Packing.MISSING; step++) {
      float tie = (step + 0.5f) / 128;
      for (float kelvin : new float[] {Math.nextDown(tie), tie, Math.nextUp(tie)}) {
        long nearest = Math.round(128.0 * kelvin);
        boolean fits = Packing.KELVIN.packAll(new float[] {kelvin}, stored, 0, 1);
        assertThat(fits ? Short.toUnsignedLong(stored[0]) : -1)
            .isEqualTo(nearest < Packing.MISSING ? nearest : -1);
      }
    }
    assertThat(stored(Packing.KELVIN, Float.NaN)).isNaN();
  }

  @Test
  void wholeNumbersKeepTheirValues() {
    for (int number = 0; number < Packing.MISSING; number++) {
      assertThat(stored(Packing.WHOLE, number)).isEqualTo((float) number);
    }
  }

  @Test
  void storesLittleEndianRowsWithMissingAsAllOnes() {
    float[] values = {1, 258, Float.NaN, 65534};
    Raster raster = Raster.ofValues("latlon-1", WINDOW, Packing.WHOLE, values);
    assertThat(raster.dtype()).isEqualTo("uint16");
    assertThat(HexFormat.of().formatHex(raster.data())).isEqualTo("01000201fffffeff");
    assertThat(raster.values()).containsExactly(values);
    assertThat(raster.valueAt(10, 21)).isEqualTo(258);
    assertThat(raster.valueAt(11, 21)).isEqualTo(65534);
    assertThat(raster.valueAt(10, 22)).isNaN();
  }

  @Test
  void keepsFloatsRatherThanClip() {
    for (float outlier : new float[] {-1, 65535, Float.POSITIVE_INFINITY}) {
      float[] values = {1, outlier, Float.NaN, 3};
      Raster raster = Raster.ofValues("latlon-1", WINDOW, Packing.WHOLE, values);
      assertThat(raster.dtype()).isEqualTo("float32");
      assertThat(HexFormat.of().formatHex(raster.data())).startsWith("0000803f");
      assertThat(raster.values()).containsExactly(values);
      assertThat(raster.valueAt(10, 21)).isEqualTo(outlier);
    }
  }

  @Test
  void refusesWhatItCannotRead() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Raster("latlon-1", WINDOW, null, new byte[8]))
        .withMessageContaining("needs 16 bytes and has 8");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Raster.packingOf("int8", 1, 0))
        .withMessageContaining("dtype 'int8'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Raster.packingOf("uint16", 0, 0))
        .withMessageContaining("scale_factor 0");
  }

  private static float stored(Packing packing, float value) {
    Raster raster =
        Raster.ofValues("latlon-1", new Window(0, 0, 1, 1), packing, new float[] {value});
    assertThat(raster.dtype()).isEqualTo("uint16");
    return raster.values()[0];
  }
}
