package org.fixedgrid.read.formats.hsd;

import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import org.fixedgrid.read.binary.RecordFields;
import org.fixedgrid.read.scene.Band;
import org.fixedgrid.read.scene.CountTable;

/** Counts to reflectance or brightness temperature, by the constants of the calibration block. */
final class HsdCalibration {
  private static final int BANDS = 16;
  // The wavelength, not the band's number, tells the block's layout: in backup operation bands 2-5
  // are infrared.
  private static final double FIRST_THERMAL_UM = 3;

  private final RecordFields block;
  private final double wavelengthUm;
  private final int validBits;
  private final IntToDoubleFunction value;

  HsdCalibration(HsdHeader header) {
    block = header.block(HsdHeader.CALIBRATION);
    wavelengthUm = block.f64(5);
    validBits = block.u16(13);
    int number = block.u16(3);
    if (number < 1 || number > BANDS || wavelengthUm < 0.3 || wavelengthUm > 20) {
      throw RecordFields.contradiction("band " + number + " at " + wavelengthUm + " um");
    }
    if (validBits < 1 || validBits > Short.SIZE) {
      throw RecordFields.contradiction(validBits + " valid bits in a 16-bit pixel");
    }
    value = wavelengthUm < FIRST_THERMAL_UM ? reflectance(block) : temperature(block, wavelengthUm);
  }

  Band band() {
    String name = String.format(Locale.ROOT, "B%02d", block.u16(3));
    return wavelengthUm < FIRST_THERMAL_UM
        ? Band.reflectance(name, wavelengthUm)
        : Band.temperature(name, wavelengthUm);
  }

  CountTable table() {
    int error = block.u16(15);
    int outsideScan = block.u16(17);
    return new CountTable(
        1 << validBits,
        count -> count == error || count == outsideScan ? Double.NaN : value.applyAsDouble(count));
  }

  private static IntToDoubleFunction reflectance(RecordFields block) {
    // Since format 1.3 a second pair makes up for the ageing of the sensor; before, it is zero.
    boolean updated = block.f64(51) != 0 || block.f64(59) != 0;
    double gain = block.f64(updated ? 51 : 19);
    double offset = block.f64(updated ? 59 : 27);
    double albedoFactor = block.f64(35);
    if (gain == 0 || albedoFactor <= 0) {
      throw RecordFields.contradiction(
          "a gain of " + gain + " and an albedo factor of " + albedoFactor);
    }
    return count -> albedoFactor * (gain * count + offset);
  }

  private static IntToDoubleFunction temperature(RecordFields block, double wavelengthUm) {
    double gain = block.f64(19);
    double offset = block.f64(27);
    double c0 = block.f64(35);
    double c1 = block.f64(43);
    double c2 = block.f64(51);
    double light = block.f64(83);
    double planck = block.f64(91);
    double boltzmann = block.f64(99);
    if (gain == 0 || c1 <= 0 || light <= 0 || planck <= 0 || boltzmann <= 0) {
      throw RecordFields.contradiction("an infrared band without the constants that calibrate it");
    }
    double wavelengthM = wavelengthUm * 1e-6;
    double scaleK = planck * light / (boltzmann * wavelengthM);
    double perMicrometre = 2 * planck * light * light / Math.pow(wavelengthM, 5) * 1e-6;
    return count -> {
      double radiance = gain * count + offset;
      // Planck's law solved for the temperature, then JMA's correction for the band's width.
      double effectiveK = radiance > 0 ? scaleK / Math.log1p(perMicrometre / radiance) : Double.NaN;
      return c0 + (c1 + c2 * effectiveK) * effectiveK;
    };
  }
}
