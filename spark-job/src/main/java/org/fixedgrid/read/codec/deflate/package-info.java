/** Deflate, which compresses the chunks of netCDF-4 and the blocks of GeoTIFF. */
@NullMarked
package org.fixedgrid.read.codec.deflate;

import org.jspecify.annotations.NullMarked;
