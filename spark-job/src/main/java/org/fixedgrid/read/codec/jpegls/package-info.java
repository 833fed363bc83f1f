/** Lossless JPEG-LS (ITU-T T.87) of one component, as EUMETSAT compresses FCI's chunks. */
@NullMarked
package org.fixedgrid.read.codec.jpegls;

import org.jspecify.annotations.NullMarked;
