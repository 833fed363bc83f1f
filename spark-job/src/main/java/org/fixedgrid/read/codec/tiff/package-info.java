/** The lossless compressions of the strips and tiles of TIFF. */
@NullMarked
package org.fixedgrid.read.codec.tiff;

import org.jspecify.annotations.NullMarked;
