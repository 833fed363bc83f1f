/** The wavelet coding of EUMETSAT's HRIT: an S+P transform behind adaptive arithmetic coding. */
@NullMarked
package org.fixedgrid.read.codec.wavelet;

import org.jspecify.annotations.NullMarked;
