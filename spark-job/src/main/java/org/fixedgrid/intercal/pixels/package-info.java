/** Pixels of a tile in columns, with the angles from which a satellite sees them. */
@NullMarked
package org.fixedgrid.intercal.pixels;

import org.jspecify.annotations.NullMarked;
