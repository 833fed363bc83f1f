/** Bands that are computed for each pixel from those of one scan, and conditions on pixels. */
@NullMarked
package org.fixedgrid.store.derive;

import org.jspecify.annotations.NullMarked;
