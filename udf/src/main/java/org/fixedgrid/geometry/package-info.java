/**
 * Geometry of geostationary fixed grids, in plain Java.
 *
 * <p>Longitude comes before latitude, in degrees, within [-180, 180). Scan angles are radians, x
 * east and y north. Lines and columns count from 0 at the north-west; whole numbers are pixel
 * centres. A bad parameter throws; a point in space or out of sight gives NaN.
 *
 * <p>Equation numbers are those of "Calculation of Geostationary Satellites' Nominal Fixed Grid and
 * Its Application in FY-4A Advanced Geosynchronous Radiation Imager",
 * doi:10.3788/AOS201838.1211001.
 */
@NullMarked
package org.fixedgrid.geometry;

import org.jspecify.annotations.NullMarked;
