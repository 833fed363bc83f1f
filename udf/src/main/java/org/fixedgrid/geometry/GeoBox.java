package org.fixedgrid.geometry;

import java.io.Serializable;

/** A box in degrees. It crosses 180° when its west edge is greater than its east edge. */
public record GeoBox(double westDeg, double southDeg, double eastDeg, double northDeg)
    implements Serializable {

  public GeoBox {
    if (!(Math.abs(westDeg) <= 180 && Math.abs(eastDeg) <= 180)) {
      throw new IllegalArgumentException(
          "A box's longitudes lie from -180 to 180, not " + westDeg + " and " + eastDeg);
    }
    if (!(southDeg >= -90 && southDeg <= northDeg && northDeg <= 90)) {
      throw new IllegalArgumentException(
          "A box runs from south to north within ±90, not from " + southDeg + " to " + northDeg);
    }
  }

  /** Reads "W,S,E,N". Longitudes from 180 to 360 are taken as west of 180°. */
  public static GeoBox parse(String text) {
    String[] fields = text.split(",", -1);
    if (fields.length != 4) {
      throw new IllegalArgumentException("A box is W,S,E,N in degrees, not '" + text + "'");
    }
    double west = Decimals.parse("west", fields[0]);
    double south = Decimals.parse("south", fields[1]);
    double east = Decimals.parse("east", fields[2]);
    double north = Decimals.parse("north", fields[3]);
    if (east - west > 360) {
      throw new IllegalArgumentException("The box '" + text + "' is wider than 360 degrees");
    }
    if (west == east || west - east == 360 || south == north) {
      throw new IllegalArgumentException("The box '" + text + "' has no area");
    }
    return east - west == 360
        ? new GeoBox(-180, south, 180, north)
        : new GeoBox(west >= 180 ? west - 360 : west, south, east > 180 ? east - 360 : east, north);
  }

  /** The extent in longitude, from 0 to 360. */
  public double widthDeg() {
    return eastDeg >= westDeg ? eastDeg - westDeg : eastDeg - westDeg + 360;
  }

  /** Edges count as inside; NaN does not. */
  public boolean contains(double lonDeg, double latDeg) {
    return latDeg >= southDeg && latDeg <= northDeg && holdsLongitude(lonDeg);
  }

  public boolean intersects(GeoBox other) {
    return southDeg <= other.northDeg
        && northDeg >= other.southDeg
        && (holdsLongitude(other.westDeg) || other.holdsLongitude(westDeg));
  }

  private boolean holdsLongitude(double lonDeg) {
    double eastwardDeg = lonDeg - westDeg;
    return eastwardDeg - 360 * Math.floor(eastwardDeg / 360) <= widthDeg();
  }

  /** The form that {@link #parse} reads. */
  @Override
  public String toString() {
    return String.join(
        ",",
        Decimals.format(westDeg),
        Decimals.format(southDeg),
        Decimals.format(eastDeg),
        Decimals.format(northDeg));
  }
}
