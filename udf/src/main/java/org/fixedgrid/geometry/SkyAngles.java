package org.fixedgrid.geometry;

import java.io.Serializable;

/** Where something stands in the sky: zenith from 0 to 180, azimuth clockwise from north. */
public record SkyAngles(double zenithDeg, double azimuthDeg) implements Serializable {
  /** False when the ground point is invalid, or the satellite is below its horizon. */
  public boolean exists() {
    return !Double.isNaN(zenithDeg);
  }

  /** From a direction given in the Earth-fixed frame whose x axis is at longitude 0. */
  static SkyAngles toward(double lonDeg, double latDeg, double x, double y, double z) {
    double cosLon = Trig.cosDeg(lonDeg);
    double sinLon = Trig.sinDeg(lonDeg);
    double cosLat = Trig.cosDeg(latDeg);
    double sinLat = Trig.sinDeg(latDeg);
    double outward = x * cosLon + y * sinLon;
    double east = y * cosLon - x * sinLon;
    double north = z * cosLat - outward * sinLat;
    double up = z * sinLat + outward * cosLat;
    double zenithDeg = Math.toDegrees(Trig.atan2(Math.sqrt(east * east + north * north), up));
    return new SkyAngles(zenithDeg, (Math.toDegrees(Trig.atan2(east, north)) + 360) % 360);
  }
}
