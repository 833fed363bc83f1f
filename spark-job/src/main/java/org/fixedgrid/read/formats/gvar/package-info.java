/** The imager of GOES-8 to 15, as McIDAS AREA and as the netCDF of NOAA's CLASS. */
@NullMarked
package org.fixedgrid.read.formats.gvar;

import org.jspecify.annotations.NullMarked;
