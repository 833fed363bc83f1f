/** Finds and masks the faults of a scan before it is regridded, while a line is still a line. */
@NullMarked
package org.fixedgrid.read.screen;

import org.jspecify.annotations.NullMarked;
