/** Finds where a daily series jumps, among its drift, its seasons and its weather. */
@NullMarked
package org.fixedgrid.intercal.trend;

import org.jspecify.annotations.NullMarked;
