package org.fixedgrid.store.derive;

import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;
import org.fixedgrid.geometry.Sun;
import org.fixedgrid.geometry.Viewpoint;
import org.jspecify.annotations.Nullable;

/** What an expression may know of a pixel besides its values. */
public enum PixelFact {
  LON,
  LAT,
  VIEW_ZENITH,
  SOLAR_ZENITH,
  LOCAL_HOUR;

  static Optional<PixelFact> named(String name) {
    return Stream.of(values()).filter(each -> each.toString().equalsIgnoreCase(name)).findFirst();
  }

  String units() {
    return this == LOCAL_HOUR ? "h" : "degree";
  }

  boolean needsTime() {
    return this == SOLAR_ZENITH || this == LOCAL_HOUR;
  }

  /** At a ground point, by its longitude and latitude. NaN without a satellite to look from. */
  public DoubleBinaryOperator at(Instant time, @Nullable Viewpoint satellite) {
    Sun sun = Sun.at(time);
    double utcHours = Math.floorMod(time.toEpochMilli(), 86_400_000) / 3.6e6;
    return switch (this) {
      case LON -> (lonDeg, latDeg) -> lonDeg;
      case LAT -> (lonDeg, latDeg) -> latDeg;
      case VIEW_ZENITH ->
          (lonDeg, latDeg) ->
              satellite == null ? Double.NaN : satellite.viewAngles(lonDeg, latDeg).zenithDeg();
      case SOLAR_ZENITH ->
          (lonDeg, latDeg) -> Math.toDegrees(FastMath.acos(sun.cosZenith(lonDeg, latDeg)));
      // Mean solar time.
      case LOCAL_HOUR -> (lonDeg, latDeg) -> (utcHours + lonDeg / 15 + 48) % 24;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
