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
    double lon = Math.toRadians(lonDeg);
    double lat = Math.toRadians(latDeg);
    double outward = x * Math.cos(lon) + y * Math.sin(lon);
    double east = y * Math.cos(lon) - x * Math.sin(lon);
    double north = z * Math.cos(lat) - outward * Math.sin(lat);
    double up = z * Math.sin(lat) + outward * Math.cos(lat);
    double zenithDeg = Math.toDegrees(Trig.atan2(Math.sqrt(east * east + north * north), up));
    return new SkyAngles(zenithDeg, (Math.toDegrees(Trig.atan2(east, north)) + 360) % 360);
  }
}
